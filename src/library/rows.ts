// Rows as callers of the library write them. Their keys are checked here, and their values by the model.
import { PathfinderError } from '../core/errors.js';
import { nearMissCheck } from '../core/near-miss.js';
import type { Change } from '../models/change.js';
import { checkRowKeys, keyCheck } from '../models/shared/row-keys.js';
import { listsOf } from '../models/shared/row-reader.js';
import type { List } from '../models/shared/schema.js';
import type { NetworkKind } from '../models/types.js';
import { v1TableOf } from '../models/v1/read-rows.js';
import { type SafesRows, type V1Rows, V1_SCHEMA } from '../models/v1/schema.js';
import type { V1Table } from '../models/v1/table.js';
import { admitTable } from '../models/v2/admit.js';
import { v2TableOf } from '../models/v2/read-rows.js';
import { type V2Rows, V2_HEADER, V2_SCHEMA } from '../models/v2/schema.js';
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

const KEYS = { v1: V1_SCHEMA, v2: { ...V2_SCHEMA, ...V2_HEADER } };
const KEY_CHECKS = { v1: keyCheck(KEYS.v1), v2: keyCheck(KEYS.v2) };
const checkHubKey = nearMissCheck(['hub'], { hub: ['hubAddress'] });

export function readV1Network(network: SafesRows): V1Table {
  checkListKeys(network, 'v1');
  return v1TableOf(network);
}

export function readV2Network(network: V2Network): V2Table {
  checkListKeys(network, 'v2');
  checkHubKey(network);
  const { block, timestamp, hub } = network;
  const table = v2TableOf(v2ListsOf(network), { number: block, timestamp }, hub);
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
  const isOthers = Object.keys(KEYS[other]).some(
    (key) => isGiven(rows, key) && !(key in KEYS[own]),
  );
  // On v1 every key of a row is required, so a misspelt one shows as missing.
  if ((isOthers ? other : own) === 'v1') return { kind: 'v1', ...listsOf(V1_SCHEMA, rows) };
  const { block, timestamp } = rows as V2Update;
  return { kind: 'v2', ...v2ListsOf(rows), block: { number: block, timestamp } };
}

function checkListKeys(rows: object, hub: 'v1' | 'v2'): void {
  if (typeof rows !== 'object' || rows === null) {
    throw new PathfinderError(
      'INVALID_ARGUMENT',
      'the rows must be an object with lists such as trusts',
    );
  }
  KEY_CHECKS[hub](rows);
}

function hasItems(value: unknown): boolean {
  return Array.isArray(value) && value.length > 0;
}

/** Null is the same as leaving a key out, as it is in a file. */
function isGiven(rows: object, key: string): boolean {
  return (Reflect.get(rows, key) ?? null) !== null;
}

function v2ListsOf(given: object): V2Rows {
  const lists = listsOf(V2_SCHEMA, given);
  for (const [name, { fields }] of Object.entries<List>(V2_SCHEMA)) {
    if (fields && name in lists) checkRowKeys(name, fields, lists[name]);
  }
  return lists;
}
