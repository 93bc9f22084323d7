// Writes one block's events to the tables, and holds them against what cannot be. The proofs wait for
// the end of the block, so the order of logs matters only where one value overrides another.
import { MAX_AMOUNT } from '../../core/amount.js';
import { BALANCES, type RowKey } from '../../models/ledger/tables.js';
import { LostLog } from '../errors.js';
import { DOUBT, doubtsOf, setDoubt } from '../ledger/doubts.js';
import type { MutableTables } from '../ledger/mutable-tables.js';
import { wrongReply } from '../node/faults.js';
import type { Log } from '../node/replies.js';
import { addressIn } from './abi.js';

const DOUBTED_BALANCES = doubtsOf(BALANCES);

export class BlockWriter {
  readonly tables: MutableTables;
  readonly #block: number;
  readonly #isImported: boolean;
  readonly #outOfBounds: RowKey[] = [];
  #setOutOfOrder: Map<string, bigint> | undefined;

  constructor(tables: MutableTables, block: number, isImported: boolean) {
    this.tables = tables;
    this.#block = block;
    this.#isImported = isImported;
  }

  /** Sets a row in which the last log wins. If it is unclear which is the last, the Hub is asked. */
  override(log: Log, table: string, first: string, second: string, value: bigint): void {
    this.tables.set(table, first, second, value);
    if (!log.isUnordered) return;
    const key = `${log.transaction} ${table} ${first} ${second}`;
    const earlier = (this.#setOutOfOrder ??= new Map<string, bigint>()).get(key) ?? value;
    if (earlier !== value) setDoubt(this.tables, { table, first, second }, DOUBT.grave);
    this.#setOutOfOrder.set(key, value);
  }

  changeBalance(holder: string, token: string, next: (old: bigint) => bigint): void {
    const value = this.tables.change(BALANCES, holder, token, next);
    const isOutOfBounds = value < 0n || value > MAX_AMOUNT;
    if (!isOutOfBounds && !this.#isImported) return;
    const row = { table: BALANCES, first: addressIn(holder), second: addressIn(token) };
    if (isOutOfBounds) this.#outOfBounds.push(row);
    // An amount that was discounted for the file is discounted again by the Hub's next burn.
    else if (this.tables.get(DOUBTED_BALANCES, holder, token) !== DOUBT.none) {
      setDoubt(this.tables, row, DOUBT.grave);
    }
  }

  /** For what a lost log explains, but so does a row that an imported file left out. */
  failUnlessImported(proof: string): void {
    if (!this.#isImported) this.fail(proof);
  }

  /** For what only a lost log explains. */
  fail(proof: string): never {
    throw new LostLog(this.#block, proof);
  }

  finish(): void {
    for (const row of this.#outOfBounds) {
      const { table, first: holder, second: token } = row;
      const value = this.tables.get(table, holder, token);
      if (value > MAX_AMOUNT) throw wrongReply('a transfer of more than there can be');
      if (value >= 0n) continue;
      this.failUnlessImported(`the balance of ${holder} in the token ${token} falls below zero`);
      this.tables.set(table, holder, token, 0n);
      setDoubt(this.tables, row, DOUBT.grave);
    }
  }
}
