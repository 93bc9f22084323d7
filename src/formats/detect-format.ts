// Recognises a file's format by its content.
import { ADDRESS_BYTES } from '../core/address.js';
import { LEAST_EDGE_BYTES } from './binary/edges.js';
import { MAX_AMOUNT_BYTES } from './binary/reader.js';
import { peek, type ByteSource } from './io/byte-source.js';
import { decodeText, utf8Chunks } from './io/text.js';
import { detectJson } from './json/detect.js';
import { SYNC_SIGNATURE } from './sync/sync-file.js';

export const GRAPH_FORMATS = [
  'edges-binary',
  'edges-csv',
  'edges-json',
  'safes-binary',
  'safes-json',
  'v2-json',
] as const;

/** Only a follower of the chain writes a sync file. */
export const INPUT_FORMATS = [...GRAPH_FORMATS, 'chain-sync'] as const;

/** The name of a file format that can be read. docs/formats.md describes each. */
export type GraphFormat = (typeof INPUT_FORMATS)[number];

/** Also what people mistake for a graph file. */
export type FileKind =
  | GraphFormat
  | 'state'
  | 'empty'
  | 'gzip'
  | 'zip'
  | 'tar'
  | 'packed'
  | 'dimacs'
  | 'text'
  | 'binary';

const TAB = 0x09;
const SAMPLE_EDGES = 64;
/** Also below comments or a Markdown fence, so that the JSON reader is the one to object to those. */
const JSON_OPENING = /^\s*((\/\/|\/\*|#|```).*[\r\n]\s*)*(\{\s*["}]|\[\s*[{\]])/;
/** The header line of a server's `graph.state`, or if that is damaged, the image after it. */
const STATE_OPENING = /^.{9}\{"format":"pathfinder-state"|^.{256}PFGI.\0\0/s;
const TAR_MARK_AT = 257;
/** How files of bzip2, xz, zstd and 7-Zip begin. */
const OTHER_PACKERS = ['BZh91AY', '\xfd7zXZ', '\x28\xb5\x2f\xfd', '7z\xbc\xaf'];

/** What a file looks like, from a few of its bytes. Of the graph formats only one has a signature. */
export function detectFormat(source: ByteSource): FileKind {
  const signature = String.fromCharCode(...peek(source, 0, TAR_MARK_AT + 6));
  if (signature === '') return 'empty';
  if (signature.startsWith(SYNC_SIGNATURE)) return 'chain-sync';
  if (signature.startsWith('\x1f\x8b')) return 'gzip';
  if (signature.startsWith('PK\x03\x04')) return 'zip';
  if (OTHER_PACKERS.some((mark) => signature.startsWith(mark))) return 'packed';
  if (isTar(signature)) return 'tar';
  if (STATE_OPENING.test(signature)) return 'state';
  const [head = new Uint8Array()] = utf8Chunks(source);
  // A binary file opens with the top byte of a count. A stray control code leaves a text a text.
  const controlCodes = head.filter((byte) => byte < TAB).length;
  if (head[0] < TAB || controlCodes > head.length / 50) return detectBinary(source);
  const text = decodeText(head);
  if (JSON_OPENING.test(text) || /"safes"\s*:/.test(text)) return detectJson(source, text);
  if (/^[ \t]*p[ \t]+max\b/im.test(text)) return 'dimacs';
  return /[\da-f]{40}|capacity/i.test(text) ? 'edges-csv' : 'text';
}

/** A file's name, padded with zeros, and the mark. */
function isTar(signature: string): boolean {
  const isNamed = signature.charCodeAt(0) > TAB && signature[TAR_MARK_AT - 1] === '\0';
  return isNamed && signature.startsWith('ustar', TAR_MARK_AT);
}

/**
 * Both binary formats open with the addresses and a count. Read as edges, the lists of a safes
 * file fall out of step within a row or two, since an edge's length is not a multiple of four.
 */
function detectBinary(source: ByteSource): FileKind {
  const opening = viewAt(source, 0, 8);
  if (opening.byteLength < 8) return 'binary';
  const addressCount = opening.getUint32(0);
  const start = 4 + addressCount * ADDRESS_BYTES;
  if (start + 4 > source.size) return 'binary';
  const view = viewAt(source, start, 4 + SAMPLE_EDGES * (LEAST_EDGE_BYTES + MAX_AMOUNT_BYTES) + 1);
  if (view.byteLength < 4) return 'binary';
  const count = view.getUint32(0);
  let at = 4;
  for (let row = 0; row < Math.min(count, SAMPLE_EDGES); row++) {
    const isEdge =
      at + LEAST_EDGE_BYTES <= view.byteLength &&
      [0, 4, 8].every((field) => view.getUint32(at + field) < addressCount) &&
      view.getUint8(at + 12) <= MAX_AMOUNT_BYTES;
    if (!isEdge) return 'safes-binary';
    at += LEAST_EDGE_BYTES + view.getUint8(at + 12);
  }
  return count > SAMPLE_EDGES || at === view.byteLength ? 'edges-binary' : 'safes-binary';
}

function viewAt(source: ByteSource, position: number, length: number): DataView {
  const bytes = peek(source, position, length);
  return new DataView(bytes.buffer, 0, bytes.length);
}
