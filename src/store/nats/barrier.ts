// Version 1 recorded a loss on the word of any member of a cluster, however stale, so such an entry is
// read as a *barrier*. It does not void what came before it, as a loss does. No replica steps over it,
// but one that has applied every entry up to it may store a checkpoint, which takes all past it.
import { type Origin, originOf } from './entry.js';
import type { Stop } from './stop.js';
import type { Bases, EntryStream } from './stream.js';

interface Place {
  /** Of the last entry that the replica's graph includes. */
  readonly position: number;
  readonly origin: Origin | undefined;
  /** Of the oldest entry that the stream still holds. */
  readonly firstPosition: number;
}

/** For a replica that cannot take the next entry. Undefined if no barrier is the reason. */
export function stopAtBarrier(
  { barrier, lastPosition }: Bases,
  { position, origin, firstPosition }: Place,
): Stop | undefined {
  if (!barrier) return undefined;
  const lostOrigin = barrier.origin;
  if (barrier.position !== position + 1) {
    const isNextPurged = firstPosition > position + 1;
    return isNextPurged ? { lostOrigin } : undefined;
  }
  if (!origin || origin.id !== lostOrigin?.id) return { lostOrigin };
  return { lostOrigin, checkpoint: { through: barrier.position, origin, lastBase: lastPosition } };
}

/** Whether the entries before a barrier do not lead to the graph that it names. */
export async function isBarredFromStart(
  stream: EntryStream,
  { image, barrier }: Bases,
): Promise<boolean> {
  if (!barrier) return false;
  const start = image ?? (await stream.at(1));
  if (!start || start.kind === 'loss' || start.kind === 'barrier') return true;
  return originOf(start)?.id !== barrier.origin?.id;
}
