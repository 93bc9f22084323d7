// Rows whose value the logs do not settle, so that the Hub has to be asked. Doubts are rows of the
// ledger themselves, and so are stored and undone with it.
import { DOUBTS_PREFIX, type RowKey } from '../../models/ledger/tables.js';
import type { MutableTables } from './mutable-tables.js';

/** A mild doubt is looked into in the background, and a grave one before the block is answered from. */
export const DOUBT = { none: 0n, mild: 1n, grave: 2n } as const;

export const doubtsOf = (table: string): string => DOUBTS_PREFIX + table;

export function setDoubt(
  tables: MutableTables,
  { table, first, second }: RowKey,
  doubt: bigint,
): void {
  tables.set(doubtsOf(table), first, second, doubt);
}

/** Up to `most` of the rows that are at least that doubtful. */
export function doubtedRows(tables: MutableTables, least: bigint, most: number): RowKey[] {
  const rows: RowKey[] = [];
  const where = (doubt: bigint): boolean => doubt >= least;
  for (const name of tables.names) {
    if (!name.startsWith(DOUBTS_PREFIX) || tables.size(name) === 0) continue;
    const table = name.slice(DOUBTS_PREFIX.length);
    for (const { first, second } of tables.rows(name, { where })) {
      if (rows.push({ table, first, second }) === most) return rows;
    }
  }
  return rows;
}
