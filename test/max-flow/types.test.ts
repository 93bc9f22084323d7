import { beforeAll, expect, test } from 'vitest';
import { typeErrors } from '../support/type-errors.js';

const preamble = `
  import { maxFlow, maxFlowValue, maxFlowWithLowerBounds, prepareNetwork } from 'circles-pathfinder/max-flow';
  import type {
    BoundsUnmet, Edge, Flow, FlowValue, Graph, NotConnected, PreparedNetwork, Terminals,
  } from 'circles-pathfinder/max-flow';
  type Pipe = Edge<number>;
  declare const graph: Graph<Pipe>;
  declare const ends: Terminals;
  const result = maxFlow(graph, ends);
  const bounded = maxFlowWithLowerBounds(graph, { ...ends, lowerBound: () => 0 });
`;

/** All of these compile against the types of the release fff0155, and must go on compiling. */
const released = {
  'narrows on feasible and reason': `
    const one: bigint | 'not-connected' = result.feasible ? result.value : result.reason;
    if (!bounded.feasible && bounded.reason === 'bounds-unmet') bounded.mustEnter - bounded.canLeave;`,
  'narrows on a key': `
    const one: bigint = 'reason' in result ? 0n : result.value;
    const two: bigint | string = 'flowEdges' in result ? result.value : result.reason;
    const three: number[] = 'nodes' in bounded ? bounded.nodes : [];`,
  'narrows by a guard or a conditional type': `
    declare function isApart(outcome: Flow<Pipe> | NotConnected): outcome is NotConnected;
    const one: bigint = isApart(result) ? 0n : result.value;
    declare const two: Exclude<typeof result, NotConnected>;
    two.value + two.flowEdges[0].flow;`,
  'assigns to and from the named types': `
    const one: Flow<Pipe> | NotConnected = result;
    const two: Flow<Pipe> | NotConnected | BoundsUnmet = bounded;
    declare const apart: NotConnected;
    const three: ReturnType<typeof maxFlowValue>[] = [apart, { feasible: false, reason: 'not-connected' }];
    declare const unmet: BoundsUnmet;
    const four: typeof bounded = unmet;`,
  'extends a failure with a value of its own': `
    interface Apart extends NotConnected { value: bigint }
    interface Unmet extends BoundsUnmet { value: null }`,
  'passes the functions as values': `
    const one: (graph: Graph<Pipe>, ends: Terminals) => FlowValue | NotConnected = maxFlowValue;
    const two: (Flow<Pipe> | NotConnected)[] = [ends].map(prepareNetwork(graph).maxFlow);
    const three: typeof maxFlowValue<Pipe> = one;`,
  'implements a prepared network': `
    declare function cached(ends: Terminals): Flow<Pipe> | NotConnected;
    const one: PreparedNetwork<Pipe> = { ...prepareNetwork(graph), maxFlow: cached, maxFlowValue: cached };`,
};

const programs = Object.entries({
  ...released,
  'reads the value at once': `
    const network = prepareNetwork(graph);
    const all = [result, bounded, maxFlowValue(graph, ends), network.maxFlow(ends), network.maxFlowValue(ends)];
    const values: bigint[] = all.map(({ value }) => value ?? 0n);
    // @ts-expect-error There may be no flow.
    const one: bigint = result.value;`,
});

let errors: string[][];
beforeAll(() => {
  errors = typeErrors(programs.map(([, code]) => preamble + code));
});

test.each(programs.map(([name], index) => [name, index] as const))(
  'a program that %s compiles',
  (_, index) => expect(errors[index]).toEqual([]),
);
