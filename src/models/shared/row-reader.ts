// From rows as callers write them to columns. Errors name the list, the row and the field.
import { parseAddress } from '../../core/address.js';
import { AddressList } from '../../core/address-list.js';
import { PathfinderError, invalidArgument } from '../../core/errors.js';
import { MAX_ROWS } from '../../core/limits.js';
import { AmountColumn } from '../../network/amount-column.js';
import {
  type List,
  type NamedField,
  type RowSchema,
  absentValueOf,
  faultOf,
  fieldsOf,
} from './schema.js';
import { type Column, type Columns, NUMBER_COLUMNS, joinColumns } from './table.js';

type GivenRows<S extends RowSchema> = { readonly [Name in keyof S]?: Iterable<unknown> };

/** Checks every length, and then every value. A list that is left out is empty. */
export function readColumns<S extends RowSchema>(
  schema: S,
  given: GivenRows<S>,
  today = 0,
): Columns<S> {
  const lists = listsOf(schema, given);
  const addresses = new AddressList(16);
  const columns: Record<string, unknown> = {};
  for (const [name, list] of Object.entries(schema)) {
    columns[name] = readList(name, list, lists[name] ?? [], addresses, today);
  }
  return { ...columns, addresses: addresses.bytes } as Columns<S>;
}

/** The lists that are given, as arrays. Null is the same as leaving one out, as it is in a file. */
export function listsOf(schema: RowSchema, given: object): Record<string, readonly unknown[]> {
  const lists: Record<string, readonly unknown[]> = {};
  for (const name of Object.keys(schema)) {
    const rows = Reflect.get(given, name) as Iterable<unknown> | null | undefined;
    if (rows !== undefined && rows !== null) lists[name] = listOf(rows, name);
  }
  return lists;
}

export function listOf<T>(rows: Iterable<T>, name: string): readonly T[] {
  if (typeof rows !== 'object' || typeof rows?.[Symbol.iterator] !== 'function') {
    throw invalidArgument(`${name} must be an array or another iterable`);
  }
  const checkLength = (length: number): void => {
    if (length <= MAX_ROWS) return;
    throw new PathfinderError('LIMIT_EXCEEDED', `${name} is past the limit of ${MAX_ROWS} rows`);
  };
  if (Array.isArray(rows)) {
    checkLength(rows.length);
    return rows as T[];
  }
  return Array.from(rows, (row, at) => {
    checkLength(at + 1);
    return row;
  });
}

function readList(
  name: string,
  list: List,
  rows: readonly unknown[],
  addresses: AddressList,
  today: number,
): unknown {
  const readField = (field: NamedField): Column => {
    const absent = absentValueOf(field, today);
    /** Undefined for a field that may be left out, and is. */
    const valueAt = (row: number): unknown => {
      const value = list.fields ? (rows[row] as Record<string, unknown>)[field.name] : rows[row];
      if (absent !== undefined && (value === undefined || value === null)) return undefined;
      const fault = faultOf(field, value, today);
      if (fault) throw invalidArgument(`${name}[${row}]${field.name && `.${field.name}`} ${fault}`);
      return value;
    };
    if (field.type === 'amount') {
      const amounts = AmountColumn.empty(rows.length);
      for (let row = 0; row < rows.length; row++) amounts.push(valueAt(row) as bigint);
      return amounts;
    }
    const numbers = new NUMBER_COLUMNS[field.type](rows.length);
    for (let row = 0; row < rows.length; row++) {
      numbers[row] = numberOf(valueAt(row) ?? absent, addresses);
    }
    return numbers;
  };

  const odd = list.fields ? rows.findIndex((row) => typeof row !== 'object' || row === null) : -1;
  if (odd >= 0) throw invalidArgument(`${name}[${odd}] must be an object`);
  const fields = fieldsOf(list);
  return joinColumns(fields, fields.map(readField));
}

/** How a column holds a sound value. A time too late for a number to hold exactly is for ever. */
function numberOf(value: unknown, addresses: AddressList): number {
  if (typeof value === 'string') return addresses.intern(parseAddress(value, 'address'));
  return Number(value) > Number.MAX_SAFE_INTEGER ? Infinity : Number(value);
}
