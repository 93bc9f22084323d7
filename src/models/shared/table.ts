// Rows as files and images hold them: a typed array for each field of a schema. An account is an index
// into `addresses`, and a token is the index of its owner. Rows may repeat (the last counts), be zero,
// or lead to themselves.
import { ADDRESS_BYTES } from '../../core/address.js';
import { AmountColumn } from '../../network/amount-column.js';
import { amountsOf, pick, pickAmounts } from '../../network/columns.js';
import { effectiveRows } from '../../network/row-index.js';
import { type Field, type List, type NamedField, type RowSchema, fieldsOf } from './schema.js';

/** By type of field. An amount has an `AmountColumn`. */
export const NUMBER_COLUMNS = {
  address: Int32Array,
  flag: Uint8Array,
  percent: Uint8Array,
  /** `Infinity` stands for every time from 2^53 on. */
  expiry: Float64Array,
  day: Int32Array,
};

export type Numbers = Int32Array | Uint8Array | Float64Array;
export type Column = Numbers | AmountColumn;

/** Every list and field of a schema, as a change gives them. */
export type Columns<S extends RowSchema> = ColumnsWithout<S, never>;

/** The stored lists and fields of a schema: a whole network. */
export type Table<S extends RowSchema> = ColumnsWithout<S, { isStored: false }>;

type ColumnsWithout<S extends RowSchema, LeftOut> = {
  /** 20 bytes each, all different. */
  readonly addresses: Uint8Array;
} & {
  readonly [Name in keyof S as S[Name] extends LeftOut ? never : Name]: S[Name] extends {
    fields: infer Fields extends Record<string, Field>;
  }
    ? RowColumns<Fields, LeftOut>
    : Int32Array;
};

type RowColumns<Fields extends Record<string, Field>, LeftOut> = {
  readonly [
    Name in keyof Fields as Fields[Name] extends LeftOut ? never : ColumnName<Fields[Name], Name>
  ]: ColumnOf<Fields[Name]['type']>;
};

type ColumnName<F, Name> = F extends { column: infer Other extends string } ? Other : Name;

type ColumnOf<Type> = Type extends keyof typeof NUMBER_COLUMNS
  ? (typeof NUMBER_COLUMNS)[Type]['prototype']
  : AmountColumn;

export function storedLists<S extends RowSchema>(
  schema: S,
): [name: keyof S & string, list: List][] {
  return Object.entries(schema).filter(([, list]) => list.isStored !== false);
}

export function storedFields(list: List): NamedField[] {
  return fieldsOf(list).filter((field) => field.isStored !== false);
}

/** A list as a table has it: an object of columns, or for bare addresses the one column. */
export function joinColumns(fields: readonly NamedField[], columns: readonly Column[]): unknown {
  if (fields[0].column === '') return columns[0];
  const joined: Record<string, Column> = {};
  fields.forEach(({ column }, at) => (joined[column] = columns[at]));
  return joined;
}

export function columnOf(table: object, list: string, { column }: NamedField): Column {
  const joined = Reflect.get(table, list) as object;
  return (column === '' ? joined : Reflect.get(joined, column)) as Column;
}

/** The rows of a list that are neither overridden nor removed. With `rank`, ordered by that of their keys. */
export function standingRows<S extends RowSchema>(
  schema: S,
  table: Table<S>,
  name: keyof S & string,
  rank?: Int32Array,
): Int32Array {
  const list = schema[name];
  const fields = fieldsOf(list);
  const keys = fields
    .filter((field) => !list.fields || list.key?.includes(field.name))
    .map((field) => columnOf(table, name, field) as Int32Array)
    .map((accounts) => (rank ? accounts.map((account) => rank[account]) : accounts));
  const remover = fields.find((field) => field.name === list.removedBy);
  // A table has no column for a field that is not stored, and no row that such a field removed.
  const values = remover && (columnOf(table, name, remover) as Column | undefined);
  const stands = (row: number): boolean =>
    values instanceof AmountColumn ? values.isPositive(row) : values?.[row] !== 0;
  return effectiveRows(keys, table.addresses.length / ADDRESS_BYTES, stands);
}

/** Leaves out what is not stored. A row that a field of that kind removes takes the earlier ones with it. */
export function tableOf<S extends RowSchema>(schema: S, columns: Columns<S>): Table<S> {
  const table: Record<string, unknown> = { addresses: columns.addresses };
  for (const [name, list] of storedLists(schema)) {
    const fields = storedFields(list);
    let stored = fields.map((field) => columnOf(columns, name, field));
    if (fields.length < fieldsOf(list).length) {
      const rows = standingRows(schema, columns as Table<S>, name).sort();
      stored = stored.map((column) => rowsOf(column, rows));
    }
    table[name] = joinColumns(fields, stored);
  }
  return table as Table<S>;
}

function rowsOf(column: Column, rows: Int32Array): Column {
  return column instanceof AmountColumn ? amountsOf(pickAmounts(column, rows)) : pick(column, rows);
}
