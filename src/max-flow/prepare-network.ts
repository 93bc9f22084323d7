import { checkLimit, checkObject } from './check.js';
import { type AnyOptions, Questions } from './questions.js';
import type { CapacityOptions, Edge, Graph, PreparedNetwork } from './types.js';

/**
 * Checks and indexes a graph once, to answer many sources and sinks. Later changes to the graph do
 * not reach the network.
 *
 * @example
 * ```ts
 * import { prepareNetwork } from 'circles-pathfinder/max-flow';
 *
 * const edges = [
 *   { from: 1, to: 2, data: 5 },
 *   { from: 2, to: 3, data: 3 },
 * ];
 * const network = prepareNetwork({ nodeCount: 3, edges });
 * console.log(network.maxFlowValue({ source: 1, sink: 2 }).value); // 5n
 * console.log(network.maxFlowValue({ source: 1, sink: 3 }).value); // 3n
 * ```
 */
export function prepareNetwork<E extends Edge>(
  graph: Graph<E>,
  options?: CapacityOptions<E> | null,
): PreparedNetwork<E> {
  const given: AnyOptions<E> = options ?? {};
  const questions = new Questions(graph, given);
  const usual = { limit: given.limit ?? undefined };
  return {
    maxFlow: (question) => questions.maxFlow(question),
    maxFlowValue: (question) => questions.maxFlowValue(question),
    minCut: (question) => questions.minCut(question),
    allMinCuts(question) {
      checkObject(question, 'options');
      const limit = checkLimit(question);
      const hasOwnLimit = question.limit !== undefined;
      return questions.allMinCuts(question, hasOwnLimit ? limit : checkLimit(usual));
    },
  };
}
