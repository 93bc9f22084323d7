import { PathfinderError } from '../core/errors.js';
import type { Graph } from '../models/graph.js';
import { computeTransfer } from './compute-transfer.js';
import type { Transfer, TransferOptions, TransferRequest } from './types.js';

/**
 * Keeps the model's margin for the SDKs if the whole value can be paid with it. So the maximum stays
 * exact, and the SDKs cut that to six decimals before they pay it.
 */
export function computeForSdks(
  graph: Graph,
  request: TransferRequest,
  options: TransferOptions = {},
): Transfer {
  const start = Date.now();
  const exact = computeTransfer(graph, request, options);
  const isWhole = exact.maxFlowValue === request.value;
  if (!isWhole || !graph.model.lacksMargin?.(exact.transferSteps)) return exact;

  const timeoutMs = options.timeoutMs && Math.max(1, options.timeoutMs - (Date.now() - start));
  try {
    const sparing = computeTransfer(
      graph,
      request,
      { ...options, timeoutMs },
      { keepsMargin: true },
    );
    return sparing.maxFlowValue === request.value ? sparing : exact;
  } catch (error) {
    if (error instanceof PathfinderError && error.code === 'TIMEOUT') return exact;
    throw error;
  }
}
