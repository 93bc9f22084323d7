// A ledger keeps a Hub's state in named tables. Each holds a number for some pairs of addresses, and
// zero stands for no row. A row about one address has it in both columns.

/** Both Hubs have these two. Each model's `ledger-tables.ts` says what they hold. */
export const TRUSTS = 'trusts';
export const BALANCES = 'balances';

/** Beside a table there may be one that marks the rows to ask the Hub about. */
export const DOUBTS_PREFIX = 'doubted ';

export type KeyPart = 'first' | 'second';

export interface RowKey {
  readonly table: string;
  readonly first: string;
  readonly second: string;
}

export interface Row extends RowKey {
  readonly value: bigint;
}

export interface RowChoice {
  /** Only rows whose second address is one of these. */
  readonly seconds?: readonly string[];
  readonly where?: (value: bigint) => boolean;
}

export interface TableReader {
  get(table: string, first: string, second?: string): bigint;
  /**
   * The other address of the row that has `address` as this part of its key. No two rows may share
   * that part. So v1's people can be asked both ways, but v2's wrappers only by `first`: an avatar
   * may have two.
   */
  partnerOf(table: string, part: KeyPart, address: string): string | undefined;
  rows(table: string, choice?: RowChoice): Iterable<Row>;
}

/** Copies a network's list into a table. With one column, each row is about one address. */
export type FillTable = (
  table: string,
  columns: Int32Array[],
  valueOf: (row: number) => bigint,
) => void;

/** Addresses are indices into the list of `SavedTables`. No value is zero. */
export interface TableColumns {
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly values: readonly bigint[];
}

export interface SavedTables {
  /** 20 bytes each, all different. */
  readonly addresses: Uint8Array;
  readonly tables: ReadonlyMap<string, TableColumns>;
}

const NO_ROWS: TableColumns = { first: new Int32Array(), second: new Int32Array(), values: [] };

export function columnsOf({ tables }: SavedTables, name: string): TableColumns {
  return tables.get(name) ?? NO_ROWS;
}

export function rowsWhere(
  { first, second, values }: TableColumns,
  isKept: (row: number) => boolean,
): TableColumns {
  return {
    first: first.filter((_, row) => isKept(row)),
    second: second.filter((_, row) => isKept(row)),
    values: values.filter((_, row) => isKept(row)),
  };
}
