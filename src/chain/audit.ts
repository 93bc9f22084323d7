// Holds rows of the ledger against the Hub's own getters, and mends those that differ.
import type { Logger } from '../core/logger.js';
import { SHEETS } from '../formats/sync/ledger-tables.js';
import type { BlockRef, RowKey } from '../formats/sync/saved-ledger.js';
import type { Question } from './hubs/hub.js';
import { DOUBT, doubtedRows, doubtsOf } from './ledger/doubts.js';
import type { Row } from './ledger/ledger.js';
import { inOrder } from './logs/in-order.js';
import type { Eth } from './node/eth.js';
import type { Track } from './track.js';

/** Rows of each kind in a round. One lost page spoils many rows, so a find widens the next round. */
const [LEAST_SAMPLE, MOST_SAMPLE] = [16, 512];
/** Steps of this length visit all rows of a sheet evenly, however it grows. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;
/** The other places stay free for following the chain. */
const CALLS_AT_ONCE = 4;
/** A single one may be a passing fault. */
const FAILURES_TO_WARN = 5;

/** A row as the ledger had it when the question was made. */
interface Check extends Row {
  readonly question: Question;
  readonly isDoubted: boolean;
}

export class Audit {
  checkedRows = 0;
  mismatches = 0;
  readonly #eth: Eth;
  readonly #logger: Logger;
  #sampleSize = LEAST_SAMPLE;
  #place = Math.random();
  #failures = 0;

  constructor(eth: Eth, logger: Logger) {
    this.#eth = eth;
    this.#logger = logger;
  }

  /** Checks some rows, while the track may move on. True if another round should follow at once. */
  async round(track: Track): Promise<boolean> {
    const doubted = doubtedRows(track.ledger, DOUBT.mild, MOST_SAMPLE);
    const before = this.mismatches;
    const isDone = await this.#check(track, doubted.length > 0 ? doubted : this.#sample(track));
    const hasFound = this.mismatches > before;
    this.#sampleSize = hasFound ? Math.min(MOST_SAMPLE, 4 * this.#sampleSize) : LEAST_SAMPLE;
    return isDone && (hasFound || doubted.length > 0);
  }

  /** Asks about every row that is at least that doubtful, unless the node will not answer. */
  async settleDoubts(track: Track, least: bigint): Promise<void> {
    for (;;) {
      const rows = doubtedRows(track.ledger, least, MOST_SAMPLE);
      if (rows.length === 0 || !(await this.#check(track, rows))) return;
    }
  }

  #sample({ ledger }: Track): RowKey[] {
    const rows = new Map<string, RowKey>();
    for (let count = 0; count < this.#sampleSize; count++) {
      this.#place = (this.#place + GOLDEN_STEP) % 1;
      for (const sheet of [SHEETS.balances, SHEETS.trusts]) {
        const row = ledger.rowNear(sheet, this.#place);
        if (row) rows.set(sheet + row.first + row.second, row);
      }
    }
    return [...rows.values()];
  }

  /** False if the node gave no answers that can be believed. */
  async #check(track: Track, rows: readonly RowKey[]): Promise<boolean> {
    const { block } = track;
    if (block.hash === undefined || rows.length === 0) return false;
    const checks = rows.map((row) => checkOf(track, row));
    const truths = await this.#eth.ifPossible((eth) =>
      eth.scoped((eth) => askAll(eth, track.hub.password, checks, block)),
    );
    if (!truths) {
      await this.#noteFailure(block);
      return false;
    }
    this.#failures = 0;
    this.checkedRows += checks.length;
    const corrections: Row[] = [];
    checks.forEach(({ sheet, first, second, value: ours, isDoubted }, at) => {
      const value = truths[at];
      if (isDoubted || value !== ours) corrections.push({ sheet, first, second, value });
      if (isDoubted || value === ours) return;
      this.mismatches++;
      const facts = { block: block.number, kind: sheet, account: first, token: second };
      this.#logger.warn(facts, "a row does not match the Hub's own, and is mended");
    });
    track.correct(block, corrections);
    return true;
  }

  /** A node that is behind, or on another branch, cannot answer for the block, and refuses nothing. */
  async #noteFailure(block: BlockRef): Promise<void> {
    const header = await this.#eth.ifPossible((eth) => eth.header(block.number));
    if (header?.hash !== block.hash || ++this.#failures !== FAILURES_TO_WARN) return;
    this.#logger.warn({}, "the node does not let us check rows against the Hub's own");
  }
}

function checkOf({ ledger, hub, block }: Track, { sheet, first, second }: RowKey): Check {
  const row = { sheet, first, second, value: ledger.get(sheet, first, second) };
  // A row that a reorg has emptied may name a token that no longer exists.
  const question = hub.questionAbout(ledger, row, block) ?? { ...hub.password, valueIn: () => 0n };
  return { ...row, question, isDoubted: ledger.get(doubtsOf(sheet), first, second) !== DOUBT.none };
}

/** Nothing is changed on the word of one reply, nor of a node that fails a question we can judge. */
async function askAll(
  eth: Eth,
  password: Question,
  checks: readonly Check[],
  block: BlockRef,
): Promise<bigint[] | undefined> {
  const ask = async ({ to, data, valueIn }: Question): Promise<bigint> =>
    valueIn(await eth.call(to, data, block.number));
  const truthOf = async ({ question, value }: Check): Promise<bigint> => {
    const answer = await ask(question);
    return answer === value || answer === (await ask(question)) ? answer : value;
  };
  if ((await ask(password)) === 0n) return undefined;
  const truths: bigint[] = [];
  let asked = 0;
  await inOrder(
    CALLS_AT_ONCE,
    () => (asked < checks.length ? truthOf(checks[asked++]) : undefined),
    (truth) => truths.push(truth) > 0,
  );
  // The calls named the block by its number.
  return (await eth.header(block.number)).hash === block.hash ? truths : undefined;
}
