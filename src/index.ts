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
export type { Balance, Edge, Trust, V1Rows } from './models/change.js';
export type { NoRouteReason, TransferStep } from './models/types.js';
export type {
  Bottleneck,
  LimitedBy,
  Transfer,
  TransferOptions,
  TransferRequest,
} from './transfer/types.js';
export type { SafesRows } from './models/v1/table.js';
