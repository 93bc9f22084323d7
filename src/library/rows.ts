// Rows as callers of the library write them.
import { PathfinderError } from '../core/errors.js';
import { nearMissCheck } from '../core/near-miss.js';
import { ROW_SYNONYMS, V2_ROW_KEYS, rowKeyCheck } from '../formats/json/row-keys.js';
import type { Change } from '../models/change.js';
import type { V1Rows } from '../models/v1/schema.js';
import type { V2Rows } from '../models/v2/schema.js';
import { listOf } from '../models/shared/row-reader.js';
import type { NetworkKind } from '../models/types.js';
import { admitTable } from '../models/v2/admit.js';
import { v2TableOf } from '../models/v2/read-rows.js';
import type { V2Table } from '../models/v2/table.js';

/** Changes to a Circles v2 network. */
export interface V2Update extends V2Rows {
  /** The block that the network now describes. Left out, it stays. */
  readonly block?: number;
  /** That block's time in seconds since 1970, which sets demurrage and ends trusts. */
  readonly timestamp?: number;
}

/** A whole Circles v2 network, with the same lists as its file. */
export interface V2Network extends Omit<V2Rows, 'unregistered' | 'notConsenting'> {
  readonly block: number;
  /** Seconds since 1970. Payments are found as of this time, never the clock's. */
  readonly timestamp: number;
  /** The Hub's address, where it is not the one on Gnosis. */
  readonly hub?: string;
}

const LISTS = {
  v1: ['organizations', 'notOrganizations', 'trusts', 'balances'] satisfies (keyof V1Rows)[],
  v2: [
    ...(['unregistered', 'notConsenting', 'humans', 'organizations', 'groups'] as const),
    ...(['consenting', 'wrappers', 'trusts', 'balances', 'approvals'] as const),
  ] satisfies (keyof V2Rows)[],
};
const KEYS: Record<'v1' | 'v2', readonly string[]> = {
  v1: LISTS.v1,
  v2: [...LISTS.v2, 'block', 'timestamp'],
};
const KEY_CHECKS = {
  v1: nearMissCheck(KEYS.v1, ROW_SYNONYMS),
  v2: nearMissCheck(KEYS.v2, ROW_SYNONYMS),
};
const checkHubKey = nearMissCheck(['hub'], { hub: ['hubAddress'] });

export function checkListKeys(rows: object, hub: 'v1' | 'v2'): void {
  if (typeof rows !== 'object' || rows === null) {
    throw new PathfinderError(
      'INVALID_ARGUMENT',
      'the rows must be an object with lists such as trusts',
    );
  }
  KEY_CHECKS[hub](rows);
}

export function tableOf(network: V2Network): V2Table {
  checkListKeys(network, 'v2');
  checkHubKey(network);
  const { block, timestamp, hub } = network;
  const table = v2TableOf(listsOf(network, 'v2'), { number: block, timestamp }, hub);
  admitTable(table);
  return table;
}

/** Rows are taken for the network's own Hub, unless they have a key that only the other one has. */
export function changeOf(rows: V1Rows | V2Update, kind: NetworkKind): Change {
  const [own, other] = kind === 'v2' ? (['v2', 'v1'] as const) : (['v1', 'v2'] as const);
  checkListKeys(rows, own);
  if (hasItems(rows) || hasItems(Reflect.get(rows, 'edges'))) {
    const message =
      'updateRows takes an object with lists such as trusts: for edges, use updateEdges';
    throw new PathfinderError('INVALID_ARGUMENT', message);
  }
  const isOthers = KEYS[other].some((key) => isGiven(rows, key) && !KEYS[own].includes(key));
  const hub = isOthers ? other : own;
  const lists = listsOf(rows, hub);
  if (hub === 'v1') return { kind: 'v1', ...lists };
  const { block, timestamp } = rows as V2Update;
  return { kind: 'v2', ...lists, block: { number: block, timestamp } };
}

function hasItems(value: unknown): boolean {
  return Array.isArray(value) && value.length > 0;
}

/** Null is the same as leaving a key out, as it is in a file. */
function isGiven(rows: object, key: string): boolean {
  return (Reflect.get(rows, key) ?? null) !== null;
}

/** The lists that are given, as arrays. Every length is checked before any row. */
function listsOf(rows: object, hub: 'v1' | 'v2'): Record<string, readonly never[]> {
  const lists = Object.fromEntries(
    LISTS[hub]
      .filter((key) => isGiven(rows, key))
      .map((key) => [key, listOf(Reflect.get(rows, key) as Iterable<never>, key)]),
  );
  // On v1 every key of a row is required, so a misspelt one shows as missing.
  if (hub === 'v2') checkV2RowKeys(lists);
  return lists;
}

function checkV2RowKeys(lists: Record<string, readonly unknown[] | undefined>): void {
  for (const [name, keys] of Object.entries(V2_ROW_KEYS)) {
    const check = rowKeyCheck(name, keys);
    for (const [index, row] of lists[name]?.entries() ?? []) {
      // Reading the rows refuses that one.
      if (typeof row !== 'object' || row === null) return;
      check(row, index);
    }
  }
}
