export { type ErrorCode, PathfinderError } from './core/errors.js';
export type { GraphFormat } from './formats/read-graph.js';
export {
  type LoadOptions,
  graphFromEdges,
  graphFromSafes,
  graphFromV2,
  loadGraph,
} from './library/load.js';
export type { V2Network, V2Update } from './library/rows.js';
export type { LoadedGraph, TrustGraph } from './library/trust-graph.js';
export type { AccountDetails } from './models/account.js';
export type { Balance, Trust, V1Rows, SafesRows } from './models/v1/schema.js';
export type { Edge } from './models/edges/schema.js';
export type { NoRouteReason, TransferStep } from './models/types.js';
export type {
  Bottleneck,
  LimitedBy,
  Transfer,
  TransferOptions,
  TransferRequest,
} from './transfer/types.js';
