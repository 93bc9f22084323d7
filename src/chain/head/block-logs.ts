// The logs of one block, asked for by its hash, so that they cannot be another branch's.
import { explainsBloom, hintsOf } from '../node/bloom.js';
import type { Eth, Filter } from '../node/eth.js';
import { isFault, NodeFault, wrongReply } from '../node/faults.js';
import { matching, sortLogs } from '../node/log-lists.js';
import { isUntried, requestLogs } from '../node/log-requests.js';
import type { Header, Log } from '../node/replies.js';

/** After so many blocks in a row without receipts, they are asked for only now and then. */
const [MOST_MISSES, BLOCKS_BETWEEN_TRIES] = [3, 256];
const MOST_REPLIES = 40;
/** For a reply that the bloom speaks against, where no receipts can settle it. */
const EXTRA_CONFIRMATIONS = 5;

/**
 * The logs of every contract, or undefined if the node does not give them. Receipts are the better
 * source: they can be held against the transactions and the bloom.
 */
export async function logsByReceipts(eth: Eth, header: Header): Promise<Log[] | undefined> {
  const { limits } = eth;
  const isWorthTrying =
    limits.receiptMisses < MOST_MISSES || header.number % BLOCKS_BETWEEN_TRIES === 0;
  if (header.transactions.length === 0 || !isWorthTrying) return undefined;
  const logs = await eth.ifPossible((eth) => eth.blockReceipts(header));
  limits.receiptMisses = logs ? 0 : limits.receiptMisses + 1;
  return logs && explainsBloom(logs, header) ? sortLogs(logs) : undefined;
}

export async function logsByFilter(eth: Eth, header: Header, filter: Filter): Promise<Log[]> {
  let logs: Log[];
  try {
    logs = await agreedLogs(eth, header, filter);
  } catch (error) {
    if (!isFault(error, 'size', 'timeout', 'unknown')) throw error;
    if (isUntried(filter, eth.limits)) throw new NodeFault('filter', error.message);
    if (header.transactions.length === 0) throw error;
    return sortLogs(matching(filter, await eth.transactionReceipts(header)));
  }
  if (!seemsToLack(logs, header, filter)) return sortLogs(logs);
  const counted = await eth.ifPossible((eth) => eth.transactionReceipts(header));
  const second = counted?.length
    ? matching(filter, counted)
    : await agreedLogs(eth, header, filter, EXTRA_CONFIRMATIONS);
  if (second.length <= logs.length) return sortLogs(logs);
  eth.limits.noteShortReply();
  return sortLogs(second);
}

/** The longest reply, once it has come often enough. */
async function agreedLogs(eth: Eth, header: Header, filter: Filter, extra = 0): Promise<Log[]> {
  const { number, hash } = header;
  const ask = (): Promise<Log[]> => requestLogs(eth, filter, { from: number, to: number, hash });
  const replies: Log[][] = [];
  while (replies.length < MOST_REPLIES) {
    const most = Math.max(...replies.map(({ length }) => length));
    const longest = replies.filter(({ length }) => length === most);
    if (longest.length < replies.length) eth.limits.noteShortReply();
    const missing = 1 + eth.limits.confirmations + extra - longest.length;
    if (missing <= 0) return longest[0];
    // At once, since a new block should cost few round trips.
    replies.push(...(await Promise.all(Array.from({ length: missing }, ask))));
  }
  throw wrongReply(`different logs for block ${number} each time`);
}

/** Whether the header's bloom hints at a log of the filter that is not there. It proves nothing. */
function seemsToLack(logs: readonly Log[], header: Header, { addresses, topics }: Filter): boolean {
  const isHinted = hintsOf(header);
  const found = new Set(logs.flatMap((log) => [log.address, log.topics[0]]));
  const hintedTopics = topics.filter(isHinted);
  const lacksTopic = hintedTopics.some((topic) => !found.has(topic));
  if (!addresses || hintedTopics.length === 0) return lacksTopic;
  return addresses.some((address) => (lacksTopic || !found.has(address)) && isHinted(address));
}
