// The sync file: a whole ledger, as `pathfinder sync` writes it for v1 and as checkpoints hold it.
//
//   "PFCS", the version, the record as a text, the addresses, the count of tables
//   per table: its name as a text, then its rows: two indices of addresses, and a value
//   the CRC-32 of all before it, little-endian
//
// Counts, indices and values are as in the safes binary. A text is a count of bytes, then UTF-8.
// Every later version must keep the checksum as it is: only that tells it from a damaged file.
import { PathfinderError } from '../../core/errors.js';
import type { SavedLedger } from '../../models/ledger/saved-ledger.js';
import type { TableColumns } from '../../models/ledger/tables.js';
import { AmountColumn } from '../../network/amount-column.js';
import { BinaryReader } from '../binary/reader.js';
import { writeAddresses, writeList } from '../binary/writer.js';
import { type ByteSource, CHUNK_BYTES, peek, sourceOfBytes } from '../io/byte-source.js';
import { crc32 } from '../io/crc32.js';
import { NewerSyncFile, readSyncRecord, syncRecordText } from './sync-record.js';

export const SYNC_SIGNATURE = 'PFCS';
const VERSION = 1;
const HEADER_BYTES = 8;
const CHECKSUM_BYTES = 4;
/** The CRC-32 of any bytes that end in their own. */
const CRC_RESIDUE = 0x2144df1c;
const LEAST_ROW_BYTES = 9;
const LEAST_TABLE_BYTES = 8;

export function* writeSyncFile(saved: SavedLedger): Iterable<Uint8Array> {
  let checksum = 0;
  for (const chunk of contents(saved)) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  yield Uint8Array.of(checksum, checksum >> 8, checksum >> 16, checksum >> 24);
}

function* contents(saved: SavedLedger): Iterable<Uint8Array> {
  yield Uint8Array.of(...new TextEncoder().encode(SYNC_SIGNATURE), 0, 0, 0, VERSION);
  yield* writeText(syncRecordText(saved));
  yield* writeAddresses(saved.addresses);
  yield* writeList(saved.tables.size, () => undefined);
  for (const [name, { first, second, values }] of saved.tables) {
    yield* writeText(name);
    const column = AmountColumn.empty(values.length);
    for (const value of values) column.push(value);
    const packed = column.bytes;
    yield* writeList(values.length, (writer, row) => {
      writer.uint32(first[row]);
      writer.uint32(second[row]);
      writer.amount(column, packed, row);
    });
  }
}

function writeText(text: string): Iterable<Uint8Array> {
  const bytes = new TextEncoder().encode(text);
  return writeList(bytes.length, (writer, at) => writer.uint8(bytes[at]));
}

export function readSyncFile(file: ByteSource): SavedLedger {
  const header = peek(file, 0, HEADER_BYTES);
  checkSignature(header);
  const size = checkedSize(file) - HEADER_BYTES - CHECKSUM_BYTES;
  checkVersion(header);
  const reader = new BinaryReader({
    size,
    read: (position, target) =>
      file.read(HEADER_BYTES + position, target.subarray(0, Math.max(0, size - position))),
  });
  const record = readSyncRecord(sourceOfBytes(reader.text()));
  const addresses = reader.addresses();
  const tables = new Map<string, TableColumns>();
  for (let left = reader.count('tables', LEAST_TABLE_BYTES); left > 0; left--) {
    tables.set(new TextDecoder().decode(reader.text()), readTable(reader));
  }
  reader.expectEnd();
  return { ...record, addresses, tables };
}

function readTable(reader: BinaryReader): TableColumns {
  const count = reader.count('rows', LEAST_ROW_BYTES);
  const [first, second] = [new Int32Array(count), new Int32Array(count)];
  const column = AmountColumn.empty(count);
  for (let row = 0; row < count; row++) {
    first[row] = reader.addressIndex();
    second[row] = reader.addressIndex();
    reader.amountInto(column);
  }
  return { first, second, values: Array.from(first, (_, row) => column.get(row)) };
}

function checkSignature(header: Uint8Array): void {
  if (String.fromCharCode(...header.subarray(0, SYNC_SIGNATURE.length)) !== SYNC_SIGNATURE) {
    throw new PathfinderError('INVALID_FILE', `it does not begin with ${SYNC_SIGNATURE}`);
  }
}

function checkVersion(header: Uint8Array): void {
  const version = new DataView(header.buffer).getUint32(SYNC_SIGNATURE.length);
  if (version === VERSION) return;
  const message = `it has version ${version}, and this release reads ${VERSION}`;
  throw new NewerSyncFile('INVALID_FILE', message);
}

/** Counts the bytes as it goes, since an archive does not know how many it holds. */
function checkedSize(file: ByteSource): number {
  let [size, checksum] = [0, 0];
  for (let chunk; (chunk = peek(file, size, CHUNK_BYTES)).length > 0; size += chunk.length) {
    checksum = crc32(chunk, checksum);
  }
  if (size < HEADER_BYTES + CHECKSUM_BYTES || checksum !== CRC_RESIDUE) throw damaged();
  return size;
}

function damaged(): PathfinderError {
  return new PathfinderError('INVALID_FILE', 'it does not match its checksum; it may be truncated');
}
