// What changes a loaded network. Values are absolute, a later row overrides an earlier one, and a
// change is applied whole or not at all. So a change can be repeated, and a reorg is a change too.
import type { Network } from '../network/network.js';
import { checkNodeCount } from '../network/nodes.js';
import type { EdgeChange } from './edges/schema.js';
import type { V1Change } from './v1/schema.js';
import type { V2Change } from './v2/schema.js';

/** A change that does not suit the loaded network is refused with `INVALID_ARGUMENT`. */
export type Change = EdgeChange | V1Change | V2Change;

/** The length of all the change's lists together. */
export function countRows(change: Change): number {
  const lists = Object.values(change).filter((value) => Array.isArray(value));
  return lists.reduce((rows, list) => rows + list.length, 0);
}

/** No model has more nodes than this for an account and the rows that bring it in. */
const MOST_NODES_PER_ROW = 12;

/** Throws if the network has no room for the change. It reads no row. */
export function checkRoomFor(change: Change, network: Network): void {
  checkNodeCount(network.nodeCount + MOST_NODES_PER_ROW * countRows(change));
}
