import { PathfinderError, type ErrorCode } from '../core/errors.js';
import type { Logger } from '../core/logger.js';
import type { GraphFile } from '../engine/build-graph.js';
import type { Engine } from '../engine/engine.js';
import type { AnyChange } from '../formats/json/change.js';

/**
 * The ordered log of changes to the graph. A change is admitted, stored, then applied to the engine, and only
 * then does its promise give the new number of edges. The caller makes one change at a time.
 */
export interface ChangeLog {
  load(file: GraphFile): Promise<number>;
  update(change: AnyChange): Promise<number>;
  status(): LogStatus;
  /** Where replicas share the log: asks them to cancel a request, and tells whether one did. */
  cancelElsewhere?(key: string): Promise<boolean>;
  close(): Promise<void>;
}

export interface LogStatus {
  readonly kind: 'memory' | 'directory' | 'nats';
  /** Whether the log can be reached. */
  readonly connected: boolean;
  /** Whether the engine lacks changes that the log holds. */
  readonly behind: boolean;
  /** Whether the engine has only the updates that followed a loss of the log's data. */
  readonly fragment?: boolean;
  /** Where replicas share the log: changes with each load applied, whichever of them made it. */
  readonly loadedAt?: number;
}

/** What a log works with. */
export interface LogHost {
  readonly engine: Engine;
  readonly logger: Logger;
  /** Cancels a request on this server for another replica, and tells whether there was one. */
  readonly cancel: (key: string) => boolean;
}

const REFUSALS: readonly ErrorCode[] = ['LIMIT_EXCEEDED', 'INVALID_ARGUMENT'];

/** Whether the graph has turned a change down, and is as it was. */
export function isRefusal(error: unknown): error is PathfinderError {
  return error instanceof PathfinderError && REFUSALS.includes(error.code);
}

/**
 * Gives the new number of edges, or the refusal of a change that is past a limit or does not suit
 * the network. That is known only once the change is stored, and every reader of the log refuses it
 * alike, so it must not stop them.
 */
export async function applyStored(
  { engine, logger }: LogHost,
  change: AnyChange,
  changedAt: number,
): Promise<number | PathfinderError> {
  // Settings are this server's own. Other readers apply the change, so it must not be skipped.
  engine.checkUpdatable();
  try {
    return await engine.update(change, changedAt);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    logger.warn({ error: error.message }, 'skipped a stored update that the graph refuses');
    return error;
  }
}

const MIN_BYTES_TO_COMPACT = 2 ** 20;

/** In proportion to the image, so that compaction costs a fixed share of the work at any size. */
export function isDueForCompaction(updateBytes: number, imageBytes: number): boolean {
  return updateBytes > Math.max(MIN_BYTES_TO_COMPACT, imageBytes / 4);
}
