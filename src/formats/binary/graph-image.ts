// An image is a whole graph as the stores keep it: the columns of its table, one after another.
//
//   "PFGI", uint32 version, uint32 CRC-32 of all that follows, uint32 kind
//   per column: uint32 bytes per row, uint32 rows, the rows, zeros up to a multiple of 4 bytes
//
// These numbers, account indices and times are little-endian. Addresses and amounts are big-endian.
// Version 2 puts one more column first: JSON text with the table's `block` and `hub`. It also has
// v2 networks, and edited edges of tokens that are not listed.
import { endianness } from 'node:os';
import { crc32 } from 'node:zlib';
import { ADDRESS_BYTES } from '../../core/address.js';
import { PathfinderError } from '../../core/errors.js';
import type { GraphTable } from '../../models/tables.js';
import { AmountColumn } from '../../network/amount-column.js';

const MAGIC = 'PFGI';
const VERSION = 2;
const [VERSION_AT, CHECKSUM_AT, KIND_AT, HEADER_BYTES] = [4, 8, 12, 16];
const COLUMN_HEADER_BYTES = 8;
const ALIGNMENT = 4;

interface Column {
  readonly stride: number;
  readonly bytes: Uint8Array;
}

const TYPES = {
  address: { stride: ADDRESS_BYTES, read: ({ bytes }: Column) => bytes },
  byte: { stride: 1, read: ({ bytes }: Column) => bytes },
  int: { stride: 4, read: (column: Column) => numbersOf(Int32Array, column) },
  time: { stride: 8, read: (column: Column) => numbersOf(Float64Array, column) },
  amount: { stride: 0, read: ({ bytes, stride }: Column) => new AmountColumn(bytes, stride) },
};

/** A table's columns, in the order in which they are stored. */
interface Layout {
  readonly [name: string]: keyof typeof TYPES | Layout;
}

const EDGES: Layout = { from: 'int', to: 'int', token: 'int', capacity: 'amount' };
const SAFES: Layout = {
  addresses: 'address',
  organizations: 'int',
  trusts: { token: 'int', truster: 'int', percent: 'byte' },
  balances: { holder: 'int', token: 'int', amount: 'amount' },
};
const V2: Layout = {
  addresses: 'address',
  humans: 'int',
  organizations: 'int',
  consenting: 'int',
  groups: { address: 'int', router: 'int' },
  wrappers: { address: 'int', avatar: 'int', isStatic: 'byte' },
  trusts: { truster: 'int', trustee: 'int', expiry: 'time' },
  balances: { holder: 'int', token: 'int', amount: 'amount', day: 'int' },
  approvals: { router: 'int', operator: 'int' },
};

/** By the kind in the header. */
const KINDS: readonly { kind: GraphTable['kind']; layout: Layout }[] = [
  { kind: 'edges', layout: { addresses: 'address', edges: EDGES } },
  { kind: 'v1', layout: SAFES },
  { kind: 'v1', layout: { ...SAFES, edits: { edges: EDGES, listedTokens: 'int' } } },
  { kind: 'v2', layout: V2 },
];

export function encodeImage(table: GraphTable): Uint8Array {
  const hasEdits = table.kind === 'v1' && table.edits !== undefined;
  const kind = KINDS.findIndex(
    (entry) => entry.kind === table.kind && 'edits' in entry.layout === hasEdits,
  );
  const facts = Buffer.from(JSON.stringify(table, ['block', 'number', 'timestamp', 'hub']));
  const columns = [{ stride: 1, bytes: facts }, ...columnsOf(table, KINDS[kind].layout)];
  const size = columns.reduce((sum, column) => sum + storedSize(column), HEADER_BYTES);
  const image = Buffer.alloc(size);
  image.write(MAGIC);
  image.writeUInt32LE(VERSION, VERSION_AT);
  image.writeUInt32LE(kind, KIND_AT);
  let at = HEADER_BYTES;
  for (const column of columns) {
    image.writeUInt32LE(column.stride, at);
    image.writeUInt32LE(column.bytes.length / column.stride, at + 4);
    image.set(column.bytes, at + COLUMN_HEADER_BYTES);
    at += storedSize(column);
  }
  image.writeUInt32LE(crc32(image.subarray(KIND_AT)), CHECKSUM_AT);
  return image;
}

/** The table's columns are views of `bytes`, which must start at a multiple of 4. */
export function decodeImage(bytes: Uint8Array): GraphTable {
  const image = asBuffer(bytes);
  const version = checkHeader(image);
  let at = HEADER_BYTES;
  const next = (): Column => {
    const stride = image.readUInt32LE(at);
    const start = at + COLUMN_HEADER_BYTES;
    const length = stride * image.readUInt32LE(at + 4);
    const column = {
      stride,
      bytes: new Uint8Array(bytes.buffer, bytes.byteOffset + start, length),
    };
    at += storedSize(column);
    return column;
  };
  const read = (layout: Layout): object =>
    Object.fromEntries(
      Object.entries(layout).map(([name, type]) => [
        name,
        typeof type === 'string' ? TYPES[type].read(next()) : read(type),
      ]),
    );
  const facts = version > 1 ? (JSON.parse(asBuffer(next().bytes).toString()) as object) : {};
  const { kind, layout } = KINDS[image.readUInt32LE(KIND_AT)];
  const table = { kind, ...facts, ...read(layout) } as GraphTable;
  return version > 1 ? table : fromVersion1(table);
}

/** Version 1 stored an edge list that had been updated as safes with no rows. */
function fromVersion1(table: GraphTable): GraphTable {
  if (table.kind !== 'v1') return table;
  const { addresses, organizations, trusts, balances, edits } = table;
  if (organizations.length + trusts.token.length + balances.token.length > 0) return table;
  return edits ? { kind: 'edges', addresses, edges: edits.edges } : table;
}

function columnsOf(table: object, layout: Layout): Column[] {
  return Object.entries(layout).flatMap(([name, type]) => {
    const value = Reflect.get(table, name) as ArrayBufferView | AmountColumn;
    if (typeof type !== 'string') return columnsOf(value, type);
    if (value instanceof AmountColumn) return value;
    const column = { stride: TYPES[type].stride, bytes: asBuffer(value) };
    return type === 'int' || type === 'time' ? inOtherOrderIfBigEndian(column) : column;
  });
}

function numbersOf<T>(
  Type: new (buffer: ArrayBufferLike, offset: number, length: number) => T,
  column: Column,
): T {
  const { stride, bytes } = inOtherOrderIfBigEndian(column);
  const aligned = bytes.byteOffset % stride === 0 ? bytes : new Uint8Array(bytes);
  return new Type(aligned.buffer, aligned.byteOffset, aligned.length / stride);
}

/** Returns the version. */
function checkHeader(image: Buffer): number {
  const refuse = (reason: string): never => {
    throw new PathfinderError('INVALID_FILE', `the stored graph ${reason}`);
  };
  if (
    image.length < HEADER_BYTES + COLUMN_HEADER_BYTES ||
    image.toString('latin1', 0, MAGIC.length) !== MAGIC
  ) {
    refuse('has no header');
  }
  if (crc32(image.subarray(KIND_AT)) !== image.readUInt32LE(CHECKSUM_AT)) {
    refuse('does not match its checksum');
  }
  // The checksum leaves the version out, but each known one begins with a column of its own kind.
  const version = image.readUInt32LE(VERSION_AT);
  if (version < 1 || version > VERSION) {
    refuse(
      `has version ${version}, and this release reads 1 to ${VERSION}: it is newer, or its header is damaged`,
    );
  }
  const beginsWithAddresses = image.readUInt32LE(HEADER_BYTES) === ADDRESS_BYTES;
  if (beginsWithAddresses !== (version === 1)) refuse('has a damaged header');
  return version;
}

function storedSize(column: Column): number {
  return COLUMN_HEADER_BYTES + Math.ceil(column.bytes.length / ALIGNMENT) * ALIGNMENT;
}

function asBuffer(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

function inOtherOrderIfBigEndian({ stride, bytes }: Column): Column {
  if (endianness() === 'LE') return { stride, bytes };
  return {
    stride,
    bytes: stride === 4 ? Buffer.from(bytes).swap32() : Buffer.from(bytes).swap64(),
  };
}
