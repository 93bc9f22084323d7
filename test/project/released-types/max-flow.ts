// The declarations of `circles-pathfinder/max-flow` in the release 9dd3eae. They never change.

export type ErrorCode =
  'INVALID_ARGUMENT' | 'INVALID_FILE' | 'LIMIT_EXCEEDED' | 'TIMEOUT' | 'CANCELLED' | 'INTERNAL';

export declare class PathfinderError extends Error {
  readonly name = 'PathfinderError';
  readonly code: ErrorCode;
  constructor(code: ErrorCode, message: string, options?: ErrorOptions);
}

export declare function maxFlowWithLowerBounds<E extends Edge>(
  graph: Graph<E>,
  options: Terminals & LowerBoundOptions<E>,
): Flow<E> | (BoundsUnmet & NoValue) | (NotConnected & NoValue);

export declare function allMinCuts<E extends Edge>(
  graph: Graph<E>,
  options: Terminals & CapacityOptions<E> & CutLimit,
): IterableIterator<Cut<E>>;

export declare function allMinCutsForPairs<E extends Edge>(
  graph: Graph<E>,
  options: {
    readonly pairs: readonly Terminals[];
  } & CapacityOptions<E> &
    CutLimit,
): PairCuts<E>[];

export declare function maxFlow<E extends Edge>(
  graph: Graph<E>,
  options: Terminals & CapacityOptions<E>,
): Flow<E> | (NotConnected & NoValue);

export declare function maxFlowValue<E extends Edge>(
  graph: Graph<E>,
  options: Terminals & CapacityOptions<E>,
): FlowValue | (NotConnected & NoValue);

export declare function minCut<E extends Edge>(
  graph: Graph<E>,
  options: Terminals & CapacityOptions<E>,
): Cut<E>;

export declare function prepareNetwork<E extends Edge>(
  graph: Graph<E>,
  options?: CapacityOptions<E> | null,
): PreparedNetwork<E>;

export interface BoundsUnmet {
  feasible: false;
  reason: 'bounds-unmet';
  nodes: number[];
  mustEnter: bigint;
  canLeave: bigint;
}

export interface CapacityOptions<E extends Edge> {
  readonly capacity?: Selector<E> | 'unit';
}

export interface Cut<E extends Edge> {
  value: bigint;
  sourceSide: number[];
  cutEdges: E[];
}

export interface CutLimit {
  readonly limit?: number;
}

export type Edge<Data = unknown> = {
  readonly from: number;
  readonly to: number;
} & (undefined extends Data
  ? {
      readonly data?: Data;
    }
  : {
      readonly data: Data;
    });

export interface Flow<E extends Edge> extends FlowValue {
  flowEdges: FlowEdge<E>[];
  flowGraph: Graph<E>;
}

export interface FlowEdge<E extends Edge> {
  flow: bigint;
  edge: E;
}

export interface FlowValue {
  feasible: true;
  value: bigint;
}

export interface Graph<E extends Edge = Edge> {
  readonly nodeCount: number;
  readonly edges: readonly E[];
}

export interface LowerBoundOptions<E extends Edge> extends CapacityOptions<E> {
  readonly lowerBound: Selector<E>;
}

export interface NoValue {
  value?: undefined;
}

export interface NotConnected {
  feasible: false;
  reason: 'not-connected';
}

export interface PairCuts<E extends Edge> extends Terminals {
  cuts: IterableIterator<Cut<E>>;
}

export interface PreparedNetwork<E extends Edge> {
  maxFlow(terminals: Terminals): Flow<E> | (NotConnected & NoValue);
  maxFlowValue(terminals: Terminals): FlowValue | (NotConnected & NoValue);
  minCut(terminals: Terminals): Cut<E>;
  allMinCuts(options: Terminals & CutLimit): IterableIterator<Cut<E>>;
}

export type Quantity = bigint | number;

export type Selector<E extends Edge> =
  QuantityKey<E['data']> | ((data: E['data'], edge: E) => Quantity);

export interface Terminals {
  readonly source: number;
  readonly sink: number;
}

type QuantityKey<Data> = unknown extends Data
  ? string | number
  : Data extends readonly unknown[]
    ? number
    : Data extends object
      ? {
          [Key in keyof Data]-?: Data[Key] extends Quantity ? Key : never;
        }[keyof Data]
      : never;
