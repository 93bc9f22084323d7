// Holds rows of the ledger against the Hub's own getters, and mends those that differ: the doubted
// rows, and otherwise a sample.
import type { Logger } from '../../core/logger.js';
import type { BlockRef } from '../../models/ledger/saved-ledger.js';
import { BALANCES, type Row, type RowKey, TRUSTS } from '../../models/ledger/tables.js';
import { DOUBT, doubtedRows, doubtsOf } from '../ledger/doubts.js';
import type { Ledger } from '../ledger/ledger.js';
import { idOf } from '../ledger/mutable-tables.js';
import type { Eth } from '../node/eth.js';
import type { Getters } from './getters.js';
import { askGetters, type RowQuery } from './ask-getters.js';

/** Rows of each kind in a round. One lost range spoils many rows, so a find widens the next round. */
const [LEAST_SAMPLE, MOST_SAMPLE] = [16, 512];
/** Steps of this length visit all rows of a table evenly, however it grows. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;
/** A single one may be a passing fault. */
const FAILURES_TO_WARN = 5;

/** A row as the ledger had it when the call was made. */
interface Check extends Row, RowQuery {
  readonly isDoubted: boolean;
}

export class Audit {
  checkedRows = 0;
  mismatches = 0;
  readonly #eth: Eth;
  readonly #getters: Getters;
  readonly #logger: Logger;
  #sampleSize = LEAST_SAMPLE;
  #place = Math.random();
  #failures = 0;

  constructor(eth: Eth, getters: Getters, logger: Logger) {
    this.#eth = eth;
    this.#getters = getters;
    this.#logger = logger;
  }

  /** Checks some rows, while the ledger may move on. True if another round should follow at once. */
  async round(ledger: Ledger): Promise<boolean> {
    const doubted = doubtedRows(ledger.tables, DOUBT.mild, MOST_SAMPLE);
    const before = this.mismatches;
    const isDone = await this.#check(ledger, doubted.length > 0 ? doubted : this.#sample(ledger));
    const hasFound = this.mismatches > before;
    this.#sampleSize = hasFound ? Math.min(MOST_SAMPLE, 4 * this.#sampleSize) : LEAST_SAMPLE;
    return isDone && (hasFound || doubted.length > 0);
  }

  /** Asks about every row that is at least that doubtful, unless the node will not answer. */
  async settleDoubts(ledger: Ledger, least: bigint): Promise<void> {
    for (;;) {
      const rows = doubtedRows(ledger.tables, least, MOST_SAMPLE);
      if (rows.length === 0 || !(await this.#check(ledger, rows))) return;
    }
  }

  /** Throws a `LostLog` if a cheap call shows that the ledger lacks something. */
  async checkComplete({ tables, block }: Ledger): Promise<void> {
    await this.#getters.checkComplete?.(tables, block, this.#eth);
  }

  #sample({ tables }: Ledger): RowKey[] {
    const rows = new Map<string, RowKey>();
    for (let count = 0; count < this.#sampleSize; count++) {
      this.#place = (this.#place + GOLDEN_STEP) % 1;
      for (const table of [BALANCES, TRUSTS]) {
        const row = tables.rowNear(table, this.#place);
        if (row) rows.set(idOf(row), row);
      }
    }
    return [...rows.values()];
  }

  /** False if the node gave no answers that can be believed. */
  async #check(ledger: Ledger, rows: readonly RowKey[]): Promise<boolean> {
    const { block } = ledger;
    if (block.hash === undefined || rows.length === 0) return false;
    const checks = rows.map((row) => this.#checkOf(ledger, row));
    const values = await this.#eth.ifPossible((eth) =>
      eth.scoped((eth) => askGetters(eth, this.#getters.probe, checks, block)),
    );
    if (!values) {
      await this.#noteFailure(block);
      return false;
    }
    this.#failures = 0;
    this.checkedRows += checks.length;
    const corrections: Row[] = [];
    checks.forEach((check, at) => {
      const differs = values[at] !== check.value;
      if (differs || check.isDoubted) corrections.push({ ...check, value: values[at] });
      if (differs && !check.isDoubted) this.#noteMismatch(check, block);
    });
    ledger.correct(block, corrections);
    return true;
  }

  #checkOf({ tables, block }: Ledger, row: RowKey): Check {
    const { table, first, second } = row;
    const getters = this.#getters;
    return {
      table,
      first,
      second,
      value: tables.get(table, first, second),
      // A row that a reorg has emptied may name a token that no longer exists.
      call: getters.callFor(tables, row, block) ?? { ...getters.probe, valueIn: () => 0n },
      isDoubted: tables.get(doubtsOf(table), first, second) !== DOUBT.none,
    };
  }

  #noteMismatch({ table, first, second }: RowKey, block: BlockRef): void {
    this.mismatches++;
    const facts = { block: block.number, kind: table, account: first, token: second };
    this.#logger.warn(facts, "a row does not match the Hub's own, and is mended");
  }

  /** A node that is behind, or on another branch, cannot answer for the block, and refuses nothing. */
  async #noteFailure(block: BlockRef): Promise<void> {
    const header = await this.#eth.ifPossible((eth) => eth.header(block.number));
    if (header?.hash !== block.hash || ++this.#failures !== FAILURES_TO_WARN) return;
    this.#logger.warn({}, "the node does not let us check rows against the Hub's own");
  }
}
