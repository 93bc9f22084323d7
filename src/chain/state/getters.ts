// How to ask a Hub's own state about the rows that its logs have made.
import type { RowKey } from '../../models/ledger/tables.js';
import type { Block } from '../../models/shared/block.js';
import type { MutableTables } from '../ledger/mutable-tables.js';
import type { Eth } from '../node/eth.js';

/** A call to a getter, and the value that its answer stands for. */
export interface GetterCall {
  readonly to: string;
  readonly data: string;
  readonly valueIn: (answer: string) => bigint;
}

export interface Getters {
  /** A call that only this Hub answers, whose value is zero unless the answer is right. */
  readonly probe: GetterCall;
  /** Asks for a row's true value. Undefined if the row's token does not exist. */
  callFor(tables: MutableTables, row: RowKey, block: Block): GetterCall | undefined;
  /** Throws a `LostLog` if a cheap call shows that the tables lack something. */
  checkComplete?(tables: MutableTables, block: Block, eth: Eth): Promise<void>;
}
