import { PathfinderError } from '../core/errors.js';
import { nearMissCheck } from '../core/near-miss.js';
import { optionsOf } from '../core/options.js';
import { sourceOfBytes } from '../formats/io/byte-source.js';
import { type GraphFormat, readGraph } from '../formats/read-graph.js';
import { edgeTableOf } from '../models/edges/read-rows.js';
import type { Edge } from '../models/edges/schema.js';
import type { SafesRows } from '../models/v1/schema.js';
import { type V2Network, readV1Network, readV2Network } from './rows.js';
import { type LoadedGraph, trustGraphOf } from './trust-graph.js';

/** The options of `loadGraph`. */
export interface LoadOptions {
  /** Left out, the format is recognised by content. */
  readonly format?: GraphFormat;
}

const checkOptionKeys = nearMissCheck(['format']);

/**
 * A graph from the bytes of a file in any format, gzipped or not. It keeps no reference to them.
 *
 * @example
 * ```ts
 * import { loadGraph } from 'circles-pathfinder';
 *
 * const [alice, bob] = ['0x' + 'a'.repeat(40), '0x' + 'b'.repeat(40)];
 * const csv = `from,to,token_owner,capacity\n${alice},${bob},${alice},50`;
 * const graph = loadGraph(new TextEncoder().encode(csv));
 * console.log(graph.kind, graph.edgeCount); // edges 1
 * ```
 */
export function loadGraph(bytes: Uint8Array, options?: LoadOptions | null): LoadedGraph {
  if (!(bytes instanceof Uint8Array)) {
    throw new PathfinderError('INVALID_ARGUMENT', "bytes must be a Uint8Array of a file's content");
  }
  const given = optionsOf(options);
  checkOptionKeys(given);
  return trustGraphOf(readGraph(sourceOfBytes(bytes), given.format));
}

/**
 * A graph from a list of edges. Of duplicate rows the last counts. A row with a capacity of zero,
 * or from an account to itself, is no edge.
 *
 * @example
 * ```ts
 * import { graphFromEdges } from 'circles-pathfinder';
 *
 * const [alice, bob, carol] = [...'abc'].map((digit) => '0x' + digit.repeat(40));
 * const graph = graphFromEdges([
 *   { from: alice, to: bob, tokenOwner: alice, capacity: 9n },
 *   { from: bob, to: carol, tokenOwner: bob, capacity: 7n },
 * ]);
 * const transfer = graph.computeTransfer({ from: alice, to: carol });
 * console.log(transfer.maxFlowValue, transfer.transferSteps.length); // 7n 2
 * ```
 */
export function graphFromEdges(edges: Iterable<Edge>): LoadedGraph {
  return trustGraphOf(edgeTableOf(edges));
}

/**
 * A Circles v1 network from its trusts and balances. Of duplicate rows the last counts.
 *
 * @example
 * ```ts
 * import { graphFromSafes } from 'circles-pathfinder';
 *
 * const [alice, bob] = ['0x' + 'a'.repeat(40), '0x' + 'b'.repeat(40)];
 * const graph = graphFromSafes({
 *   trusts: [{ truster: bob, tokenOwner: alice, percent: 50 }],
 *   balances: [
 *     { holder: alice, tokenOwner: alice, amount: 100n },
 *     { holder: bob, tokenOwner: bob, amount: 60n },
 *   ],
 * });
 * console.log(graph.computeTransfer({ from: alice, to: bob }).maxFlowValue); // 30n
 * ```
 */
export function graphFromSafes(safes: SafesRows): LoadedGraph {
  return trustGraphOf(readV1Network(safes));
}

/**
 * A Circles v2 network from its rows. Of duplicate rows the last counts.
 *
 * @example
 * ```ts
 * import { graphFromV2 } from 'circles-pathfinder';
 *
 * const [alice, bob] = ['0x' + 'a'.repeat(40), '0x' + 'b'.repeat(40)];
 * const graph = graphFromV2({
 *   block: 45_000_000,
 *   timestamp: 1_771_200_000,
 *   humans: [alice, bob],
 *   trusts: [{ truster: bob, trustee: alice }],
 *   balances: [{ holder: alice, token: alice, amount: 44n }],
 * });
 * console.log(graph.computeTransfer({ from: alice, to: bob }).maxFlowValue); // 44n
 * ```
 */
export function graphFromV2(network: V2Network): LoadedGraph {
  return trustGraphOf(readV2Network(network));
}
