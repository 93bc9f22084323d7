import type { Amounts } from '../flow/amounts.js';
import { maxBoundedFlow } from '../flow/lower-bounds.js';
import { checkTerminals } from './check.js';
import { IndexedGraph } from './indexed-graph.js';
import type {
  BoundsUnmet,
  Edge,
  Flow,
  Graph,
  LowerBoundOptions,
  NoValue,
  NotConnected,
  Terminals,
} from './types.js';

/**
 * A maximum flow in which every edge carries at least its lower bound, or a proof that there is none.
 * The value is negative where the bounds force more into the source than can leave it.
 *
 * @example
 * ```ts
 * import { maxFlowWithLowerBounds } from 'circles-pathfinder/max-flow';
 *
 * const edges = [
 *   { from: 1, to: 2, data: { least: 2, most: 5 } },
 *   { from: 2, to: 3, data: { least: 0, most: 3 } },
 * ];
 * const result = maxFlowWithLowerBounds(
 *   { nodeCount: 3, edges },
 *   { source: 1, sink: 3, lowerBound: 'least', capacity: 'most' },
 * );
 * console.log(result.value); // 3n
 * ```
 */
export function maxFlowWithLowerBounds<E extends Edge>(
  graph: Graph<E>,
  options: Terminals & LowerBoundOptions<E>,
): Flow<E> | (BoundsUnmet & NoValue) | (NotConnected & NoValue) {
  const indexed = new IndexedGraph(graph, options);
  const terminals = checkTerminals(options, indexed.nodeCount);
  return solveWithLowerBounds(indexed, terminals, indexed.lowerBounds(options.lowerBound));
}

export function solveWithLowerBounds<E extends Edge>(
  indexed: IndexedGraph<E>,
  terminals: Terminals,
  lowerBound: Amounts,
): Flow<E> | BoundsUnmet | NotConnected {
  const { edges, numbered } = indexed;
  const { arcs, numbering } = numbered;
  const [source, sink] = numbering.endsOf(terminals);
  const result = maxBoundedFlow(arcs, lowerBound, source, sink);
  const sumAcross = (amounts: Amounts, nodes: Set<number>, way: 'in' | 'out'): bigint => {
    const [inner, outer] = way === 'in' ? [arcs.head, arcs.tail] : [arcs.tail, arcs.head];
    let sum = 0n;
    for (let arc = 0; arc < amounts.length; arc++) {
      if (nodes.has(inner[arc]) && !nodes.has(outer[arc])) sum += amounts[arc];
    }
    return sum;
  };
  if (!result.feasible) {
    const overfull = new Set(result.overfull);
    return {
      feasible: false,
      reason: 'bounds-unmet',
      nodes: numbering.nodesOf(result.overfull, terminals),
      mustEnter: sumAcross(lowerBound, overfull, 'in'),
      canLeave: sumAcross(arcs.capacity, overfull, 'out'),
    };
  }

  const start = new Set([source]);
  const value = sumAcross(result.flow, start, 'out') - sumAcross(result.flow, start, 'in');
  if (value === 0n && !numbered.connects(terminals)) {
    return { feasible: false, reason: 'not-connected' };
  }
  const everyEdge = result.flow.map((flow, arc) => ({ flow, edge: edges[arc] }));
  return indexed.flowOf(
    value,
    everyEdge.filter(({ flow }) => flow > 0n),
  );
}
