// The state file: a header line, an image of the graph, then a line for each update since.
// A line is the CRC-32 of its JSON in eight hex digits, a space, the JSON and a newline.
// The header is rewritten with each update, to say where that update begins.
import { crc32 } from 'node:zlib';
import type { AnyChange, StoredChange, Version1Update } from '../../formats/json/change.js';
import { fromStored, packChange } from '../../formats/json/change.js';

const FORMAT = 'pathfinder-state';
const NEWLINE = 0x0a;
const PREFIX_BYTES = 9;

export const VERSION = 2;

/** Fixed, and within one sector, which a disk writes whole or not at all. */
export const HEADER_BYTES = 256;

export interface Header {
  readonly version: number;
  /** Zero where no graph was ever loaded. */
  readonly imageBytes: number;
  readonly changedAt: number;
  /** So much of the file was on disk before the last write began. */
  readonly committedBytes: number;
}

export interface UpdateRecord {
  readonly change: AnyChange;
  readonly changedAt: number;
}

/** A file that was begun in version 1 has lines of both versions. */
type UpdateLine = { changedAt: number } & ({ change: StoredChange } | { edges: Version1Update });

export function encodeHeader(header: Header): Buffer {
  return encodeLine({ format: FORMAT, ...header }, HEADER_BYTES);
}

/** The line in pieces, so that a large change is not copied. */
export function encodeUpdate({ changedAt, change }: UpdateRecord): Uint8Array[] {
  const json = [
    Buffer.from(`{"changedAt":${changedAt},"change":`),
    packChange(change).json,
    Buffer.from('}'),
  ];
  return [Buffer.from(prefixOf(...json)), ...json, Buffer.of(NEWLINE)];
}

/** Takes the first bytes of the file. */
export function decodeHeader(bytes: Buffer): Header {
  const newline = bytes.indexOf(NEWLINE);
  const header = decodeLine<Header & { format: string }>(bytes.subarray(0, Math.max(0, newline)));
  if (header?.format !== FORMAT) throw new Error('its header is damaged, or it is no state file');
  if (header.version !== 1 && header.version !== VERSION) {
    throw new Error(`it has version ${header.version}, and this release reads 1 to ${VERSION}`);
  }
  return header;
}

export function checkLength({ committedBytes }: Header, fileBytes: number): void {
  if (committedBytes > fileBytes) throw new Error(`it ends early, at byte ${fileBytes}`);
}

/**
 * Takes the rest of the file, from `offset` on. `end` is where the intact updates end. The pages of
 * a write reach the disk in any order, so only its place tells a torn write from other damage.
 */
export function decodeUpdates(
  bytes: Buffer,
  offset: number,
  committedBytes: number,
): { updates: UpdateRecord[]; end: number } {
  const updates: UpdateRecord[] = [];
  let at = 0;
  for (let end; (end = bytes.indexOf(NEWLINE, at)) >= 0; at = end + 1) {
    const update = decodeLine<UpdateLine>(bytes.subarray(at, end));
    if (!update) break;
    const change = fromStored('change' in update ? update.change : update.edges);
    updates.push({ changedAt: update.changedAt, change });
  }
  const end = offset + at;
  if (end < committedBytes) throw new Error(`the update at byte ${end} is damaged`);
  return { updates, end };
}

function encodeLine(content: object, minBytes = 0): Buffer {
  const json = JSON.stringify(content).padEnd(minBytes - PREFIX_BYTES - 1);
  return Buffer.from(`${prefixOf(json)}${json}\n`);
}

function decodeLine<T>(line: Buffer): T | undefined {
  const json = line.subarray(PREFIX_BYTES);
  const isIntact = json.length > 0 && line.toString('latin1', 0, PREFIX_BYTES) === prefixOf(json);
  return isIntact ? (JSON.parse(json.toString()) as T) : undefined;
}

function prefixOf(...json: (string | Uint8Array)[]): string {
  const checksum = json.reduce<number>((soFar, piece) => crc32(piece, soFar), 0);
  return `${checksum.toString(16).padStart(8, '0')} `;
}
