// All logs of a range of blocks, from a node that may refuse the range, or answer it only in part
// without saying so.
//
// A reply is believed up to the block of its last log. That block is its tail, and the node is asked
// again from there on. A true reply must then show the tail's logs and nothing more. If it shows
// fewer it is thrown away, and if more, it has a tail of its own.
import type { Eth, Filter } from '../node/eth.js';
import { isFault, NodeFault, wrongReply } from '../node/faults.js';
import { type LogRange, matching, sortLogs } from '../node/log-lists.js';
import { isUntried, requestLogs } from '../node/log-requests.js';
import { WANTED_LOGS } from '../node/range-size.js';
import type { Log } from '../node/replies.js';

/** A range ends early past this, so that a burst of logs cannot fill the memory. */
const MOST_LOGS = 4 * WANTED_LOGS;
const MOST_SHORT_REPLIES = 10;

/** The node's word that these are all logs of some blocks. It may be cut short. */
interface Claim extends LogRange {
  readonly from: number;
}

/** Logs that are believed, and the claim about the next blocks, if one has been made. */
interface Part extends LogRange {
  readonly tail?: Claim;
}

/** The result may end before `to`. */
export function readRange(eth: Eth, filter: Filter, from: number, to: number): Promise<LogRange> {
  return new RangeReader(eth, filter, to).readFrom(from);
}

class RangeReader {
  readonly #eth: Eth;
  readonly #filter: Filter;
  readonly #to: number;
  #shortReplies = 0;

  constructor(eth: Eth, filter: Filter, to: number) {
    this.#eth = eth;
    this.#filter = filter;
    this.#to = to;
  }

  async readFrom(from: number): Promise<LogRange> {
    let logs: Log[] = [];
    let part: Part = { to: from - 1, logs };
    while (part.to < this.#to && logs.length < MOST_LOGS) {
      part = part.tail
        ? await this.#confirm(part.tail)
        : splitOffTail(await this.#ask(part.to + 1));
      logs = logs.concat(part.logs);
    }
    return { to: part.to, logs };
  }

  /** Asks until the tail has been repeated often enough, or a reply has more. */
  async #confirm(tail: Claim): Promise<Part> {
    const { limits } = this.#eth;
    let agreedTo = tail.to;
    for (let repeats = 1; ; repeats++) {
      const reply = await this.#askAgain(tail);
      const firstNewLog = reply.logs.at(tail.logs.length);
      if (firstNewLog) {
        if (firstNewLog.block <= agreedTo) limits.noteShortReply();
        return splitOffTail(reply);
      }
      agreedTo = Math.min(agreedTo, reply.to);
      if (repeats >= limits.confirmations) return this.#accept({ ...reply, to: agreedTo });
    }
  }

  /** A reply that has at least the tail's logs. */
  async #askAgain({ from, logs }: Claim): Promise<Claim> {
    for (;;) {
      const reply = await this.#ask(from);
      if (reply.logs.filter(({ block }) => block === from).length >= logs.length) return reply;
      this.#eth.limits.noteShortReply();
      if (++this.#shortReplies >= MOST_SHORT_REPLIES) {
        throw wrongReply(`fewer logs of block ${from} than before`);
      }
    }
  }

  async #accept({ from, to, logs }: Claim): Promise<LogRange> {
    // A silent limit on results would end every reply at this same place.
    const mayBeCapped = logs.length > 1 && logs.length >= this.#eth.limits.longestReply;
    if (!mayBeCapped) return { to, logs };
    const counted = await this.#logsInReceipts(from);
    return { to: from, logs: counted && counted.length > logs.length ? counted : logs };
  }

  /** A reply for as many blocks as the node will take. */
  async #ask(from: number): Promise<Claim> {
    const { limits } = this.#eth;
    for (;;) {
      const to = Math.min(this.#to, from + limits.rangeSize.limit - 1);
      const logs = await this.#request(from, to);
      if (logs) return { from, to: Math.min(to, from + limits.rangeSize.scanned - 1), logs };
    }
  }

  /** Undefined if the range was too much, and the limit is now lower. */
  async #request(from: number, to: number): Promise<Log[] | undefined> {
    const { limits } = this.#eth;
    const blocks = to - from + 1;
    try {
      const logs = sortLogs(await requestLogs(this.#eth, this.#filter, { from, to }));
      limits.longestReply = Math.max(limits.longestReply, logs.length);
      limits.rangeSize.noteAnswer(blocks, (logs.at(-1)?.block ?? from) - from + 1);
      return logs;
    } catch (error) {
      if (!isFault(error, 'size', 'timeout', 'unknown', 'rate', 'filter', 'wrong')) throw error;
      await this.#checkFilterWidth(from);
      if (blocks > 1) return void limits.rangeSize.noteRefusal(error, blocks);
      const logs = await this.#logsInReceipts(from);
      if (!logs) throw error;
      return logs;
    }
  }

  /** If one block is refused too, the fault is with the filter, whatever the refusal's words. */
  async #checkFilterWidth(block: number): Promise<void> {
    if (!isUntried(this.#filter, this.#eth.limits)) return;
    try {
      await requestLogs(this.#eth, this.#filter, { from: block, to: block });
    } catch (error) {
      throw isFault(error, 'size', 'unknown') ? new NodeFault('filter', error.message) : error;
    }
  }

  #logsInReceipts(block: number): Promise<Log[] | undefined> {
    return this.#eth.ifPossible(async (eth) => {
      const header = await eth.header(block);
      const logs = await eth.blockReceipts(header).catch((error: unknown) => {
        if (!isFault(error, 'unsupported') || header.transactions.length === 0) throw error;
        return eth.transactionReceipts(header);
      });
      return sortLogs(matching(this.#filter, logs));
    });
  }
}

/** An empty reply is all tail. */
function splitOffTail({ from, to, logs }: Claim): Part {
  const lastBlock = logs.at(-1)?.block ?? from;
  const believed = logs.findLastIndex(({ block }) => block < lastBlock) + 1;
  const tail = { from: lastBlock, to, logs: logs.slice(believed) };
  return { to: lastBlock - 1, logs: logs.slice(0, believed), tail };
}
