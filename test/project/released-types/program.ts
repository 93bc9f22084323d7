// A strict program for the release 9dd3eae. It is compiled against today's types, and never run.
import * as circles from 'circles-pathfinder';
import * as flow from 'circles-pathfinder/max-flow';
import type * as releasedFlow from './max-flow.js';
import type * as released from './pathfinder.js';

/** The dotted path of every key, since assignment alone does not miss an optional one. */
type Paths<T> = T extends string | number | bigint | boolean | null | undefined
  ? never
  : T extends (...given: infer Given) => infer Result
    ? `(${Paths<Given[number]>})` | `().${Paths<Result>}`
    : T extends Iterable<infer Item>
      ? Paths<Item>
      : { [Key in keyof T & string]-?: Key | `${Key}.${Paths<T[Key]>}` }[keyof T & string];

/** TypeScript lets a method take a narrower argument than it promised, but not a plain function. */
type Strict<T> = {
  [Key in keyof T]: T[Key] extends (...given: infer Given) => infer Result
    ? (...given: Given) => Result
    : T[Key];
};

type Fits<Value extends Place, Place> = Value;

/** True if a program can pass, read and implement today's type as it could the released one. */
type Kept<Today, Released> = [Today, Released, Paths<Released>] extends [
  Strict<Released>,
  Strict<Today>,
  Paths<Today>,
]
  ? true
  : false;

type Holds<Claim extends true> = Claim;

export type Circles = [
  Holds<Kept<circles.AccountDetails, released.AccountDetails>>,
  Holds<Kept<circles.Balance, released.Balance>>,
  Holds<Kept<circles.Bottleneck, released.Bottleneck>>,
  Holds<Kept<circles.Edge, released.Edge>>,
  Holds<Kept<circles.ErrorCode, released.ErrorCode>>,
  Holds<Kept<circles.LimitedBy, released.LimitedBy>>,
  Holds<Kept<circles.LoadedGraph, released.LoadedGraph>>,
  Holds<Kept<circles.NoRouteReason, released.NoRouteReason>>,
  Holds<Kept<circles.SafesRows, released.SafesRows>>,
  Holds<Kept<circles.Transfer, released.Transfer>>,
  Holds<Kept<circles.TransferOptions, released.TransferOptions>>,
  Holds<Kept<circles.TransferRequest, released.TransferRequest>>,
  Holds<Kept<circles.TransferStep, released.TransferStep>>,
  Holds<Kept<circles.Trust, released.Trust>>,
  Holds<Kept<circles.TrustGraph, released.TrustGraph>>,
  Holds<Kept<circles.V1Rows, released.V1Rows>>,
  Holds<Kept<circles.V2Network, released.V2Network>>,
  Holds<Kept<circles.V2Update, released.V2Update>>,
  Holds<Kept<circles.PathfinderError, released.PathfinderError>>,
  // Formats are only ever passed in, so there may be more of them.
  Fits<released.GraphFormat, circles.GraphFormat>,
  Fits<released.LoadOptions, circles.LoadOptions>,
  Fits<keyof released.LoadOptions, keyof circles.LoadOptions>,
];

interface Pipe {
  from: number;
  to: number;
  data: { least: number; most: bigint; name: string };
}

export type MaxFlow = [
  Holds<Kept<flow.BoundsUnmet, releasedFlow.BoundsUnmet>>,
  Holds<Kept<flow.CapacityOptions<Pipe>, releasedFlow.CapacityOptions<Pipe>>>,
  Holds<Kept<flow.Cut<Pipe>, releasedFlow.Cut<Pipe>>>,
  Holds<Kept<flow.CutLimit, releasedFlow.CutLimit>>,
  Holds<Kept<flow.Edge, releasedFlow.Edge>>,
  Holds<Kept<flow.Edge<bigint>, releasedFlow.Edge<bigint>>>,
  Holds<Kept<flow.ErrorCode, releasedFlow.ErrorCode>>,
  Holds<Kept<flow.Flow<Pipe>, releasedFlow.Flow<Pipe>>>,
  Holds<Kept<flow.FlowEdge<Pipe>, releasedFlow.FlowEdge<Pipe>>>,
  Holds<Kept<flow.FlowValue, releasedFlow.FlowValue>>,
  Holds<Kept<flow.Graph, releasedFlow.Graph>>,
  Holds<Kept<flow.Graph<Pipe>, releasedFlow.Graph<Pipe>>>,
  Holds<Kept<flow.LowerBoundOptions<Pipe>, releasedFlow.LowerBoundOptions<Pipe>>>,
  Holds<Kept<flow.NoValue, releasedFlow.NoValue>>,
  Holds<Kept<flow.NotConnected, releasedFlow.NotConnected>>,
  Holds<Kept<flow.PairCuts<Pipe>, releasedFlow.PairCuts<Pipe>>>,
  Holds<Kept<flow.PathfinderError, releasedFlow.PathfinderError>>,
  Holds<Kept<flow.PreparedNetwork<Pipe>, releasedFlow.PreparedNetwork<Pipe>>>,
  Holds<Kept<flow.Quantity, releasedFlow.Quantity>>,
  Holds<Kept<flow.Terminals, releasedFlow.Terminals>>,
  Fits<releasedFlow.Selector<Pipe>, flow.Selector<Pipe>>,
  Fits<releasedFlow.Selector<flow.Edge<number[]>>, flow.Selector<flow.Edge<number[]>>>,
  Fits<releasedFlow.Selector<flow.Edge>, flow.Selector<flow.Edge>>,
];

// Every function and class still takes what it took, and gives no more than it gave.
export const circlesEntry: typeof released = circles;
export const flowEntry: typeof releasedFlow = flow;

export function useCircles(bytes: Uint8Array, from: string, to: string): bigint {
  const rows = { trusts: [{ truster: to, tokenOwner: from, percent: 50 }], balances: new Set([]) };
  const graphs: circles.LoadedGraph[] = [
    circles.loadGraph(bytes),
    circles.loadGraph(bytes, { format: 'chain-sync' }),
    circles.graphFromEdges(new Set([{ from, to, tokenOwner: from, capacity: 1n }])),
    circles.graphFromSafes(rows),
    circles.graphFromV2({ block: 1, timestamp: 2, hub: to, humans: [from] }),
  ];
  const [graph] = graphs;
  if (graph.kind === 'v2') graph.updateRows({ block: 2, unregistered: [to] });
  try {
    const onProgress = (early: circles.Transfer): boolean => early.final;
    const { bottlenecks = [] } = graph.computeTransfer({ from, to, explain: true }, { onProgress });
    return bottlenecks.map(ownerOf).length > 0 ? bottlenecks[0].amount : 0n;
  } catch (error) {
    if (error instanceof circles.PathfinderError && error.code === 'TIMEOUT') return 0n;
    throw new circles.PathfinderError('INTERNAL', 'no answer', { cause: error });
  }
}

function ownerOf(bottleneck: circles.Bottleneck): string | number {
  if ('count' in bottleneck) return bottleneck.count;
  if ('holder' in bottleneck) return bottleneck.holder;
  return bottleneck.kind === 'trust' ? bottleneck.truster : bottleneck.from + bottleneck.to;
}

export function useMaxFlow(graph: flow.Graph<Pipe>): bigint[] {
  const ends = { source: 1, sink: 2 };
  const options = { ...ends, capacity: 'most', lowerBound: 'least', limit: 3 } as const;
  const network = flow.prepareNetwork(graph, options);
  const plain = flow.maxFlow(graph, {
    ...ends,
    capacity: ({ most }, edge) => most + edge.data.most,
  });
  const bounded = flow.maxFlowWithLowerBounds(graph, options);
  const [pair] = flow.allMinCutsForPairs(graph, { pairs: [ends], capacity: 'unit', limit: 1 });
  const cuts = [
    flow.minCut(graph, options),
    network.minCut(options),
    ...flow.allMinCuts(graph, { ...ends, capacity: 'most', limit: 2 }),
    ...network.allMinCuts({ ...ends, limit: 2 }),
    ...pair.cuts,
  ];
  const results = [
    flow.maxFlowValue(graph, options),
    network.maxFlowValue(ends),
    network.maxFlow(ends),
  ];
  return [
    ...cuts.map(({ cutEdges }) => cutEdges[0].data.most),
    ...results.map(({ value }) => value ?? 0n),
    ...results.map((result) => (result.feasible ? result.value : 0n)),
    ...results.map((result) => ('reason' in result ? BigInt(result.reason.length) : result.value)),
    plain.value === undefined ? BigInt(plain.reason.length) : plain.flowEdges[0].edge.data.most,
    'flowGraph' in plain ? plain.value : BigInt(plain.reason.length),
    'nodes' in bounded ? bounded.mustEnter : 0n,
    !bounded.feasible && bounded.reason === 'bounds-unmet' ? bounded.canLeave : 0n,
  ];
}
