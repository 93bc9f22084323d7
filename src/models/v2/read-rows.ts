// From v2 rows as callers write them to columns.
import { ADDRESS_BYTES, formatAddress, parseAddress } from '../../core/address.js';
import { PathfinderError } from '../../core/errors.js';
import { indexPairs, ownersOf } from '../../network/row-index.js';
import type { Block } from '../shared/block.js';
import type { V2Change, V2Rows } from './schema.js';
import { RowReader } from '../shared/row-reader.js';
import { MAX_TIMESTAMP, dayOf } from './demurrage.js';
import { forEachRegistration } from './rows.js';
import { NO_ROUTER, type V2Table } from './table.js';

const TYPE_NAMES = ['', 'a human', 'an organization', 'a group', 'a wrapper', 'a static wrapper'];

/** A change as columns. Its table has an approval for each one given, also if it is withdrawn. */
export interface ReadRows {
  readonly table: V2Table;
  readonly unregistered: Int32Array;
  readonly notConsenting: Int32Array;
  readonly isApproved: Uint8Array;
}

export function blockAfter(present: Block, { block }: V2Change): Block {
  return {
    number: block?.number ?? present.number,
    timestamp: block?.timestamp ?? present.timestamp,
  };
}

export function readRows(rows: V2Rows, block: Block): ReadRows {
  checkWhole(block.number, 'block', 0, Number.MAX_SAFE_INTEGER);
  checkWhole(block.timestamp, 'timestamp', 0, MAX_TIMESTAMP);
  const today = Math.max(0, dayOf(block.timestamp));
  const reader = new RowReader();
  const groups = reader.list(rows.groups ?? [], 'groups');
  const wrappers = reader.list(rows.wrappers ?? [], 'wrappers');
  const trusts = reader.list(rows.trusts ?? [], 'trusts');
  const balances = reader.list(rows.balances ?? [], 'balances');
  const approvals = reader.list(rows.approvals ?? [], 'approvals');
  const columns = {
    humans: reader.accounts(rows.humans, 'humans'),
    organizations: reader.accounts(rows.organizations, 'organizations'),
    consenting: reader.accounts(rows.consenting, 'consenting'),
    groups: { address: groups.accounts('address'), router: groups.accounts('router', NO_ROUTER) },
    wrappers: {
      address: wrappers.accounts('address'),
      avatar: wrappers.accounts('avatar'),
      isStatic: wrappers.flags('static'),
    },
    trusts: {
      truster: trusts.accounts('truster'),
      trustee: trusts.accounts('trustee'),
      expiry: Float64Array.from(trusts.integers('expiry', Infinity, Infinity), (expiry) =>
        expiry > Number.MAX_SAFE_INTEGER ? Infinity : expiry,
      ),
    },
    balances: {
      holder: balances.accounts('holder'),
      token: balances.accounts('token'),
      amount: balances.amounts('amount', 192),
      day: new Int32Array(balances.integers('day', today, today)),
    },
    approvals: { router: approvals.accounts('router'), operator: approvals.accounts('operator') },
  };
  const unregistered = reader.accounts(rows.unregistered, 'unregistered');
  const notConsenting = reader.accounts(rows.notConsenting, 'notConsenting');
  const table: V2Table = { kind: 'v2', addresses: reader.addresses, block, ...columns };
  checkTypes(table);
  return { table, unregistered, notConsenting, isApproved: approvals.flags('approved', true) };
}

/** A whole network, in which a withdrawn approval is simply no row. */
export function v2TableOf(rows: V2Rows, block: Block, hub?: string): V2Table {
  const { table, isApproved } = readRows(rows, block);
  const { router, operator } = table.approvals;
  const range = table.addresses.length / ADDRESS_BYTES;
  const { index } = indexPairs({
    owner: router,
    ownerCount: range,
    key: operator,
    keyCount: range,
    counts: isApproved,
  });
  return {
    ...table,
    hub: (hub ?? null) === null ? undefined : formatAddress(parseAddress(hub, 'hub')),
    approvals: { router: ownersOf(index), operator: index.key },
  };
}

export function checkWhole(value: number, name: string, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const message = `${name} must be a whole number from ${least} to ${most}`;
  throw new PathfinderError('INVALID_ARGUMENT', message);
}

function checkTypes(table: V2Table): void {
  const types = new Map<number, number>();
  forEachRegistration(table, (account, type) => {
    const other = types.get(account) ?? type;
    types.set(account, type);
    if (other === type) return;
    const address = formatAddress(table.addresses, account);
    const message = `${address} cannot be both ${TYPE_NAMES[other]} and ${TYPE_NAMES[type]}`;
    throw new PathfinderError('INVALID_ARGUMENT', message);
  });
}
