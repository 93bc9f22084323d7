// All that a follower of the chain needs to go on from where it stopped.
import type { Block } from '../../models/shared/block.js';

/** Which contracts of which chain are followed. Addresses are in lower case. */
export interface ChainSource {
  readonly hub: 'v1' | 'v2';
  readonly chainId: number;
  readonly hubAddress: string;
  /** These three belong to Hub v2. */
  readonly liftAddress?: string;
  readonly policyAddress?: string;
  readonly routerAddress?: string;
}

/** Without a hash, the node has not been asked about the block, and its time may be zero. */
export interface BlockRef extends Block {
  readonly hash?: string;
}

/** A ledger is a few named sheets. Each holds a number for some pairs of addresses. */
export interface RowKey {
  readonly sheet: string;
  readonly first: string;
  readonly second: string;
}

/** A write to a row, with the value that it replaced. Zero stands for no row. */
export interface Edit extends RowKey {
  readonly old: bigint;
}

/** The edits of one block, and the block that is left when they are taken back. */
export interface UndoStep {
  readonly parent: BlockRef;
  readonly edits: readonly Edit[];
}

export interface SyncRecord {
  readonly source: ChainSource;
  readonly block: BlockRef;
  /** The ledger began with a network file that was not made from the logs, so it may lack rows. */
  readonly isImported: boolean;
  /** The last blocks, oldest first. */
  readonly undo: readonly UndoStep[];
}

/** Addresses are indices into the ledger's list. No value is zero. */
export interface SheetColumns {
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly values: readonly bigint[];
}

export interface LedgerRows {
  /** 20 bytes each, all different. */
  readonly addresses: Uint8Array;
  readonly sheets: ReadonlyMap<string, SheetColumns>;
}

export interface SavedLedger extends SyncRecord, LedgerRows {}

const NO_ROWS: SheetColumns = { first: new Int32Array(), second: new Int32Array(), values: [] };

export function sheetOf({ sheets }: LedgerRows, name: string): SheetColumns {
  return sheets.get(name) ?? NO_ROWS;
}

export function rowsWhere(
  { first, second, values }: SheetColumns,
  isKept: (row: number) => boolean,
): SheetColumns {
  return {
    first: first.filter((_, row) => isKept(row)),
    second: second.filter((_, row) => isKept(row)),
    values: values.filter((_, row) => isKept(row)),
  };
}
