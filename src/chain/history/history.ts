// Reads final blocks into a ledger, by ranges of many blocks, several ranges at once.
//
// Ranges are asked for by number, so their logs might be any branch's. Before the first we note the
// hash of the last block to be read, the anchor. If that is still on the chain afterwards, so are they.
import type { TokenList } from '../decoders/token-list.js';
import { checkForDeepReorg } from '../deep-reorg.js';
import { HistoryMissing } from '../errors.js';
import type { Ledger } from '../ledger/ledger.js';
import { isCanonical, pastHeader } from '../node/canonical.js';
import { checkHistory } from '../node/checks.js';
import type { Eth } from '../node/eth.js';
import { isFault, wrongReply } from '../node/faults.js';
import { inOrder } from '../node/in-order.js';
import { type LogRange, mergeByBlock } from '../node/log-lists.js';
import { readTransfers } from '../node/log-requests.js';
import type { Header } from '../node/replies.js';
import { fillInDays } from './days.js';
import { LookAhead } from './look-ahead.js';
import { readRange } from './range-reader.js';

interface Span {
  readonly from: number;
  readonly to: number;
}

export class History {
  readonly #eth: Eth;
  readonly #ledger: Ledger;
  readonly #mostAtOnce: number;
  /** Set while the ledger's block is the end of a range, and has no hash. */
  #anchor: Header | undefined;

  constructor(eth: Eth, ledger: Ledger, mostAtOnce: number) {
    this.#eth = eth;
    this.#ledger = ledger;
    this.#mostAtOnce = mostAtOnce;
  }

  /** `onRange` is called after each range is booked, with its count of logs. */
  async readTo(to: number, onRange: (logs: number) => Promise<void>): Promise<void> {
    const ledger = this.#ledger;
    await checkHistory(this.#eth, ledger.block.number + 1, to);
    const anchor = await this.#eth.header(to);
    try {
      await this.#readRanges(to, (range) => {
        ledger.addRange(range);
        this.#anchor = anchor;
        return onRange(range.logs.length);
      });
    } catch (error) {
      if (!isFault(error, 'pruned')) throw error;
      throw new HistoryMissing(ledger.block.number + 1, error.message);
    }
    await this.identifyBlock();
  }

  /** Gives the ledger's block its hash, if a range has left it without. It is then fit to be stored. */
  async identifyBlock(): Promise<void> {
    const anchor = this.#anchor;
    if (!anchor) return;
    const header = await pastHeader(this.#eth, this.#ledger.block.number);
    if (!(await isCanonical(this.#eth, anchor))) {
      await checkForDeepReorg(this.#eth, anchor);
      throw wrongReply(`two different blocks ${anchor.number}`);
    }
    this.#ledger.identify(header);
    this.#anchor = undefined;
  }

  async #readRanges(to: number, book: (range: LogRange) => Promise<void>): Promise<void> {
    const lookAhead = new LookAhead(this.#mostAtOnce);
    // A range that ends early leaves a gap, so those after it are dropped and asked for again.
    while (this.#ledger.block.number < to) {
      const tokens = this.#ledger.tokenList();
      await this.#eth.scoped((eth) =>
        inOrder(
          this.#spansTo(to),
          () => lookAhead.ranges,
          async (span) => ({ span, range: await this.#readSpan(eth, span, tokens) }),
          async ({ span, range }) => {
            await book(range);
            lookAhead.adjust();
            return range.to < span.to ? 'stop' : undefined;
          },
        ),
      );
    }
  }

  /** Each is as long as seems best at the time when it is taken. */
  *#spansTo(last: number): Generator<Span> {
    let from = this.#ledger.block.number + 1;
    while (from <= last) {
      const to = Math.min(last, from + this.#eth.limits.rangeSize.blocks - 1);
      yield { from, to };
      from = to + 1;
    }
  }

  /** The Hub's logs, and then those of the tokens that are known by their end. */
  async #readSpan(eth: Eth, span: Span, tokenList: TokenList): Promise<LogRange> {
    const { decoder } = this.#ledger;
    const reading = readRange(eth, decoder, span.from, span.to);
    const tokens = tokenList.after(reading.then(({ logs }) => logs));
    const ofHub = await reading;
    const ofTokens = await readTransfers(eth, await tokens(), (eth, filter) =>
      readRange(eth, filter, span.from, ofHub.to),
    );
    const ranges = [ofHub, ...ofTokens];
    const to = Math.min(...ranges.map((range) => range.to));
    const logs = mergeByBlock(ranges.map((range) => range.logs)).filter(({ block }) => block <= to);
    eth.limits.rangeSize.noteRange(to - span.from + 1, logs.length);
    if (decoder.needsDays) await fillInDays(eth, logs);
    return { to, logs };
  }
}
