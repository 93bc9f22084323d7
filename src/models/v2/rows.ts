// The v2 Hub's state as its events leave it: who is registered, and the trusts, balances and approvals.
import { grown } from '../../flow/grow.js';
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
import { pairKey, pairOf } from '../../network/nodes.js';
import { type RowGroups, type RowIndex, indexPairs } from '../../network/row-index.js';
import { RowTable, groupOwners } from '../../network/row-table.js';
import type { Block } from '../shared/block.js';
import { NO_ROUTER } from './schema.js';
import type { V2Table } from './table.js';

export const [UNREGISTERED, HUMAN, ORGANIZATION, GROUP, WRAPPER, STATIC_WRAPPER] = [
  0, 1, 2, 3, 4, 5,
];

export interface DatedAmount {
  readonly amount: bigint;
  readonly day: number;
}

export interface V2Columns {
  // By account:
  readonly types: Uint8Array;
  /** A group's router, or a wrapper's avatar. */
  readonly links: Int32Array;
  readonly consents: Uint8Array;
  /** By truster, keyed by trustee. Expired trusts stay, since a reorg can bring them back. */
  readonly trusts: RowIndex;
  readonly expiry: Float64Array;
  /** Every request asks which groups trust the payer's tokens. */
  readonly trusters: RowGroups;
  /** The trusts that do not last for ever. */
  readonly expiring: V2Table['trusts'];
  /** By holder, keyed by token. */
  readonly balances: RowIndex;
  readonly amounts: PackedAmounts;
  readonly day: Int32Array;
  /** By router, keyed by operator. */
  readonly approvals: RowIndex;
}

export function forEachRegistration(
  { humans, organizations, groups, wrappers }: Omit<V2Table, 'kind'>,
  visit: (account: number, type: number, link: number) => void,
): void {
  for (const human of humans) visit(human, HUMAN, NO_ROUTER);
  for (const organization of organizations) visit(organization, ORGANIZATION, NO_ROUTER);
  groups.address.forEach((group, row) => visit(group, GROUP, groups.router[row]));
  wrappers.address.forEach((wrapper, row) =>
    visit(wrapper, wrappers.isStatic[row] ? STATIC_WRAPPER : WRAPPER, wrappers.avatar[row]),
  );
}

export function packRows(table: V2Table, accountCount: number): V2Columns {
  const [types, consents] = [0, 1].map(() => sharedColumn(Uint8Array, accountCount));
  const links = sharedColumn(Int32Array, accountCount);
  forEachRegistration(table, (account, type, link) => {
    types[account] = type;
    links[account] = link;
  });
  for (const account of table.consenting) consents[account] = 1;

  const range = { ownerCount: accountCount, keyCount: accountCount };
  const { trusts, balances, approvals } = table;
  const isTrust = new Uint8Array(trusts.expiry.length).map((_, row) =>
    Number(trusts.expiry[row] > 0 && trusts.truster[row] !== trusts.trustee[row]),
  );
  const trusted = indexPairs({
    ...range,
    owner: trusts.truster,
    key: trusts.trustee,
    counts: isTrust,
  });
  const expiring = trusted.rows.filter((row) => trusts.expiry[row] < Infinity);
  const held = indexPairs({
    ...range,
    owner: balances.holder,
    key: balances.token,
    counts: arePositive(balances.amount),
  });
  return {
    types,
    links,
    consents,
    trusts: trusted.index,
    trusters: groupOwners(trusted.index),
    expiry: pick(trusts.expiry, trusted.rows),
    expiring: {
      truster: pick(trusts.truster, expiring),
      trustee: pick(trusts.trustee, expiring),
      expiry: pick(trusts.expiry, expiring),
    },
    balances: held.index,
    amounts: pickAmounts(balances.amount, held.rows),
    day: pick(balances.day, held.rows),
    approvals: indexPairs({ ...range, owner: approvals.router, key: approvals.operator }).index,
  };
}

/** The snapshot's rows, and this thread's changes to them. */
export class Rows {
  block: Block;
  /** Expiry times. */
  readonly trusts: RowTable<number>;
  readonly balances: RowTable<DatedAmount>;
  readonly approvals: RowTable<true>;
  /** By router, the groups that name it. */
  readonly groupsByRouter = new Map<number, Set<number>>();
  readonly #columns: V2Columns;
  #types: Uint8Array;
  #links: Int32Array;
  #consents: Uint8Array;
  readonly #addedExpiries = new Map<number, number>();

  constructor(columns: V2Columns, block: Block) {
    const amounts = amountsOf(columns.amounts);
    this.block = block;
    this.trusts = new RowTable(columns.trusts, (row) => columns.expiry[row], columns.trusters);
    this.balances = new RowTable(columns.balances, (row) => ({
      amount: amounts.get(row),
      day: columns.day[row],
    }));
    this.approvals = new RowTable<true>(columns.approvals, () => true);
    this.#columns = columns;
    this.#types = columns.types.slice();
    this.#links = columns.links.slice();
    this.#consents = columns.consents.slice();
    this.#types.forEach((_, account) => this.#enlist(account));
  }

  typeOf(account: number): number {
    return account < this.#types.length ? this.#types[account] : UNREGISTERED;
  }

  routerOf(account: number): number {
    return this.typeOf(account) === GROUP ? this.#links[account] : NO_ROUTER;
  }

  /** The avatar behind a wrapper. Any other token is its own. */
  avatarOf(token: number): number {
    return this.typeOf(token) >= WRAPPER ? this.#links[token] : token;
  }

  consents(account: number): boolean {
    return account < this.#consents.length && this.#consents[account] === 1;
  }

  isRegisteredAs(account: number, type: number, link: number): boolean {
    return this.typeOf(account) === type && (type < GROUP || this.#links[account] === link);
  }

  register(account: number, type: number, link: number): void {
    const router = this.routerOf(account);
    const groups = this.groupsByRouter.get(router);
    if (groups?.delete(account) && groups.size === 0) this.groupsByRouter.delete(router);
    (this.#types = grown(this.#types, account + 1))[account] = type;
    (this.#links = grown(this.#links, account + 1))[account] = link;
    this.#enlist(account);
  }

  setConsent(account: number, consents: boolean): void {
    (this.#consents = grown(this.#consents, account + 1))[account] = Number(consents);
  }

  setTrust(truster: number, trustee: number, expiry: number): void {
    if (truster === trustee) return;
    this.trusts.set(truster, trustee, expiry || undefined);
    if (expiry > 0 && expiry < Infinity) this.#addedExpiries.set(pairKey(truster, trustee), expiry);
  }

  /** Visits at least the trusts that expire after one of the two times and not after the other. */
  forEachExpiryBetween(
    one: number,
    other: number,
    visit: (truster: number, trustee: number) => void,
  ): void {
    if (one === other) return;
    const { truster, trustee, expiry } = this.#columns.expiring;
    for (let row = 0; row < expiry.length; row++) {
      if (expiry[row] > one !== expiry[row] > other) visit(truster[row], trustee[row]);
    }
    for (const [key, time] of this.#addedExpiries)
      if (time > one !== time > other) visit(...pairOf(key));
  }

  toColumns(accountCount: number): Omit<V2Table, 'kind' | 'addresses' | 'hub'> {
    const everyone = new Int32Array(accountCount).map((_, account) => account);
    const ofType = (...types: number[]): Int32Array =>
      everyone.filter((account) => types.includes(this.typeOf(account)));
    const linksOf = (accounts: Int32Array): Int32Array =>
      accounts.map((account) => this.#links[account]);
    const [groups, wrappers] = [ofType(GROUP), ofType(WRAPPER, STATIC_WRAPPER)];
    const [trusts, balances] = [this.trusts.toRows(), this.balances.toRows()];
    const [routers, operators]: number[][] = [[], []];
    this.approvals.forEach((router, operator) => {
      routers.push(router);
      operators.push(operator);
    });
    return {
      block: this.block,
      humans: ofType(HUMAN),
      organizations: ofType(ORGANIZATION),
      consenting: everyone.filter((account) => this.consents(account)),
      groups: { address: groups, router: linksOf(groups) },
      wrappers: {
        address: wrappers,
        avatar: linksOf(wrappers),
        isStatic: Uint8Array.from(wrappers, (wrapper) =>
          Number(this.typeOf(wrapper) === STATIC_WRAPPER),
        ),
      },
      trusts: {
        truster: trusts.owner,
        trustee: trusts.key,
        expiry: extended(
          this.#columns.expiry,
          trusts.changed.map((expiry) => expiry ?? 0),
        ),
      },
      balances: {
        holder: balances.owner,
        token: balances.key,
        amount: extendedAmounts(
          this.#columns.amounts,
          balances.changed.map((row) => row?.amount ?? 0n),
        ),
        day: extended(
          this.#columns.day,
          balances.changed.map((row) => row?.day ?? 0),
        ),
      },
      approvals: { router: new Int32Array(routers), operator: new Int32Array(operators) },
    };
  }

  #enlist(account: number): void {
    const router = this.routerOf(account);
    if (router === NO_ROUTER) return;
    this.groupsByRouter.set(
      router,
      (this.groupsByRouter.get(router) ?? new Set<number>()).add(account),
    );
  }
}
