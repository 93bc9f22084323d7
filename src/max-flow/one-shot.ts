// The calls that prepare a network for a single use.
import { checkLimit, checkPairs, checkTerminals } from './check.js';
import { prepareNetwork } from './prepare-network.js';
import { type AnyOptions, Questions } from './questions.js';
import type {
  CapacityOptions,
  Cut,
  CutLimit,
  Edge,
  Flow,
  FlowValue,
  Graph,
  NoValue,
  NotConnected,
  PairCuts,
  Terminals,
} from './types.js';

/**
 * A maximum flow from the source to the sink. It has no cycles. If no path joins the two,
 * `feasible` is false and there is no `value`.
 *
 * @example
 * ```ts
 * import { maxFlow } from 'circles-pathfinder/max-flow';
 *
 * const edges = [
 *   { from: 1, to: 2, data: 5 },
 *   { from: 2, to: 3, data: 3 },
 * ];
 * const result = maxFlow({ nodeCount: 3, edges }, { source: 1, sink: 3 });
 * console.log(result.value); // 3n
 * if (result.feasible) console.log(result.flowEdges.map(({ flow }) => flow)); // [ 3n, 3n ]
 * ```
 */
export function maxFlow<E extends Edge>(
  graph: Graph<E>,
  options: Terminals & CapacityOptions<E>,
): Flow<E> | (NotConnected & NoValue) {
  return prepareNetwork(graph, options).maxFlow(options);
}

/**
 * The value of a maximum flow, without the work of listing its edges.
 *
 * @example
 * ```ts
 * import { maxFlowValue } from 'circles-pathfinder/max-flow';
 *
 * const edges = [
 *   { from: 1, to: 2, data: 10n ** 30n },
 *   { from: 2, to: 3, data: 3 },
 * ];
 * console.log(maxFlowValue({ nodeCount: 3, edges }, { source: 1, sink: 3 }).value); // 3n
 * ```
 */
export function maxFlowValue<E extends Edge>(
  graph: Graph<E>,
  options: Terminals & CapacityOptions<E>,
): FlowValue | (NotConnected & NoValue) {
  return prepareNetwork(graph, options).maxFlowValue(options);
}

/**
 * The minimum cut with the smallest source side: the bottleneck nearest to the source.
 *
 * @example
 * ```ts
 * import { minCut } from 'circles-pathfinder/max-flow';
 *
 * const edges = [
 *   { from: 1, to: 2, data: 5 },
 *   { from: 2, to: 3, data: 3 },
 * ];
 * const cut = minCut({ nodeCount: 3, edges }, { source: 1, sink: 3 });
 * console.log(cut.value, cut.cutEdges); // 3n [ { from: 2, to: 3, data: 3 } ]
 * ```
 */
export function minCut<E extends Edge>(
  graph: Graph<E>,
  options: Terminals & CapacityOptions<E>,
): Cut<E> {
  return prepareNetwork(graph, options).minCut(options);
}

/**
 * Every minimum cut, each set of edges once, starting with that of `minCut`. There can be
 * exponentially many, so each is worked out only when it is asked for, in linear time.
 *
 * @example
 * ```ts
 * import { allMinCuts } from 'circles-pathfinder/max-flow';
 *
 * const edges = [
 *   { from: 1, to: 2, data: 5 },
 *   { from: 2, to: 3, data: 5 },
 * ];
 * const cuts = allMinCuts({ nodeCount: 3, edges }, { source: 1, sink: 3 });
 * console.log(Array.from(cuts, (cut) => cut.sourceSide)); // [ [ 1 ], [ 1, 2 ] ]
 * ```
 */
export function allMinCuts<E extends Edge>(
  graph: Graph<E>,
  options: Terminals & CapacityOptions<E> & CutLimit,
): IterableIterator<Cut<E>> {
  return prepareNetwork(graph, options).allMinCuts(options);
}

/**
 * `allMinCuts` for each of the pairs, in their order, on a graph that is prepared once.
 *
 * @example
 * ```ts
 * import { allMinCutsForPairs } from 'circles-pathfinder/max-flow';
 *
 * const edges = [1, 2].map((from) => ({ from, to: from + 1, data: 5 }));
 * const pairs = [2, 3].map((sink) => ({ source: 1, sink }));
 * const results = allMinCutsForPairs({ nodeCount: 3, edges }, { pairs });
 * console.log(results.map(({ cuts }) => [...cuts].length)); // [ 1, 2 ]
 * ```
 */
export function allMinCutsForPairs<E extends Edge>(
  graph: Graph<E>,
  options: { readonly pairs: readonly Terminals[] } & CapacityOptions<E> & CutLimit,
): PairCuts<E>[] {
  const questions = new Questions(graph, options ?? {});
  checkPairs(options);
  const limit = checkLimit(options);
  return Array.from(options.pairs, (pair: Terminals & AnyOptions<E>, index) => {
    const owner = `pairs[${index}]`;
    const terminals = checkTerminals(pair, graph.nodeCount, owner);
    const ownLimit = checkLimit({ limit: pair.limit ?? limit }, `${owner}.`);
    return { ...terminals, cuts: questions.allMinCuts(pair, Math.min(limit, ownLimit), owner) };
  });
}
