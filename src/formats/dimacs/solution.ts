// Answers to a DIMACS problem, as DIMACS lines or as JSON. Both come in pieces: they can be endless.
import type { ArcFlow } from '../../flow/arc-flow.js';
import type { EdgeColumns } from '../../max-flow/numbered-graph.js';
import type { NumberedCut } from '../../max-flow/numbered-network.js';
import type { FlowValue, NotConnected } from '../../max-flow/types.js';

export interface SolutionWriter {
  flow(graph: EdgeColumns, result: FlowValue | NotConnected, flow: ArcFlow): Iterable<string>;
  cut(graph: EdgeColumns, cut: NumberedCut): Iterable<string>;
  /** There is always at least one. */
  cuts(graph: EdgeColumns, cuts: Iterable<NumberedCut>): Iterable<string>;
}

export const dimacsWriter: SolutionWriter = {
  *flow({ from, to }, result, flow) {
    yield `s ${result.feasible ? result.value : 0n}\n`;
    // A line for every edge, in order, is the only way to tell parallel edges apart.
    for (let edge = 0; edge < from.length; edge++) {
      yield `f ${from[edge]} ${to[edge]} ${flow.on(edge)}\n`;
    }
  },
  *cut(graph, cut) {
    yield `s ${cut.value}\n`;
    yield* cutLines(graph, cut);
  },
  *cuts(graph, cuts) {
    let count = 0;
    for (const cut of cuts) {
      if (count === 0) yield `s ${cut.value}\n`;
      yield `c cut ${++count}\n`;
      yield* cutLines(graph, cut);
    }
  },
};

/** Amounts are decimal strings, since most readers of JSON round large numbers. */
export const jsonWriter: SolutionWriter = {
  *flow(graph, result, flow) {
    yield result.feasible
      ? `{"feasible":true,"value":"${result.value}","flowEdges":`
      : `{"feasible":false,"reason":"${result.reason}","value":"0","flowEdges":`;
    yield* jsonList(
      flow.usedArcs(),
      (edge) => `{"flow":"${flow.on(edge)}","edge":${edgeJson(graph, edge)}}`,
    );
    yield '}\n';
  },
  *cut(graph, cut) {
    yield `{"value":"${cut.value}",`;
    yield* cutMembers(graph, cut);
    yield '}\n';
  },
  *cuts(graph, cuts) {
    let count = 0;
    for (const cut of cuts) {
      yield count++ === 0 ? `{"value":"${cut.value}","cuts":[{` : '},{';
      yield* cutMembers(graph, cut);
    }
    yield '}]}\n';
  },
};

function* cutLines({ from, to, capacity }: EdgeColumns, cut: NumberedCut): Generator<string, void> {
  for (const node of cut.sourceSide) yield `n ${node}\n`;
  for (const edge of cut.cutEdges) yield `a ${from[edge]} ${to[edge]} ${capacity[edge]}\n`;
}

function* cutMembers(graph: EdgeColumns, cut: NumberedCut): Generator<string, void> {
  yield '"sourceSide":';
  yield* jsonList(cut.sourceSide, String);
  yield ',"cutEdges":';
  yield* jsonList(cut.cutEdges, (edge) => edgeJson(graph, edge));
}

function edgeJson({ from, to, capacity }: EdgeColumns, edge: number): string {
  return `{"from":${from[edge]},"to":${to[edge]},"capacity":"${capacity[edge]}"}`;
}

function* jsonList(
  items: ArrayLike<number>,
  toJson: (item: number) => string,
): Generator<string, void> {
  yield '[';
  for (let at = 0; at < items.length; at++) yield (at === 0 ? '' : ',') + toJson(items[at]);
  yield ']';
}
