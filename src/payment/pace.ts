// Some work is of no use unless it is finished, such as laying a request's arcs or making steps out of
// a flow. Its loops call a *pace* with the items that they have done, and it throws when they are to give up.

export type Pace = (items?: number) => void;

export const UNHURRIED: Pace = () => undefined;

/** A smaller job takes a few milliseconds at most, and is always finished. */
export const LARGE_JOB = 1000;
const ITEMS_BETWEEN_POLLS = 256;

export class Abandoned extends Error {}

/** For a job of `size` steps or arcs. */
export function paceFor(size: number, shouldStop: () => boolean): Pace {
  return size < LARGE_JOB ? UNHURRIED : paceUntil(shouldStop);
}

/** For work whose size is not known beforehand. Its first few items are always finished. */
export function paceUntil(shouldStop: () => boolean): Pace {
  let unpolled = 0;
  return (items = 1) => {
    if ((unpolled += items) < ITEMS_BETWEEN_POLLS) return;
    unpolled = 0;
    if (shouldStop()) throw new Abandoned();
  };
}

/** Undefined if the job was abandoned. */
export function unlessAbandoned<T>(job: () => T): T | undefined {
  try {
    return job();
  } catch (error) {
    if (error instanceof Abandoned) return undefined;
    throw error;
  }
}
