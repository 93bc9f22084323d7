// From the params of `update_edges` and `update_rows`, as `parseJson` gives them, to a change.
// Whatever is wrong with a row by itself is found here. `Graph.admit` holds it against the network.
import { PathfinderError } from '../../core/errors.js';
import { nearMissCheck } from '../../core/near-miss.js';
import { ServiceError } from '../../core/service-error.js';
import type { Block } from '../../models/shared/block.js';
import { type Change, countRows } from '../../models/change.js';
import type { Edge, EdgeChange } from '../../models/edges/schema.js';
import type { V1Change } from '../../models/v1/schema.js';
import type { V2Change } from '../../models/v2/schema.js';
import { NETWORK_NAMES } from '../../models/model.js';
import type { NetworkKind } from '../../models/types.js';
import { DAY_ZERO, MAX_BALANCE, MAX_TIMESTAMP, dayOf } from '../../models/v2/demurrage.js';
import { readRows } from '../../models/v2/read-rows.js';
import { BadValue, type Fields, type Reader, arrayOf, field, optional } from './params.js';
import { asAddress, asAmount, asFlag, asObject } from './params.js';
import { readParams, uint256Of, wholeBetween } from './params.js';
import { ROW_SYNONYMS, V2_ROW_KEYS, rowKeyCheck } from '../../formats/json/row-keys.js';

/** What the meaning of rows depends on. */
export interface UpdatedNetwork {
  readonly kind: NetworkKind;
  readonly block?: Block;
}

const KEYS = {
  v1: ['organizations', 'not_organizations', 'trusts', 'balances'],
  v2: [
    ...['block', 'timestamp', 'unregistered', 'not_consenting', 'humans', 'organizations'],
    ...['groups', 'consenting', 'wrappers', 'trusts', 'balances', 'approvals'],
  ],
};
const LIST_CHECKS = {
  v1: nearMissCheck(KEYS.v1, ROW_SYNONYMS),
  v2: nearMissCheck(KEYS.v2, ROW_SYNONYMS),
};
const checkEdgeList = nearMissCheck(['edges']);
const addresses = arrayOf(asAddress);
const asPercent = wholeBetween(0, 100);

/** Gives no change for an update that asks for nothing. `network` is missing on an empty server. */
export type UpdateReader = (
  params: unknown,
  network: UpdatedNetwork | undefined,
) => Change | undefined;

export const readEdgeUpdate: UpdateReader = (params, network) => {
  const change = edgeChangeOf(params);
  if (change.edges.length === 0) return undefined;
  if (network?.kind !== 'v2') return change;
  throw new PathfinderError(
    'INVALID_ARGUMENT',
    'A Circles v2 network has no edges to set: use update_rows',
  );
};

export const readRowUpdate: UpdateReader = (params, network) => {
  if (hasNoRows(params)) return undefined;
  if (!network) {
    throw new ServiceError(
      'NO_GRAPH',
      'no graph loaded: update_rows needs a v1 or v2 network, so call load_graph',
    );
  }
  const change = rowChangeOf(params, network);
  return countRows(change) > 0 || 'block' in change ? change : undefined;
};

/** By method. */
export const UPDATE_READERS: ReadonlyMap<string, UpdateReader> = new Map([
  ['update_edges', readEdgeUpdate],
  ['update_rows', readRowUpdate],
]);

/** The params may also be the bare list of edges. */
export function edgeChangeOf(params: unknown): EdgeChange {
  return readParams(Array.isArray(params) ? { edges: params } : params, (lists) => {
    checkEdgeList(lists);
    return { kind: 'edges', edges: field(lists, 'edges', arrayOf(asEdge)) };
  });
}

function asEdge(value: unknown): Edge {
  const row = asObject(value);
  const from = field(row, 'from', asAddress);
  const to = field(row, 'to', asAddress);
  const tokenOwner =
    optional(row, 'token_owner', asAddress) ??
    // As in a file: beside an owner, `token` is the token's contract.
    optional(row, 'tokenOwner', asAddress) ??
    optional(row, 'token', asAddress);
  const capacity = field(row, 'capacity', asAmount);
  if (tokenOwner === undefined) throw new BadValue('needs a token_owner');
  return { from, to, tokenOwner, capacity };
}

/** Whether the params of `update_rows` ask for nothing, whichever network they are for. */
function hasNoRows(params: unknown): boolean {
  if (typeof params !== 'object' || params === null) return false;
  const isEmpty = (value: unknown): boolean => Array.isArray(value) && value.length === 0;
  return Object.values(params).every((value) => value === null || isEmpty(value));
}

export function rowChangeOf(params: unknown, { kind, block }: UpdatedNetwork): V1Change | V2Change {
  if (kind === 'edges') {
    throw new PathfinderError(
      'INVALID_ARGUMENT',
      'update_rows needs a Circles v1 or v2 network, and an edge list has no trusts or balances: use update_edges',
    );
  }
  return readParams(params, (lists) => {
    checkLists(lists, kind);
    return kind === 'v1' ? v1ChangeOf(lists) : v2ChangeOf(lists, block?.timestamp ?? DAY_ZERO);
  });
}

/** A list that was dropped in silence would leave the network wrong for good. */
function checkLists(lists: Fields, hub: 'v1' | 'v2'): void {
  LIST_CHECKS[hub](lists);
  const unknown = Object.keys(lists).find((key) => {
    const value = lists[key] ?? [];
    if (KEYS[hub].includes(key)) return false;
    return Array.isArray(value) ? value.length > 0 : KEYS.v2.includes(key);
  });
  if (unknown === undefined) return;
  const name = JSON.stringify(unknown.slice(0, 64));
  const message = `${NETWORK_NAMES[hub]} takes no ${name}: use ${KEYS[hub].join(', ')}`;
  throw new PathfinderError('INVALID_ARGUMENT', message);
}

function v1ChangeOf(lists: Fields): V1Change {
  const rows = rowsReader(lists, 'v1');
  return {
    kind: 'v1',
    organizations: optional(lists, 'organizations', addresses),
    notOrganizations: optional(lists, 'not_organizations', addresses),
    trusts: rows('trusts', ['truster', 'token_owner', 'percent'], (row) => ({
      truster: field(row, 'truster', asAddress),
      tokenOwner: field(row, 'token_owner', asAddress),
      percent: field(row, 'percent', asPercent),
    })),
    balances: rows('balances', ['holder', 'token_owner', 'amount'], (row) => ({
      holder: field(row, 'holder', asAddress),
      tokenOwner: field(row, 'token_owner', asAddress),
      amount: field(row, 'amount', asAmount),
    })),
  };
}

function v2ChangeOf(lists: Fields, presentTime: number): V2Change {
  const rows = rowsReader(lists, 'v2');
  const number = optional(lists, 'block', wholeBetween(0, Number.MAX_SAFE_INTEGER));
  const timestamp = optional(lists, 'timestamp', wholeBetween(DAY_ZERO, MAX_TIMESTAMP));
  const asDay = wholeBetween(0, dayOf(timestamp ?? presentTime));
  const registrations = {
    humans: optional(lists, 'humans', addresses),
    organizations: optional(lists, 'organizations', addresses),
    groups: rows('groups', V2_ROW_KEYS.groups, (row) => ({
      address: field(row, 'address', asAddress),
      router: optional(row, 'router', asAddress),
    })),
    wrappers: rows('wrappers', V2_ROW_KEYS.wrappers, (row) => ({
      address: field(row, 'address', asAddress),
      avatar: field(row, 'avatar', asAddress),
      static: field(row, 'static', asFlag),
    })),
  };
  // The model's own check that no address is registered as two things.
  readRows(registrations, { number: 0, timestamp: presentTime });
  return {
    kind: 'v2',
    ...((number ?? timestamp) !== undefined && { block: { number, timestamp } }),
    ...registrations,
    unregistered: optional(lists, 'unregistered', addresses),
    consenting: optional(lists, 'consenting', addresses),
    notConsenting: optional(lists, 'not_consenting', addresses),
    trusts: rows('trusts', V2_ROW_KEYS.trusts, (row) => ({
      truster: field(row, 'truster', asAddress),
      trustee: field(row, 'trustee', asAddress),
      expiry: optional(row, 'expiry', asExpiry),
    })),
    balances: rows('balances', V2_ROW_KEYS.balances, (row) => ({
      holder: field(row, 'holder', asAddress),
      token: field(row, 'token', asAddress),
      amount: field(row, 'amount', asBalance),
      day: optional(row, 'day', asDay),
    })),
    approvals: rows('approvals', V2_ROW_KEYS.approvals, (row) => ({
      router: field(row, 'router', asAddress),
      operator: field(row, 'operator', asAddress),
      approved: optional(row, 'approved', asFlag),
    })),
  };
}

type RowsReader = <Row>(
  name: string,
  keys: readonly string[],
  read: (row: Fields) => Row,
) => Row[] | undefined;

function rowsReader(lists: Fields, hub: 'v1' | 'v2'): RowsReader {
  return (name, keys, read) => {
    const checkKeys = rowKeyCheck(name, keys);
    const readList = arrayOf((value, index) => {
      const row = asObject(value);
      checkKeys(row, index);
      try {
        return read(row);
      } catch (error) {
        // Most often it is a row of the other Hub.
        if (error instanceof BadValue && row[error.place.slice(1)] === undefined) {
          error.message = `is missing: on ${NETWORK_NAMES[hub]}, a row of ${name} is {${keys.join(', ')}}`;
        }
        throw error;
      }
    });
    return optional(lists, name, readList);
  };
}

/** Undefined is for ever, as is any time too late for a number to hold, such as 2^96 - 1. */
const asExpiry: Reader<number | undefined> = (value) => {
  const seconds = uint256Of(value);
  if (seconds === undefined) throw new BadValue('must be whole seconds since 1970');
  return seconds > Number.MAX_SAFE_INTEGER ? undefined : Number(seconds);
};

function asBalance(value: unknown): bigint {
  const amount = asAmount(value);
  if (amount <= MAX_BALANCE) return amount;
  throw new BadValue('must be at most 2^192 - 1 wei, which is all that the Hub can hold');
}
