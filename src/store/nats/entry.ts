// The entries of the log in NATS. A load or a checkpoint is an *image*: it holds a whole graph. A
// loss says that the log lacks changes which a replica has applied, and stops all until a load.
import { randomUUID } from 'node:crypto';
import type { StoredChange, Version1Update } from '../../formats/json/change.js';
import { parseJson, type Message } from './leader-stream.js';

const VERSION = 2;

/** The entry that a graph descends from: a load, or the first update of a log that had none. */
export interface Origin {
  readonly id: string;
  /** Only for a load. On the NATS server's clock. */
  readonly loadedAt?: number;
}

export interface Stamp {
  /** Also names the entry's object, if it has one. */
  readonly id: string;
  readonly changedAt: number;
}

interface Load extends Stamp {
  readonly kind: 'load';
  readonly imageBytes: number;
}

/** Its change is in an object, unless it is here. */
interface Update extends Stamp {
  readonly kind: 'update';
  readonly change?: StoredChange;
  /** In version 1, in place of `change`. */
  readonly edges?: Version1Update;
}

interface Checkpoint extends Stamp {
  readonly kind: 'checkpoint';
  readonly imageBytes: number;
  /** The last position whose change the image includes. */
  readonly through: number;
  readonly origin?: Origin;
}

interface Loss extends Stamp {
  readonly kind: 'loss';
  /** Of the graph that the log no longer leads to. */
  readonly origin?: Origin;
  /** Set if the only sign of the loss was that the log ended before this position. */
  readonly endsBefore?: number;
}

export type Entry = Load | Update | Checkpoint | Loss;

interface Placed {
  readonly version: number;
  readonly position: number;
  /** On the NATS server's clock. */
  readonly storedAt: number;
  readonly bytes: number;
}

export type StoredEntry = Entry & Placed;
export type StoredImage = (Load | Checkpoint) & Placed;
export type StoredUpdate = Update & Placed;
export type StoredLoss = Loss & Placed;

export function newStamp(): Stamp {
  return { id: randomUUID(), changedAt: Date.now() };
}

export function encodeEntry(entry: Entry): string {
  return JSON.stringify({ version: VERSION, ...entry });
}

export function decodeEntry({ position, storedAt, data }: Message): StoredEntry {
  const entry = parseJson<Entry & { version: number }>(data);
  const { version } = entry;
  if (version !== 1 && version !== VERSION) {
    throw new Error(
      `entry ${position} has version ${version}, and this release reads 1 to ${VERSION}`,
    );
  }
  return { ...entry, position, storedAt, bytes: data.length };
}

export function isImage(entry: StoredEntry): entry is StoredImage {
  return entry.kind === 'load' || entry.kind === 'checkpoint';
}

/** The last position whose change the image includes. */
export function coveredBy(image: StoredImage): number {
  return image.kind === 'checkpoint' ? image.through : image.position;
}

export function originOf(entry: StoredEntry): Origin | undefined {
  if (entry.kind === 'load') return { id: entry.id, loadedAt: entry.storedAt };
  return entry.kind === 'update' ? { id: entry.id } : entry.origin;
}

/**
 * A read can be stale, but a write goes to the true end of the log. So a loss that lands beyond the
 * position which it found missing refutes itself, and every reader passes it by.
 */
export function isRefuted(loss: StoredLoss): boolean {
  return loss.position > (loss.endsBefore ?? Infinity);
}

/** Version 1 recorded a loss on the word of any member of a cluster, however stale. */
export function isHearsay(loss: StoredLoss): boolean {
  return loss.version === 1;
}
