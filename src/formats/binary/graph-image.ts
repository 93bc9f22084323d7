// An image is a whole graph as the stores keep it: its addresses, then the columns of its schema.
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
import { EDGE_SCHEMA } from '../../models/edges/schema.js';
import type { FieldType, RowSchema } from '../../models/shared/schema.js';
import {
  NUMBER_COLUMNS,
  type Column,
  type Numbers,
  columnOf,
  joinColumns,
  storedFields,
  storedLists,
} from '../../models/shared/table.js';
import type { GraphTable } from '../../models/tables.js';
import { V1_SCHEMA } from '../../models/v1/schema.js';
import { V2_SCHEMA } from '../../models/v2/schema.js';
import { AmountColumn } from '../../network/amount-column.js';

const MAGIC = 'PFGI';
const VERSION = 2;
const [VERSION_AT, CHECKSUM_AT, KIND_AT, HEADER_BYTES] = [4, 8, 12, 16];
const COLUMN_HEADER_BYTES = 8;
const ALIGNMENT = 4;

interface StoredColumn {
  readonly stride: number;
  readonly bytes: Uint8Array;
}

/** By the kind in the header. */
const KINDS: readonly { kind: GraphTable['kind']; schema: RowSchema; hasEdits: boolean }[] = [
  { kind: 'edges', schema: EDGE_SCHEMA, hasEdits: false },
  { kind: 'v1', schema: V1_SCHEMA, hasEdits: false },
  { kind: 'v1', schema: V1_SCHEMA, hasEdits: true },
  { kind: 'v2', schema: V2_SCHEMA, hasEdits: false },
];

/** Of a v1 table's `edits`, which follow its own columns. */
const EDITS_SCHEMA: RowSchema = {
  ...EDGE_SCHEMA,
  listedTokens: { about: 'Tokens that have no edges but those' },
};

export function encodeImage(table: GraphTable): Uint8Array {
  const edits = table.kind === 'v1' ? table.edits : undefined;
  const kind = KINDS.findIndex(
    (entry) => entry.kind === table.kind && entry.hasEdits === (edits !== undefined),
  );
  const facts = Buffer.from(JSON.stringify(table, ['block', 'number', 'timestamp', 'hub']));
  const columns = [
    { stride: 1, bytes: facts },
    { stride: ADDRESS_BYTES, bytes: table.addresses },
    ...encodeLists(KINDS[kind].schema, table),
    ...(edits ? encodeLists(EDITS_SCHEMA, edits) : []),
  ];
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
  const next = (): StoredColumn => {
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
  const facts = version > 1 ? (JSON.parse(asBuffer(next().bytes).toString()) as object) : {};
  const { kind, schema, hasEdits } = KINDS[image.readUInt32LE(KIND_AT)];
  const table = {
    kind,
    ...facts,
    addresses: next().bytes,
    ...decodeLists(schema, next),
    ...(hasEdits && { edits: decodeLists(EDITS_SCHEMA, next) }),
  } as GraphTable;
  return version > 1 ? table : fromVersion1(table);
}

/** Version 1 stored an edge list that had been updated as a v1 network with no rows. */
function fromVersion1(table: GraphTable): GraphTable {
  if (table.kind !== 'v1') return table;
  const { addresses, organizations, trusts, balances, edits } = table;
  if (organizations.length + trusts.token.length + balances.token.length > 0) return table;
  return edits ? { kind: 'edges', addresses, edges: edits.edges } : table;
}

function encodeLists(schema: RowSchema, table: object): StoredColumn[] {
  return storedLists(schema).flatMap(([name, list]) =>
    storedFields(list).map((field) => encodeColumn(columnOf(table, name, field))),
  );
}

function decodeLists(schema: RowSchema, next: () => StoredColumn): object {
  const lists = storedLists(schema).map(([name, list]) => {
    const fields = storedFields(list);
    const columns = fields.map(({ type }) => decodeColumn(type, next()));
    return [name, joinColumns(fields, columns)] as const;
  });
  return Object.fromEntries(lists);
}

function encodeColumn(column: Column): StoredColumn {
  if (column instanceof AmountColumn) return column;
  return swappedIfBigEndian({ stride: column.BYTES_PER_ELEMENT, bytes: asBuffer(column) });
}

function decodeColumn(type: FieldType, column: StoredColumn): Column {
  if (type === 'amount') return new AmountColumn(column.bytes, column.stride);
  const { stride, bytes } = swappedIfBigEndian(column);
  const aligned = bytes.byteOffset % stride === 0 ? bytes : new Uint8Array(bytes);
  const Type: new (buffer: ArrayBufferLike, offset: number, length: number) => Numbers =
    NUMBER_COLUMNS[type];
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

function storedSize(column: StoredColumn): number {
  return COLUMN_HEADER_BYTES + Math.ceil(column.bytes.length / ALIGNMENT) * ALIGNMENT;
}

function asBuffer(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

function swappedIfBigEndian({ stride, bytes }: StoredColumn): StoredColumn {
  if (endianness() === 'LE' || stride === 1) return { stride, bytes };
  return {
    stride,
    bytes: stride === 4 ? Buffer.from(bytes).swap32() : Buffer.from(bytes).swap64(),
  };
}
