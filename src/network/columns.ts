// Typed arrays with an entry per row, in memory that threads share.
import { AmountColumn } from './amount-column.js';

const MAPPED_FROM_BYTES = 2 ** 17;

/** An `AmountColumn` in the form that can be posted to a thread. */
export interface PackedAmounts {
  readonly bytes: Uint8Array;
  readonly stride: number;
}

type Numbers = Int32Array | Uint8Array | Float32Array | Float64Array;

interface ColumnType<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A blank column in shared memory, or in plain memory where a browser withholds that. */
export function sharedColumn<T>(Type: ColumnType<T>, length: number): T {
  const size = length * Type.BYTES_PER_ELEMENT;
  if (typeof SharedArrayBuffer === 'undefined') return new Type(new ArrayBuffer(size), 0, length);
  // V8 maps a growable buffer from the system and gives it back when it is collected. A plain one
  // comes from malloc, which keeps the memory of every replaced graph resident.
  const options = size >= MAPPED_FROM_BYTES ? { maxByteLength: size } : undefined;
  return new Type(new SharedArrayBuffer(size, options), 0, length);
}

export function shared<T extends Numbers>(
  column: T,
  Type = column.constructor as ColumnType<T>,
): T {
  const copy = sharedColumn(Type, column.length);
  copy.set(column);
  return copy;
}

/** The column's entries at `rows`, in shared memory. */
export function pick<T extends Numbers>(column: T, rows: Int32Array): T {
  const picked = sharedColumn(column.constructor as ColumnType<T>, rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = column[rows[at]];
  return picked;
}

export function pickAmounts(amounts: AmountColumn, rows: Int32Array): PackedAmounts {
  const bytes = sharedColumn(Uint8Array, rows.length * amounts.stride);
  amounts.gather(rows, bytes);
  return { bytes, stride: amounts.stride };
}

export function amountsOf({ bytes, stride }: PackedAmounts): AmountColumn {
  return new AmountColumn(bytes, stride);
}

/** By row, 1 where the amount is above zero. */
export function arePositive(amounts: AmountColumn): Uint8Array {
  const flags = new Uint8Array(amounts.length);
  for (let row = 0; row < flags.length; row++) flags[row] = Number(amounts.isPositive(row));
  return flags;
}

/** A copy of the column with more entries at its end. */
export function extended<T extends Numbers>(column: T, more: ArrayLike<number>): T {
  const longer = new (column.constructor as new (length: number) => T)(column.length + more.length);
  longer.set(column);
  longer.set(more, column.length);
  return longer;
}

export function extendedAmounts(packed: PackedAmounts, more: readonly bigint[]): AmountColumn {
  const { bytes, stride } = packed;
  const longer = new Uint8Array(bytes.length + more.length * stride);
  longer.set(bytes);
  const column = new AmountColumn(longer, stride, bytes.length / stride);
  for (const amount of more) column.push(amount);
  return column;
}
