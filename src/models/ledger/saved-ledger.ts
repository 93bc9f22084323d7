// The ledger of src/chain as plain data: all that a follower needs to go on from where it stopped.
// It lies this far down because the library, which follows no chain, also reads it from files.
import type { Block } from '../shared/block.js';
import type { RowKey, SavedTables } from './tables.js';

export type HubVersion = 'v1' | 'v2';

/** Which contracts of which chain are followed. Addresses are in lower case. */
export interface ChainSource {
  readonly hubVersion: HubVersion;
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

/** A write to a row, with the value that it replaced. */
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

export interface SavedLedger extends SyncRecord, SavedTables {}
