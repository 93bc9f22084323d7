// The entries of the log in NATS. A load or a checkpoint is an *image*: it holds a whole graph. A
// loss says that the log lacks changes which a replica has applied, and stops all until a load.
import { randomUUID } from 'node:crypto';
import type { StoredChange, Version1Update } from '../../formats/json/change.js';
import { fromStored, toStored } from '../../formats/json/change.js';
import type { Change } from '../../models/change.js';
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
interface UpdateEntry extends Stamp {
  readonly kind: 'update';
  readonly change?: Change;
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

/** What a loss of version 1 is read as. See barrier.ts. */
interface Barrier extends Omit<Loss, 'kind'> {
  readonly kind: 'barrier';
}

/** What this release writes. */
export type Entry = Load | UpdateEntry | Checkpoint | Loss;

/** An entry as its JSON holds it. An update of version 1 has `edges` in place of `change`. */
type EntryJson = { readonly version: number } & (
  | Exclude<Entry, UpdateEntry>
  | (Omit<UpdateEntry, 'change'> & { change?: StoredChange; edges?: Version1Update })
);

interface Placed {
  readonly position: number;
  /** On the NATS server's clock. */
  readonly storedAt: number;
  readonly bytes: number;
}

export type StoredEntry = (Entry | Barrier) & Placed;
export type StoredImage = (Load | Checkpoint) & Placed;
export type StoredUpdate = UpdateEntry & Placed;
export type StoredLoss = Loss & Placed;
export type StoredBarrier = Barrier & Placed;

export function newStamp(): Stamp {
  return { id: randomUUID(), changedAt: Date.now() };
}

export function encodeEntry(entry: Entry): string {
  const change = entry.kind === 'update' ? entry.change && toStored(entry.change) : undefined;
  return JSON.stringify({ version: VERSION, ...entry, change });
}

export function decodeEntry({ position, storedAt, data }: Message): StoredEntry {
  const json = parseJson<EntryJson>(data);
  const { version } = json;
  if (version !== 1 && version !== VERSION) {
    throw new Error(
      `entry ${position} has version ${version}, and this release reads 1 to ${VERSION}`,
    );
  }
  return { ...entryOf(json), position, storedAt, bytes: data.length };
}

/** The one place that knows how the versions differ. */
function entryOf(json: EntryJson): Entry | Barrier {
  if (json.kind === 'loss' && json.version === 1) return { ...json, kind: 'barrier' };
  if (json.kind !== 'update') return json;
  const { kind, id, changedAt } = json;
  const stored = json.change ?? json.edges;
  return { kind, id, changedAt, change: stored && fromStored(stored) };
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
export function isRefuted(loss: StoredLoss | StoredBarrier): boolean {
  return loss.position > (loss.endsBefore ?? Infinity);
}
