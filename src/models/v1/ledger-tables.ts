// The tables in which a ledger keeps Hub v1, and the ways between them and a network's rows.
import { amountColumnOf, UsedAddresses } from '../ledger/network-columns.js';
import type { Edit, SavedLedger } from '../ledger/saved-ledger.js';
import type { FillTable, RowKey, TableReader } from '../ledger/tables.js';
import { BALANCES, columnsOf, rowsWhere, TRUSTS } from '../ledger/tables.js';
import type { Block } from '../shared/block.js';
import type { Balance, Trust, V1Change } from './schema.js';
import type { V1Table } from './table.js';

/** The names are stored in files. */
export const V1_TABLES = {
  /** (person, the token's contract): 1. */
  people: 'people',
  /** 1. */
  organizations: 'organizations',
  /** (truster, the token's owner): the percentage. */
  trusts: TRUSTS,
  /** (holder, the token's owner): the amount. */
  balances: BALANCES,
} as const;

export function v1Network(saved: SavedLedger): V1Table {
  const accounts = new UsedAddresses(saved.addresses);
  const people = new Set(columnsOf(saved, V1_TABLES.people).first);
  const allTrusts = columnsOf(saved, V1_TABLES.trusts);
  // Trust in an address with no token waits for its sign-up.
  const trusts = rowsWhere(allTrusts, (row) => people.has(allTrusts.second[row]));
  const balances = columnsOf(saved, V1_TABLES.balances);
  return {
    kind: 'v1',
    block: { number: saved.block.number, timestamp: saved.block.timestamp },
    organizations: accounts.of(columnsOf(saved, V1_TABLES.organizations).first),
    trusts: {
      truster: accounts.of(trusts.first),
      token: accounts.of(trusts.second),
      percent: Uint8Array.from(trusts.values, Number),
    },
    balances: {
      holder: accounts.of(balances.first),
      token: accounts.of(balances.second),
      amount: amountColumnOf(balances.values),
    },
    addresses: accounts.addresses,
  };
}

/** All but the people, since a network does not name their tokens' contracts. */
export function fillV1Tables({ organizations, trusts, balances }: V1Table, fill: FillTable): void {
  fill(V1_TABLES.organizations, [organizations], () => 1n);
  fill(V1_TABLES.trusts, [trusts.truster, trusts.token], (row) => BigInt(trusts.percent[row]));
  fill(V1_TABLES.balances, [balances.holder, balances.token], (row) => balances.amount.get(row));
}

export function v1Change(tables: TableReader, edits: readonly Edit[], block: Block): V1Change {
  const { people, organizations, trusts, balances } = V1_TABLES;
  const edited = (name: string): Edit[] => edits.filter(({ table }) => table === name);
  const isPerson = (address: string): boolean => !!tables.partnerOf(people, 'first', address);
  const isOrganization = (address: string): boolean => tables.get(organizations, address) > 0n;
  const trustOf = ({ first, second }: RowKey): Trust => ({
    truster: first,
    tokenOwner: second,
    percent: isPerson(second) ? Number(tables.get(trusts, first, second)) : 0,
  });
  const balanceOf = ({ first, second }: RowKey): Balance => ({
    holder: first,
    tokenOwner: second,
    amount: tables.get(balances, first, second),
  });
  // Trust in an address begins to count with its sign-up, and ends if a reorg takes that back.
  const changedPeople = edited(people).map(({ first }) => first);
  const counts = ({ second }: Edit): boolean => isPerson(second) || changedPeople.includes(second);
  const affected =
    changedPeople.length > 0 ? [...tables.rows(trusts, { seconds: changedPeople })] : [];
  const signedUp = edited(organizations).map(({ first }) => first);
  return {
    kind: 'v1',
    block,
    organizations: signedUp.filter(isOrganization),
    notOrganizations: signedUp.filter((address) => !isOrganization(address)),
    trusts: [...edited(trusts).filter(counts), ...affected].map(trustOf),
    balances: edited(balances).map(balanceOf),
  };
}
