// The same value in fewer steps: build the payment up again by good routes, and then look for a record
// that reaches the value with fewer steps still.
import type { Draft } from '../draft.js';
import { type Effort, FewSteps } from './search.js';
import { grow } from './growth.js';
import { fill } from '../maximum.js';
import type { Limits } from '../payment.js';
import type { Progress } from '../progress.js';

export interface Thoroughness extends Effort {
  /** In the route search's operations. */
  readonly growing: number;
  readonly passes: number;
}

/** For every payment that one route cannot carry. */
export const THRIFTY: Thoroughness = { growing: 1_500_000, passes: 0, scouting: 0, climbing: 0 };
export const THOROUGH: Thoroughness = {
  growing: 2_500_000,
  passes: 4,
  scouting: 20_000,
  climbing: 40_000,
};

const TOP_UP_ROUNDS = 3;
/** Larger payments would use a pass up before it had changed much. */
const MOST_STEPS_TO_CLIMB = 300;
/** A pass tries this many step counts, just below the best so far. */
const STEP_RANGE = 2;

/** Offers payments of the value of `progress.best`, within the limits. */
export function shorten(
  draft: Draft,
  progress: Progress,
  limits: Limits,
  effort: Thoroughness,
): void {
  const { value: target, steps: before } = progress.best;
  const { maxHops } = limits;
  const offer = (): void => {
    if (draft.countSteps() >= 2 * before.length) return;
    // The effort may have run out, a repair may have capped a slot too low, or a sketch missed some wei.
    for (let round = 0; round < TOP_UP_ROUNDS && draft.value < target; round++) {
      draft.liftRestrictions();
      fill(draft, target, progress, { maxHops });
    }
    if (draft.value === target && !progress.shouldStop())
      progress.offer(progress.fit(draft.toPayment(progress), target, limits));
  };
  const growth = grow(draft, progress, {
    target,
    maxHops,
    work: effort.growing,
    stopBeyond: Infinity,
  });
  // A flow would have to read as much of the network as the search that gave up.
  if (growth.isCutShort && draft.value === 0n) return;
  offer();

  const { length: steps } = progress.best.steps;
  if (effort.passes === 0 || steps > MOST_STEPS_TO_CLIMB || growth.isCutShort) return;
  const search = new FewSteps(draft, progress, target, maxHops, steps);
  search.start(growth.arcsUpTo(Infinity), steps);
  for (let pass = 0; pass < effort.passes; pass++) {
    const most = Math.min(steps - 1, search.highestOpen(steps));
    search.improve(Math.max(0, most - STEP_RANGE), most, effort);
  }
  const shortest = search.records.within(steps - 1);
  if (shortest.value < search.subgraph.target) return;
  search.realize(shortest);
  offer();
}
