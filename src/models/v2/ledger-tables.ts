// The tables in which a ledger keeps Hub v2, and the ways between them and a network's rows.
import { amountColumnOf, UsedAddresses } from '../ledger/network-columns.js';
import type { Edit, SavedLedger } from '../ledger/saved-ledger.js';
import type { FillTable, Row, TableReader } from '../ledger/tables.js';
import { BALANCES, columnsOf, rowsWhere, TRUSTS } from '../ledger/tables.js';
import type { Block } from '../shared/block.js';
import { NO_ROUTER, type V2Change } from './schema.js';
import type { V2Table } from './table.js';

/** The names are stored in files. */
export const V2_TABLES = {
  /** One of `AVATAR`. */
  avatars: 'avatars',
  /** 1. */
  consenting: 'consenting',
  /** (wrapper, avatar): one of `WRAPPER_TYPE`. */
  wrappers: 'wrappers',
  /** (router, operator): 1. */
  approvals: 'approvals',
  /** (truster, trustee): the expiry, `FOR_EVER` at most. */
  trusts: TRUSTS,
  /** (holder, an avatar or a wrapper): see `datedAmount`. */
  balances: BALANCES,
} as const;

export const AVATAR = { human: 1n, organization: 2n, group: 3n, baseGroup: 4n } as const;
export const WRAPPER_TYPE = { demurraged: 1n, static: 2n } as const;
export const FOR_EVER = 2n ** 53n;

const DAY_BITS = 32n;

/** A v2 balance is one number, so that every table can be stored and undone alike. */
export function datedAmount(amount: bigint, day: number): bigint {
  return amount === 0n ? 0n : (amount << DAY_BITS) | BigInt(day);
}

export const amountIn = (dated: bigint): bigint => dated >> DAY_BITS;
export const dayIn = (dated: bigint): number => Number(BigInt.asUintN(Number(DAY_BITS), dated));

export function v2Network(saved: SavedLedger): V2Table {
  const accounts = new UsedAddresses(saved.addresses);
  const avatars = columnsOf(saved, V2_TABLES.avatars);
  const ofKind = (kind: bigint): Int32Array =>
    accounts.of(avatars.first.filter((_, row) => avatars.values[row] === kind));
  const groups = rowsWhere(avatars, (row) => avatars.values[row] >= AVATAR.group);
  const routerOf = (kind: bigint): number =>
    kind === AVATAR.baseGroup ? accounts.add(saved.source.routerAddress as string) : NO_ROUTER;
  const wrappers = columnsOf(saved, V2_TABLES.wrappers);
  const trusts = columnsOf(saved, V2_TABLES.trusts);
  const balances = columnsOf(saved, V2_TABLES.balances);
  const approvals = columnsOf(saved, V2_TABLES.approvals);
  return {
    kind: 'v2',
    block: { number: saved.block.number, timestamp: saved.block.timestamp },
    hub: saved.source.hubAddress,
    humans: ofKind(AVATAR.human),
    organizations: ofKind(AVATAR.organization),
    consenting: accounts.of(columnsOf(saved, V2_TABLES.consenting).first),
    groups: {
      address: accounts.of(groups.first),
      router: Int32Array.from(groups.values, routerOf),
    },
    wrappers: {
      address: accounts.of(wrappers.first),
      avatar: accounts.of(wrappers.second),
      isStatic: Uint8Array.from(wrappers.values, (kind) => Number(kind === WRAPPER_TYPE.static)),
    },
    trusts: {
      truster: accounts.of(trusts.first),
      trustee: accounts.of(trusts.second),
      expiry: Float64Array.from(trusts.values, (end) => (end < FOR_EVER ? Number(end) : Infinity)),
    },
    balances: {
      holder: accounts.of(balances.first),
      token: accounts.of(balances.second),
      amount: amountColumnOf(balances.values.map(amountIn)),
      day: Int32Array.from(balances.values, dayIn),
    },
    approvals: { router: accounts.of(approvals.first), operator: accounts.of(approvals.second) },
    addresses: accounts.addresses,
  };
}

/** A ledger knows one router, that of the base groups. */
export function fillV2Tables(
  network: V2Table,
  fill: FillTable,
  isBaseRouter: (account: number) => boolean,
): void {
  const { humans, organizations, consenting, groups, wrappers, trusts, balances, approvals } =
    network;
  fill(V2_TABLES.avatars, [humans], () => AVATAR.human);
  fill(V2_TABLES.avatars, [organizations], () => AVATAR.organization);
  fill(V2_TABLES.avatars, [groups.address], (row) =>
    isBaseRouter(groups.router[row]) ? AVATAR.baseGroup : AVATAR.group,
  );
  fill(V2_TABLES.consenting, [consenting], () => 1n);
  fill(V2_TABLES.wrappers, [wrappers.address, wrappers.avatar], (row) =>
    wrappers.isStatic[row] ? WRAPPER_TYPE.static : WRAPPER_TYPE.demurraged,
  );
  fill(V2_TABLES.trusts, [trusts.truster, trusts.trustee], (row) =>
    trusts.expiry[row] === Infinity ? FOR_EVER : BigInt(trusts.expiry[row]),
  );
  fill(V2_TABLES.approvals, [approvals.router, approvals.operator], (row) =>
    BigInt(isBaseRouter(approvals.router[row])),
  );
  fill(V2_TABLES.balances, [balances.holder, balances.token], (row) =>
    datedAmount(balances.amount.get(row), balances.day[row]),
  );
}

/** `router` is that of the base groups. */
export function v2Change(
  tables: TableReader,
  edits: readonly Edit[],
  block: Block,
  router: string | undefined,
): V2Change {
  const { avatars, consenting, wrappers, approvals, trusts, balances } = V2_TABLES;
  const edited = (name: string): (Edit & Row)[] =>
    edits
      .filter(({ table }) => table === name)
      .map((edit) => ({ ...edit, value: tables.get(name, edit.first, edit.second) }));
  const [avatarRows, wrapperRows, consentRows] = [avatars, wrappers, consenting].map(edited);
  const holding = (rows: Row[], wanted: bigint): string[] =>
    rows.filter(({ value }) => value === wanted).map(({ first }) => first);
  return {
    kind: 'v2',
    block,
    // After a reorg an address may have registered as something else.
    unregistered: [...avatarRows, ...wrapperRows].filter(({ old }) => old).map((row) => row.first),
    notConsenting: holding(consentRows, 0n),
    consenting: holding(consentRows, 1n),
    humans: holding(avatarRows, AVATAR.human),
    organizations: holding(avatarRows, AVATAR.organization),
    groups: [
      ...holding(avatarRows, AVATAR.group).map((address) => ({ address })),
      ...holding(avatarRows, AVATAR.baseGroup).map((address) => ({ address, router })),
    ],
    wrappers: wrapperRows
      .filter(({ value }) => value > 0n)
      .map((row) => ({
        address: row.first,
        avatar: row.second,
        static: row.value === WRAPPER_TYPE.static,
      })),
    trusts: edited(trusts).map(({ first, second, value }) => ({
      truster: first,
      trustee: second,
      expiry: value < FOR_EVER ? Number(value) : undefined,
    })),
    balances: edited(balances).map(({ first, second, value }) => ({
      holder: first,
      token: second,
      amount: amountIn(value),
      day: dayIn(value),
    })),
    approvals: edited(approvals).map(({ first, second, value }) => ({
      router: first,
      operator: second,
      approved: value > 0n,
    })),
  };
}
