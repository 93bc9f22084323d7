// Sorting, joining and filtering the lists of logs that nodes send.
import type { Filter } from './eth.js';
import type { Log } from './replies.js';

/** The logs up to the block `to`, sorted. */
export interface LogRange {
  readonly to: number;
  readonly logs: Log[];
}

/** Hashing a string costs as much as comparing it with this many. */
const LEAST_FOR_A_MAP = 16;

/**
 * Sorts by block and transaction. Within a transaction the node's order and its `logIndex` may
 * disagree, or the index may repeat. No log is dropped for that: they are marked as unordered.
 */
export function sortLogs(logs: Log[]): Log[] {
  logs.sort((left, right) => left.block - right.block || left.transaction - right.transaction);
  for (let start = 0, end = 1; start < logs.length; start = end++) {
    const { block, transaction } = logs[start];
    let ascends = true;
    for (; logs[end]?.block === block && logs[end].transaction === transaction; end++) {
      ascends &&= logs[end].index > logs[end - 1].index;
    }
    if (ascends) continue;
    const group = logs.slice(start, end);
    const isNumbered = new Set(group.map(({ index }) => index)).size === group.length;
    if (isNumbered) group.sort((left, right) => left.index - right.index);
    group.forEach((log, at) => ((logs[start + at] = log).isUnordered = true));
  }
  return logs;
}

/** Joins sorted lists. Only the order within each one matters. */
export function mergeByBlock(lists: readonly Log[][]): Log[] {
  return ([] as Log[]).concat(...lists).sort((left, right) => left.block - right.block);
}

/**
 * A node may send more than was asked for, and a log that two filters bring must count once. The
 * logs get the filter's own strings, which later compare at a glance and leave less to collect.
 */
export function matching({ addresses, topics }: Filter, logs: readonly Log[]): Log[] {
  const ownTopic = finderIn(topics, logs.length);
  const ownAddress = addresses && finderIn(addresses, logs.length);
  return logs.filter((log) => {
    const topic = ownTopic(log.topics[0]);
    const address = topic && (ownAddress ? ownAddress(log.address) : log.address);
    if (!topic || !address) return false;
    log.topics[0] = topic;
    log.address = address;
    return true;
  });
}

function finderIn(list: readonly string[], searches: number): (text: string) => string | undefined {
  if (Math.min(list.length, searches) < LEAST_FOR_A_MAP)
    return (text) => list.find((own) => own === text);
  const own = new Map(list.map((text) => [text, text]));
  return (text) => own.get(text);
}
