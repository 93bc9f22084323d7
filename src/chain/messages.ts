// What the server and its follower's thread say to each other.
import type { Logger } from '../core/logger.js';
import type { Block } from '../models/shared/block.js';
import type { Change } from '../models/change.js';
import type { FollowerStatus } from './status.js';

/** Each is answered by `applied`, and the next waits for that. */
export type Delivery =
  | { kind: 'replace'; image: Uint8Array; block: Block }
  | { kind: 'update'; change: Change; block: Block };

export type FromFollower =
  | Delivery
  | { kind: 'started' }
  | { kind: 'refused'; message: string }
  | { kind: 'status'; status: FollowerStatus }
  | { kind: 'log'; level: keyof Logger; facts: object; message: string };

export type ToFollower = { kind: 'applied'; failure?: string } | { kind: 'stop' };
