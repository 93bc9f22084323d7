// What `inspect` counts in a v2 network.
import { standingRows } from '../../models/shared/table.js';
import { dayOf, discount } from '../../models/v2/demurrage.js';
import { V2_SCHEMA } from '../../models/v2/schema.js';
import type { V2Table } from '../../models/v2/table.js';

/** Rows that a later one overrides, and zero rows, are not counted. */
export interface V2Counts {
  readonly hub?: string;
  readonly block: number;
  readonly timestamp: number;
  readonly humans: number;
  readonly organizations: number;
  readonly groups: number;
  readonly consenting: number;
  readonly wrappers: number;
  /** Those that hold at the file's time. */
  readonly trusts: number;
  readonly expiredTrusts: number;
  readonly balances: number;
  readonly approvals: number;
  /** Wei at the file's time, wrapped tokens included. */
  readonly totalBalance: string;
}

export function v2Counts(table: V2Table): V2Counts {
  const { hub, block, trusts } = table;
  const rowsOf = (list: keyof typeof V2_SCHEMA): Int32Array => standingRows(V2_SCHEMA, table, list);
  const trustRows = rowsOf('trusts');
  const live = trustRows.filter((row) => trusts.expiry[row] > block.timestamp).length;
  const balanceRows = rowsOf('balances');
  return {
    ...(hub && { hub }),
    block: block.number,
    timestamp: block.timestamp,
    humans: rowsOf('humans').length,
    organizations: rowsOf('organizations').length,
    groups: rowsOf('groups').length,
    consenting: rowsOf('consenting').length,
    wrappers: rowsOf('wrappers').length,
    trusts: live,
    expiredTrusts: trustRows.length - live,
    balances: balanceRows.length,
    approvals: table.approvals.router.length,
    totalBalance: String(presentTotal(table, balanceRows)),
  };
}

function presentTotal({ block, wrappers, balances }: V2Table, rows: Int32Array): bigint {
  const today = dayOf(block.timestamp);
  const isStatic = new Map(
    Array.from(wrappers.address, (wrapper, row) => [wrapper, wrappers.isStatic[row]]),
  );
  let total = 0n;
  for (const row of rows) {
    // A static wrapper's unit is the wei of day 0.
    const day = isStatic.get(balances.token[row]) ? 0 : balances.day[row];
    total += discount(balances.amount.get(row), today - day);
  }
  return total;
}
