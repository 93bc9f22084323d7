// What the server and its follower's thread may call on each other.
import type { Logger } from '../core/logger.js';
import type { Change } from '../models/change.js';
import type { Block } from '../models/shared/block.js';
import type { FollowerStatus } from './status.js';

export type FollowerHandlers = {
  /** Throws if the nodes or the stored files do not fit the options. Catching up goes on after. */
  start(): Promise<void>;
  /** Waits for a last checkpoint. */
  stop(): Promise<void>;
};

/** `replace` and `apply` resolve once queries see the block. */
export type FeedHandlers = {
  /** `bytes` is an image of the whole network. */
  replace(delivery: { bytes: Uint8Array; block: Block }): Promise<void>;
  apply(delivery: { change: Change; block: Block }): Promise<void>;
  report(status: FollowerStatus): void;
  log(line: { level: keyof Logger; facts: object; message: string }): void;
};
