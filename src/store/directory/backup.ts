// Reads a copy of the state file as a server's start would, with no threads, no lock and no write.
import { PathfinderError } from '../../core/errors.js';
import { messageOf } from '../../core/service-error.js';
import { withFileSource } from '../../files/graph-file.js';
import { decodeImage } from '../../formats/binary/graph-image.js';
import { detectFormat } from '../../formats/detect-format.js';
import { type ByteSource, CHUNK_BYTES, peek } from '../../formats/io/byte-source.js';
import { withUnpacked } from '../../formats/io/gzip.js';
import { unpackChange } from '../../formats/json/change.js';
import { buildSnapshot, emptySnapshot } from '../../models/build-snapshot.js';
import { Graph } from '../../models/graph.js';
import { isRefusal } from '../change-log.js';
import { HEADER_BYTES, checkLength, decodeHeader, decodeUpdates } from './state-format.js';

export interface BackupFacts {
  readonly version: number;
  /** When the last load or update was made. Left out if there was none. */
  readonly changedAt?: string;
  /** Those that were applied to the image. */
  readonly updates: number;
  /** Those that the graph refuses, and that a server skips too. */
  readonly skippedUpdates: number;
  /** Of a last update whose write was cut short. */
  readonly droppedBytes: number;
}

export interface Backup {
  /** With every update folded into its snapshot. */
  readonly graph: Graph;
  readonly facts: BackupFacts;
  readonly size: number;
}

/** Undefined for a file of any other kind. It may be gzipped. */
export function readBackup(path: string): Backup | undefined {
  return withFileSource(path, (file) => {
    const bytes = withUnpacked(file, (content) =>
      detectFormat(content) === 'state' ? readAll(content) : undefined,
    );
    try {
      return bytes && { ...replay(bytes), size: file.size };
    } catch (cause) {
      const message = `cannot read the file as a server's state: ${messageOf(cause)}`;
      throw new PathfinderError('INVALID_FILE', message, { cause });
    }
  });
}

function readAll(source: ByteSource): Buffer {
  const chunks: Uint8Array[] = [];
  for (let at = 0; ; at += CHUNK_BYTES) {
    const chunk = peek(source, at, CHUNK_BYTES);
    chunks.push(chunk);
    if (chunk.length < CHUNK_BYTES) return Buffer.concat(chunks);
  }
}

function replay(bytes: Buffer): Omit<Backup, 'size'> {
  const header = decodeHeader(bytes.subarray(0, HEADER_BYTES));
  checkLength(header, bytes.length);
  const updatesFrom = HEADER_BYTES + header.imageBytes;
  const image = bytes.subarray(HEADER_BYTES, updatesFrom);
  const graph = new Graph(image.length > 0 ? buildSnapshot(decodeImage(image)) : emptySnapshot());
  const rest = bytes.subarray(updatesFrom);
  const { updates, end } = decodeUpdates(rest, updatesFrom, header.committedBytes);
  let { changedAt } = header;
  let skippedUpdates = 0;
  for (const update of updates) {
    try {
      graph.update(unpackChange(update.change));
      changedAt = update.changedAt;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      skippedUpdates++;
    }
    if (graph.shouldFold) graph.fold();
  }
  if (graph.overlaySize > 0) graph.fold();
  const facts = {
    version: header.version,
    changedAt: changedAt > 0 ? new Date(changedAt).toISOString() : undefined,
    updates: updates.length - skippedUpdates,
    skippedUpdates,
    droppedBytes: bytes.length - end,
  };
  return { graph, facts };
}
