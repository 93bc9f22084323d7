import type { ChainFeed } from '../chain/chain-feed.js';
import type { Logger } from '../core/logger.js';
import type { Engine } from '../engine/engine.js';
import type { ChangeLog } from '../store/change-log.js';
import type { ChangeQueue } from './change-queue.js';
import type { Forwarder } from './forward/forwarder.js';
import type { OpenQueries } from './open-queries.js';

/** The parts of a running server that its methods, routes and pages use. */
export interface Services {
  readonly engine: Engine;
  readonly changeLog: ChangeLog;
  readonly changes: ChangeQueue;
  readonly openQueries: OpenQueries;
  /** Only with --chain. */
  readonly chain?: ChainFeed;
  /** Only with --forward-to. */
  readonly forwarder?: Forwarder;
  readonly logger: Logger;
  readonly version: string;
  readonly timeoutMs: number;
  readonly maxAgeMs: number | undefined;
}
