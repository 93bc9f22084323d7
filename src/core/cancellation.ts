// Some work is of no use unless it is finished, such as laying a request's arcs or making steps out of
// a flow. Its loops report the items that they have done to a check, which throws when they are to give up.

export type CancellationCheck = (items?: number) => void;

export const NEVER_CANCELLED: CancellationCheck = () => undefined;

const ITEMS_BETWEEN_POLLS = 256;

class Abandoned extends Error {}

/** The first few items are always finished. */
export function cancellationCheck(shouldStop: () => boolean): CancellationCheck {
  let unpolled = 0;
  return (items = 1) => {
    if ((unpolled += items) < ITEMS_BETWEEN_POLLS) return;
    unpolled = 0;
    if (shouldStop()) throw new Abandoned();
  };
}

/** Undefined if a check has ended the job. */
export function unlessAbandoned<T>(job: () => T): T | undefined {
  try {
    return job();
  } catch (error) {
    if (error instanceof Abandoned) return undefined;
    throw error;
  }
}
