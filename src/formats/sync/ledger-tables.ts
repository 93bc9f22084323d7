// What the sheets of each Hub's ledger mean, and the network that they make.
import { ADDRESS_BYTES, parseAddress } from '../../core/address.js';
import { AddressList } from '../../core/address-list.js';
import type { V1Table } from '../../models/v1/table.js';
import { NO_ROUTER, type V2Table } from '../../models/v2/table.js';
import { AmountColumn } from '../../network/amount-column.js';
import { rowsWhere, sheetOf, type SavedLedger } from './saved-ledger.js';

/** A row about one address has it on both sides. */
export const SHEETS = {
  /** v1: (person, the token's contract), 1. */
  people: 'people',
  /** v1: 1. */
  organizations: 'organizations',
  /** v2: one of `AVATAR`. */
  avatars: 'avatars',
  /** v2: 1. */
  consenting: 'consenting',
  /** v2: (wrapper, avatar), one of `WRAPPER`. */
  wrappers: 'wrappers',
  /** v2: (router, operator), 1. */
  approvals: 'approvals',
  /** (truster, the token's owner). v1: the percentage. v2: the expiry, `FOR_EVER` at most. */
  trusts: 'trusts',
  /** (holder, the token's owner or a wrapper). v1: the amount. v2: see `datedAmount`. */
  balances: 'balances',
} as const;

export const AVATAR = { human: 1n, organization: 2n, group: 3n, baseGroup: 4n } as const;
export const WRAPPER = { demurraged: 1n, static: 2n } as const;
export const FOR_EVER = 2n ** 53n;

const DAY_BITS = 32n;

/** A v2 balance is one number, so that every sheet can be stored and undone alike. */
export function datedAmount(amount: bigint, day: number): bigint {
  return amount === 0n ? 0n : (amount << DAY_BITS) | BigInt(day);
}

export const amountIn = (dated: bigint): bigint => dated >> DAY_BITS;
export const dayIn = (dated: bigint): number => Number(BigInt.asUintN(Number(DAY_BITS), dated));

export function networkOf(saved: SavedLedger): V1Table | V2Table {
  return saved.source.hub === 'v1' ? v1Network(saved) : v2Network(saved);
}

function v1Network(saved: SavedLedger): V1Table {
  const accounts = new Accounts(saved.addresses);
  const people = new Set(sheetOf(saved, SHEETS.people).first);
  const allTrusts = sheetOf(saved, SHEETS.trusts);
  // Trust in an address with no token waits for its sign-up.
  const trusts = rowsWhere(allTrusts, (row) => people.has(allTrusts.second[row]));
  const balances = sheetOf(saved, SHEETS.balances);
  return {
    kind: 'v1',
    block: { number: saved.block.number, timestamp: saved.block.timestamp },
    organizations: accounts.of(sheetOf(saved, SHEETS.organizations).first),
    trusts: {
      truster: accounts.of(trusts.first),
      token: accounts.of(trusts.second),
      percent: Uint8Array.from(trusts.values, Number),
    },
    balances: {
      holder: accounts.of(balances.first),
      token: accounts.of(balances.second),
      amount: columnOf(balances.values),
    },
    addresses: accounts.addresses,
  };
}

function v2Network(saved: SavedLedger): V2Table {
  const accounts = new Accounts(saved.addresses);
  const avatars = sheetOf(saved, SHEETS.avatars);
  const ofKind = (kind: bigint): Int32Array =>
    accounts.of(avatars.first.filter((_, row) => avatars.values[row] === kind));
  const groups = rowsWhere(avatars, (row) => avatars.values[row] >= AVATAR.group);
  const routerOf = (kind: bigint): number =>
    kind === AVATAR.baseGroup ? accounts.add(saved.source.routerAddress as string) : NO_ROUTER;
  const wrappers = sheetOf(saved, SHEETS.wrappers);
  const trusts = sheetOf(saved, SHEETS.trusts);
  const balances = sheetOf(saved, SHEETS.balances);
  const approvals = sheetOf(saved, SHEETS.approvals);
  return {
    kind: 'v2',
    block: { number: saved.block.number, timestamp: saved.block.timestamp },
    hub: saved.source.hubAddress,
    humans: ofKind(AVATAR.human),
    organizations: ofKind(AVATAR.organization),
    consenting: accounts.of(sheetOf(saved, SHEETS.consenting).first),
    groups: {
      address: accounts.of(groups.first),
      router: Int32Array.from(groups.values, routerOf),
    },
    wrappers: {
      address: accounts.of(wrappers.first),
      avatar: accounts.of(wrappers.second),
      isStatic: Uint8Array.from(wrappers.values, (kind) => Number(kind === WRAPPER.static)),
    },
    trusts: {
      truster: accounts.of(trusts.first),
      trustee: accounts.of(trusts.second),
      expiry: Float64Array.from(trusts.values, (end) => (end < FOR_EVER ? Number(end) : Infinity)),
    },
    balances: {
      holder: accounts.of(balances.first),
      token: accounts.of(balances.second),
      amount: columnOf(balances.values.map(amountIn)),
      day: Int32Array.from(balances.values, dayIn),
    },
    approvals: { router: accounts.of(approvals.first), operator: accounts.of(approvals.second) },
    addresses: accounts.addresses,
  };
}

function columnOf(amounts: readonly bigint[]): AmountColumn {
  const column = AmountColumn.empty(amounts.length);
  for (const amount of amounts) column.push(amount);
  return column;
}

/** Numbers the addresses that the network's rows name. A ledger knows others too. */
class Accounts {
  readonly #all: Uint8Array;
  readonly #list = new AddressList();
  readonly #accountAt: Int32Array;

  constructor(all: Uint8Array) {
    this.#all = all;
    this.#accountAt = new Int32Array(all.length / ADDRESS_BYTES).fill(-1);
  }

  /** Read this last. */
  get addresses(): Uint8Array {
    return this.#list.bytes;
  }

  add(address: string): number {
    return this.#list.intern(parseAddress(address, 'the router'));
  }

  of(indices: Int32Array): Int32Array {
    return indices.map((index) => {
      if (this.#accountAt[index] >= 0) return this.#accountAt[index];
      const address = this.#all.subarray(index * ADDRESS_BYTES, (index + 1) * ADDRESS_BYTES);
      return (this.#accountAt[index] = this.#list.intern(address));
    });
  }
}
