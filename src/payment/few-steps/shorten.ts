// The same value in fewer steps. Both ways offer payments of the value of `progress.best`.
import type { Draft } from '../draft.js';
import { fill } from '../maximum.js';
import type { Limits, Payment } from '../payment.js';
import type { Progress } from '../progress.js';
import { type Growth, grow } from './growth.js';
import { NeighbourhoodSearch } from './search.js';
import { TUNING } from './tuning.js';

const { rebuildWork, pruneWork, topUpRounds, passes, effort, mostSteps, stepRange } =
  TUNING.shorten;

/** Builds the payment up again by good routes. */
export function rebuild(
  draft: Draft,
  progress: Progress,
  limits: Limits,
  work: number = rebuildWork,
): Growth {
  const original = progress.best;
  const options = { target: original.value, maxHops: limits.maxHops, work, stopBeyond: Infinity };
  const growth = grow(draft, progress, options);
  // A flow would have to read as much of the network as the search that gave up.
  if (!growth.isCutShort || draft.value > 0n) offerInPlaceOf(original, draft, progress, limits);
  return growth;
}

/** Rebuilds it, and then searches for an incumbent that reaches the value with fewer steps still. */
export function prune(draft: Draft, progress: Progress, limits: Limits): void {
  const original = progress.best;
  const growth = rebuild(draft, progress, limits, pruneWork);
  const steps = progress.best.steps.length;
  if (steps > mostSteps || growth.isCutShort) return;

  const options = { target: original.value, maxHops: limits.maxHops, mostSteps: steps };
  const search = new NeighbourhoodSearch(draft, progress, options);
  search.start(growth.arcsUpTo(Infinity), steps);
  for (let pass = 0; pass < passes; pass++) {
    const most = Math.min(steps - 1, search.highestOpen(steps));
    search.improve(Math.max(0, most - stepRange), most, effort);
  }
  const shortest = search.incumbents.within(steps - 1);
  if (shortest.value < search.subgraph.target) return;
  search.onNetwork.load(shortest);
  offerInPlaceOf(original, draft, progress, limits);
}

/** Offers the draft, if it can be brought to the original's value. */
function offerInPlaceOf(original: Payment, draft: Draft, progress: Progress, limits: Limits): void {
  const { value, steps } = original;
  if (draft.countSteps() >= 2 * steps.length) return;
  // The effort may have run out, a repair may have capped a slot too low, or rounding missed some wei.
  for (let round = 0; round < topUpRounds && draft.value < value; round++) {
    draft.liftRestrictions();
    fill(draft, value, progress, { maxHops: limits.maxHops });
  }
  if (draft.value === value && !progress.shouldStop())
    progress.offer(progress.fit(draft.toPayment(progress), value, limits));
}
