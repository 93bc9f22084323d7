// The SDKs work out a static wrapper's worth less exactly than the Hub, and come out a little low.
// @circles-sdk/sdk throws on a path that spends more than its own figure.
import { parseAddress } from '../core/address.js';
import { PathfinderError } from '../core/errors.js';
import { addTo } from '../core/maps.js';
import { computeTransfer } from './compute-transfer.js';
import type { Graph } from '../models/graph.js';
import type { Transfer, TransferOptions, TransferRequest } from './types.js';
import { V2Model } from '../models/v2/model.js';

/** Their error grows with the day, from about 2^-54 of the worth in 2026. This lasts for decades. */
const marginOf = (worth: bigint): bigint => (worth >> 48n) + 1n;

/**
 * Leaves the last few wei in the payer's static wrappers if the whole value can be paid without
 * them. So the maximum stays exact, and the SDKs cut that to six decimals before they pay it.
 */
export function computeForSdks(
  graph: Graph,
  request: TransferRequest,
  options: TransferOptions = {},
): Transfer {
  const start = Date.now();
  const exact = computeTransfer(graph, request, options);
  const { model } = graph;
  const isWhole = exact.maxFlowValue === request.value;
  if (!isWhole || !request.withWrap || !(model instanceof V2Model)) return exact;

  const find = (address: string): number =>
    model.network.accounts.find(parseAddress(address, 'address'));
  const spent = new Map<number, bigint>();
  for (const { tokenOwner, unwrapsTo, value } of exact.transferSteps) {
    if (unwrapsTo) addTo(spent, find(tokenOwner), value);
  }
  if (spent.size === 0) return exact;
  const holder = find(request.from);
  const balances = model.staticBalancesOf(holder).filter(([, worth]) => worth > 0n);
  const isSafe = balances.every(
    ([token, worth]) => (spent.get(token) ?? 0n) <= worth - marginOf(worth),
  );
  if (isSafe) return exact;

  const heldBack = balances.map(([token, worth]) => ({ holder, token, amount: -marginOf(worth) }));
  const timeoutMs = options.timeoutMs && Math.max(1, options.timeoutMs - (Date.now() - start));
  try {
    const sparing = computeTransfer(graph, request, { ...options, timeoutMs }, (parsed) => ({
      ...parsed,
      simulatedBalances: [...parsed.simulatedBalances, ...heldBack],
    }));
    return sparing.maxFlowValue === request.value ? sparing : exact;
  } catch (error) {
    if (error instanceof PathfinderError && error.code === 'TIMEOUT') return exact;
    throw error;
  }
}
