import { ADDRESS_BYTES } from '../../core/address.js';
import { MAX_AMOUNT, approximate } from '../../core/amount.js';
import { widthOf } from '../../flow/network.js';
import {
  type PackedAmounts,
  amountsOf,
  arePositive,
  extended,
  extendedAmounts,
  pick,
  pickAmounts,
  sharedColumn,
} from '../../network/columns.js';
import { type RowGroups, type RowIndex, indexPairs } from '../../network/row-index.js';
import { RowTable, groupOwners } from '../../network/row-table.js';
import { ACCOUNT } from '../shared/node-kinds.js';
import { type Stake, UNLIMITED, widthOfAmount } from '../shared/pools.js';
import { type Ceiling, approximateLimit, ceilingOf, oneStepLimit } from './hub-rules.js';
import type { V1Table } from './table.js';

export interface V1Columns {
  /** By account. */
  readonly isOrganization: Uint8Array;
  /** Positive balances by holder, keyed by token. */
  readonly balances: RowIndex;
  readonly amounts: PackedAmounts;
  /** Positive trust in others' tokens by truster, keyed by token. */
  readonly trusts: RowIndex;
  readonly percent: Uint8Array;
  /** By token. Without them, each thread that needs them makes its own. */
  readonly holders?: RowGroups;
  readonly trusters?: RowGroups;
}

export function packRows(table: V1Table): V1Columns {
  const { organizations, balances, trusts } = table;
  const accountCount = table.addresses.length / ADDRESS_BYTES;
  const range = { ownerCount: accountCount, keyCount: accountCount };
  const trusted = indexPairs({
    ...range,
    owner: trusts.truster,
    key: trusts.token,
    counts: trustInOthers(trusts),
  });
  const isOrganization = sharedColumn(Uint8Array, accountCount);
  for (const account of organizations) isOrganization[account] = 1;
  const held = indexPairs({
    ...range,
    owner: balances.holder,
    key: balances.token,
    counts: arePositive(balances.amount),
  });
  const amounts = pickAmounts(balances.amount, held.rows);
  const percent = pick(trusts.percent, trusted.rows);
  return { isOrganization, balances: held.index, amounts, trusts: trusted.index, percent };
}

/** For edited tokens, which look their holders and trusters up. */
export function withRowsByToken(columns: V1Columns): V1Columns {
  return {
    ...columns,
    holders: groupOwners(columns.balances),
    trusters: groupOwners(columns.trusts),
  };
}

function trustInOthers({ truster, token, percent }: V1Table['trusts']): Uint8Array {
  const counts = new Uint8Array(percent);
  for (let row = 0; row < counts.length; row++) if (truster[row] === token[row]) counts[row] = 0;
  return counts;
}

/** Balances and trust as the Hub has them before a payment. */
export class Hub {
  readonly balances: RowTable<bigint>;
  /** Percentages. Trust in one's own token needs no row. */
  readonly trusts: RowTable<number>;
  readonly #columns: V1Columns;
  readonly #changedOrganizations = new Map<number, boolean>();

  constructor(columns: V1Columns) {
    const amounts = amountsOf(columns.amounts);
    this.balances = new RowTable(columns.balances, (row) => amounts.get(row), columns.holders);
    this.trusts = new RowTable(columns.trusts, (row) => columns.percent[row], columns.trusters);
    this.#columns = columns;
  }

  isOrganization(account: number): boolean {
    return this.#changedOrganizations.get(account) ?? this.#columns.isOrganization[account] === 1;
  }

  setOrganization(account: number, isOrganization: boolean): void {
    this.#changedOrganizations.set(account, isOrganization);
  }

  balanceOf(holder: number, token: number): bigint {
    return this.balances.get(holder, token) ?? 0n;
  }

  /** Undefined for an owner, an organization, and anyone who does not trust the token. */
  ceilingOf(truster: number, token: number): Ceiling | undefined {
    const percent = this.trusts.get(truster, token);
    if (!percent || this.isOrganization(truster)) return undefined;
    const ceiling = ceilingOf(this.balanceOf(truster, truster), percent);
    return { ceiling, held: this.balanceOf(truster, token), percent };
  }

  /** The most that one step may bring. */
  limitOf(truster: number, token: number): bigint {
    if (truster === token) return MAX_AMOUNT;
    const rule = this.ceilingOf(truster, token);
    if (rule) return oneStepLimit(rule.ceiling, rule.held, rule.percent);
    return this.trusts.get(truster, token) ? MAX_AMOUNT : 0n;
  }

  /** The width of `limitOf` for a trust row, given the truster's balances as doubles. */
  limitWidth(truster: number, token: number, percent: number, own: number, held: number): number {
    const limit = approximateLimit(own, held, percent);
    return widthOf(limit >= 0 ? limit : Number(this.limitOf(truster, token)));
  }

  stakeOf(account: number, token: number): Stake {
    const held = this.balanceOf(account, token);
    const percent = this.trusts.get(account, token);
    let takes = account === token || (percent && this.isOrganization(account)) ? UNLIMITED : 0;
    if (percent && takes === 0) {
      const own = approximate(this.balanceOf(account, account));
      takes = this.limitWidth(account, token, percent, own, approximate(held));
    }
    return { gives: widthOfAmount(held), takes, taker: ACCOUNT };
  }

  toColumns(accountCount: number): Pick<V1Table, 'organizations' | 'trusts' | 'balances'> {
    const [trusts, balances] = [this.trusts.toRows(), this.balances.toRows()];
    const everyone = new Int32Array(accountCount).map((_, account) => account);
    const percent = extended(
      this.#columns.percent,
      trusts.changed.map((value) => value ?? 0),
    );
    const amount = extendedAmounts(
      this.#columns.amounts,
      balances.changed.map((value) => value ?? 0n),
    );
    return {
      organizations: everyone.filter((account) => this.isOrganization(account)),
      trusts: { truster: trusts.owner, token: trusts.key, percent },
      balances: { holder: balances.owner, token: balances.key, amount },
    };
  }
}
