// Why a replica goes no further in the log, and what lets it go on.
import type { Origin } from './entry.js';

/** What a checkpoint of a replica's graph says, and the base that it must follow. */
export interface CheckpointPlace {
  readonly through: number;
  readonly origin?: Origin;
  readonly lastBase: number;
}

export interface Stop {
  /** Of the graph that the log no longer leads to. */
  readonly lostOrigin?: Origin;
  /** Set if a checkpoint of this replica's graph lets all go on. Otherwise only a load does. */
  readonly checkpoint?: CheckpointPlace;
}

export function stopError({ checkpoint }: Stop): Error {
  const cure = checkpoint ? 'is being mended' : 'only a load can mend it';
  return new Error(`the log has lost changes, and ${cure}`);
}
