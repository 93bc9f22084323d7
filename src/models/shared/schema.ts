// How a model describes its rows, and the one check of their values. Whatever reads, writes or
// documents rows walks such a description, and names no list itself.
import { isAddress } from '../../core/address.js';
import { MAX_AMOUNT } from '../../core/amount.js';

/** A model's lists by name. An image stores lists and fields in this order, so it must not change. */
export type RowSchema = Readonly<Record<string, List>>;

export interface List extends Described {
  /** Left out, each row is a bare address. */
  readonly fields?: Readonly<Record<string, Field>>;
  /** For `standingRows`: the one or two address fields that identify a row. */
  readonly key?: readonly [string, string?];
  /** For `standingRows`: the field in which zero, or false, removes the row. */
  readonly removedBy?: string;
  /** For bare addresses, as a field's `role`. */
  readonly role?: string;
  /** False for a list that takes something back, which only a change has. */
  readonly isStored?: false;
}

export type FieldType = 'address' | 'flag' | 'percent' | 'expiry' | 'day' | 'amount';

export interface Field extends Partial<Described> {
  readonly type: FieldType;
  /** What its column holds where the field is left out. Without this, the field is required. */
  readonly absent?: number;
  /** The column's name, where that is not the field's. */
  readonly column?: string;
  /** False for a field that only removes rows, so that a table needs no column for it. */
  readonly isStored?: false;
  /** Of an amount that is narrower than a uint256. */
  readonly bits?: number;
  /** What an address is declared to be by standing here, such as "a human". */
  readonly role?: string;
}

export interface Described {
  /** For OpenRPC. */
  readonly about: string;
  /** Other words for the name. They are refused, since a misspelt `expiry` must not mean for ever. */
  readonly synonyms?: readonly string[];
}

export interface IntegerRange {
  readonly least: number;
  readonly most: number;
}

/** Holds a schema to the type that callers write: the same lists, each with the same fields. */
export type RowSchemaOf<Rows> = {
  readonly [Name in keyof Rows]-?: NonNullable<Rows[Name]> extends Iterable<
    infer Row extends object
  >
    ? List & { readonly fields: Record<keyof Row, Field> }
    : List;
};

export interface NamedField extends Field {
  readonly name: string;
  readonly column: string;
}

export const ADDRESS = { type: 'address' } as const;
export const PERCENT_RANGE: IntegerRange = { least: 0, most: 100 };
/** As a field's `absent`: the network's present day. */
export const TODAY = -1;

/** A list of bare addresses has one field, with no name. */
export function fieldsOf({ fields, role }: List): NamedField[] {
  if (!fields) return [{ name: '', column: '', type: 'address', role }];
  return Object.entries(fields).map(([name, field]) => ({ name, column: name, ...field }));
}

export function absentValueOf({ type, absent }: Field, today: number): number | undefined {
  return type === 'day' && absent === TODAY ? today : absent;
}

/** The rule that a value breaks, such as "must be true or false", or undefined if it is sound. */
export function faultOf(field: Field, value: unknown, today: number): string | undefined {
  switch (field.type) {
    case 'address':
      return isAddress(value) ? undefined : 'must be an address of 40 hex digits';
    case 'flag':
      return typeof value === 'boolean' ? undefined : 'must be true or false';
    case 'percent':
      return faultOfInteger(value, PERCENT_RANGE);
    case 'expiry':
      return isBetween(value, 0, Infinity) ? undefined : 'must be whole seconds since 1970';
    case 'day':
      return faultOfInteger(value, { least: 0, most: today });
    case 'amount':
      return faultOfAmount(value, field.bits);
  }
}

export function faultOfInteger(value: unknown, { least, most }: IntegerRange): string | undefined {
  if (isBetween(value, least, most)) return undefined;
  return `must be a whole number from ${least} to ${most}`;
}

function isBetween(value: unknown, least: number, most: number): boolean {
  return typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most;
}

function faultOfAmount(value: unknown, bits: number | undefined): string | undefined {
  if (typeof value !== 'bigint') return `must be a bigint, got ${typeof value}`;
  if (value < 0n || value > MAX_AMOUNT) return 'must be between 0 and 2^256 - 1';
  if (bits === undefined || BigInt.asUintN(bits, value) === value) return undefined;
  return `must be at most 2^${bits} - 1 wei, which is all that the Hub can hold`;
}
