// From the params of `update_edges` and `update_rows`, as `parseJson` gives them, to a change.
// Whatever is wrong with a row by itself is found here. `Graph.admit` holds it against the network.
import { PathfinderError } from '../../../core/errors.js';
import { ServiceError } from '../../../core/service-error.js';
import { type Change, countRows } from '../../../models/change.js';
import { edgeChangeOf } from './edge-params.js';
import { type UpdatedNetwork, rowChangeOf } from './row-params.js';

/** Gives no change for an update that asks for nothing. `network` is missing on an empty server. */
export type UpdateReader = (
  params: unknown,
  network: UpdatedNetwork | undefined,
) => Change | undefined;

export const readEdgeUpdate: UpdateReader = (params, network) => {
  const change = edgeChangeOf(params);
  if (change.edges.length === 0) return undefined;
  if (network?.kind !== 'v2') return change;
  throw new PathfinderError(
    'INVALID_ARGUMENT',
    'A Circles v2 network has no edges to set: use update_rows',
  );
};

export const readRowUpdate: UpdateReader = (params, network) => {
  if (hasNoRows(params)) return undefined;
  if (!network) {
    throw new ServiceError(
      'NO_GRAPH',
      'no graph loaded: update_rows needs a v1 or v2 network, so call load_graph',
    );
  }
  const change = rowChangeOf(params, network);
  return countRows(change) > 0 || 'block' in change ? change : undefined;
};

/** Whether the params of `update_rows` ask for nothing, whichever network they are for. */
function hasNoRows(params: unknown): boolean {
  if (typeof params !== 'object' || params === null) return false;
  const isEmpty = (value: unknown): boolean => Array.isArray(value) && value.length === 0;
  return Object.values(params).every((value) => value === null || isEmpty(value));
}
