// Requests for logs that keep within a node's limits on filters, and learn them.
//
// The tokens' transfers can be asked for by lists of addresses, which takes many requests, or by
// topic alone, which brings every other token's too. Nodes limit the one and may ban the other.
import { TRANSFER } from '../decoders/abi.js';
import type { Eth, Filter } from './eth.js';
import { isFault } from './faults.js';
import { MOST_ADDRESSES, type NodeLimits } from './limits.js';
import { matching } from './log-lists.js';
import type { Expected, Log } from './replies.js';

/** Beyond so many tokens, the lists cost more than the strangers' logs. */
const MOST_LISTED = 20_000;

const widthOf = ({ addresses }: Filter): number => addresses?.length ?? Infinity;

/** Whether only narrower filters have been answered, so that a refusal may be about its width. */
export function isUntried(filter: Filter, { widestFilter }: NodeLimits): boolean {
  return widestFilter > 0 && widthOf(filter) > widestFilter;
}

/** One reply, taken as it comes. */
export async function requestLogs(eth: Eth, filter: Filter, range: Expected): Promise<Log[]> {
  const { limits } = eth;
  const blocks = isUntried(filter, limits) ? Infinity : range.to - range.from + 1;
  const patient = eth.trying((fault) => limits.rangeSize.attemptsAfter(fault, blocks));
  const logs = matching(filter, await patient.logs(filter, range));
  limits.widestFilter = Math.max(limits.widestFilter, widthOf(filter));
  return logs;
}

/** Reads with each filter that the tokens need, and with narrower ones if those are refused. */
export async function readTransfers<T>(
  eth: Eth,
  tokens: readonly string[],
  read: (eth: Eth, filter: Filter) => Promise<T>,
): Promise<T[]> {
  const { limits } = eth;
  for (;;) {
    const filters = transferFilters(tokens, limits);
    try {
      return await eth.scoped((eth) => Promise.all(filters.map((filter) => read(eth, filter))));
    } catch (error) {
      const length = filters[0].addresses?.length;
      if (!isFault(error, 'filter') || length === 1) throw error;
      if (length === undefined) limits.mayOmitAddresses = false;
      else limits.addressesPerFilter = Math.min(limits.addressesPerFilter, length >> 1);
    }
  }
}

function transferFilters(tokens: readonly string[], limits: NodeLimits): Filter[] {
  const topics = [TRANSFER];
  const length = limits.addressesPerFilter;
  // Short lists make as many requests for few tokens as long ones do for many.
  const lists = Math.ceil(tokens.length / length);
  if (limits.mayOmitAddresses && lists > MOST_LISTED / MOST_ADDRESSES) return [{ topics }];
  return Array.from({ length: lists }, (_, list) => ({
    addresses: tokens.slice(list * length, (list + 1) * length),
    topics,
  }));
}
