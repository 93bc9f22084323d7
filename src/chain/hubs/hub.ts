// What the follower needs to know of a Hub. It knows nothing else of either.
import type { Edit, RowKey } from '../../formats/sync/saved-ledger.js';
import type { Block } from '../../models/shared/block.js';
import type { Change } from '../../models/change.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Eth } from '../node/eth.js';
import type { Log } from '../node/replies.js';
import type { BlockWriter } from './block-writer.js';

/** Where a Hub's logs are: at fixed addresses, and in the `Transfer`s of the tokens they announce. */
export interface LogSources {
  /** The Hub's own comes first. */
  readonly addresses: readonly string[];
  readonly topics: readonly string[];
  /** Whether a log must carry a time within its block's day. */
  readonly needsDays: boolean;
  tokenAnnouncedBy(log: Log): string | undefined;
}

/** A call to a getter, and the value that its answer stands for. */
export interface Question {
  readonly to: string;
  readonly data: string;
  readonly valueIn: (answer: string) => bigint;
}

export interface Hub extends LogSources {
  /** A call that only this Hub answers, whose value is zero unless the answer is right. */
  readonly password: Question;
  tokensIn(ledger: Ledger): string[];
  /** Books the logs of one block. Foreign contracts' may be among them. */
  book(logs: readonly Log[], writer: BlockWriter): void;
  /** Throws a `LostLog` if a cheap call shows that the ledger lacks something. */
  checkComplete?(ledger: Ledger, block: Block, eth: Eth): Promise<void>;
  /** Drops the rows that count for nothing from this time on. */
  dropExpired?(ledger: Ledger, timestamp: number): void;
  /** The edited rows as they are now, for the engine. Each row has one edit, its first. */
  changeOf(ledger: Ledger, edits: readonly Edit[], block: Block): Change;
  /** Asks for a row's true value. */
  questionAbout(ledger: Ledger, row: RowKey, block: Block): Question | undefined;
}
