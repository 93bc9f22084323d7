// How a Hub's logs become rows. They lie at fixed addresses, and in the `Transfer`s of the tokens
// that those announce. As a filter, a decoder selects the first kind.
import type { MutableTables } from '../ledger/mutable-tables.js';
import type { Filter } from '../node/eth.js';
import type { Log } from '../node/replies.js';
import type { BlockWriter } from './block-writer.js';

export interface Decoder extends Required<Filter> {
  /** Whether a log must carry a time within its block's day. */
  readonly needsDays: boolean;
  tokenAnnouncedBy(log: Log): string | undefined;
  tokensIn(tables: MutableTables): string[];
  /** Books the logs of one block. Foreign contracts' may be among them. */
  book(logs: readonly Log[], writer: BlockWriter): void;
  /** Drops the rows that count for nothing from this time on. */
  dropExpired?(tables: MutableTables, timestamp: number): void;
}
