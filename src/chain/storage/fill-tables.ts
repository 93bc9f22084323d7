import type { FillTable } from '../../models/ledger/tables.js';
import type { LedgerTables } from '../ledger/tables.js';

/** Gives a function that copies a network's lists, whose addresses are indices into `names`. */
export function tableFiller(tables: LedgerTables, names: readonly string[]): FillTable {
  return (table, [first, second = first], valueOf) =>
    first.forEach((account, row) => {
      tables.set(table, names[account], names[second[row]], valueOf(row));
      tables.keepWrites();
    });
}
