import type { HubVersion } from '../models/ledger/saved-ledger.js';
import type { Block } from '../models/shared/block.js';
import type { SyncProgress } from './progress.js';

/** What a live follower reports of itself. No text here holds a node's URL. */
export interface FollowerStatus {
  readonly hubVersion: HubVersion;
  readonly head?: number;
  /** Why queries should go to another replica, if they should. */
  readonly notReady?: string;
  readonly progress?: SyncProgress;
  readonly lastError?: string;
  readonly lastErrorAt?: number;
  readonly checkpointBlock?: number;
  readonly counts: {
    readonly requests: number;
    readonly errors: number;
    readonly reorgs: number;
    readonly checkedRows: number;
    readonly mismatches: number;
  };
}

/** With what only the server's end knows. */
export interface FeedStatus extends FollowerStatus {
  /** The block that answers are for. */
  readonly block?: Block;
}
