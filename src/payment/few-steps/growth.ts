// Builds a payment up on the whole network, always by the route with the best gain per new step.
//
// A step limit only decides where it stops, so the payments on its way are the same under every limit.
import type { Draft, SavedDraft } from '../draft.js';
import type { Arc } from '../problem.js';
import type { Progress } from '../progress.js';
import { PER_STEP } from '../route/pricing.js';
import { TUNING } from './tuning.js';

export interface Growth {
  /** The best payment on the way that kept to `keepWithin` steps. */
  readonly kept: SavedDraft | undefined;
  /** Whether the effort ran out while routes were still being found. */
  readonly isCutShort: boolean;
  /** Of any payment on the way. */
  readonly mostSteps: number;
  /** The arcs that had been used when the payment first had more than so many steps. */
  arcsUpTo(steps: number): Arc[];
}

export interface GrowthOptions {
  readonly target: bigint;
  readonly maxHops: number;
  readonly work: number;
  /** Growing ends with the first payment that has more steps. */
  readonly stopBeyond: number;
  readonly keepWithin?: number;
}

/** Starts the draft afresh, and leaves it payable. */
export function grow(draft: Draft, progress: Progress, options: GrowthOptions): Growth {
  const { target, maxHops, stopBeyond, keepWithin = -1 } = options;
  const history: { steps: number; slotCount: number }[] = [];
  let kept: SavedDraft | undefined;
  let workLimit = draft.work + options.work;
  let isCutShort = false;
  draft.clear();
  let mostSteps = 0;
  while (mostSteps <= stopBeyond && draft.value < target && !isCutShort) {
    const searchLimit = Math.min(workLimit, draft.work + TUNING.growth.workPerSearch);
    const shouldStop = (): boolean =>
      (isCutShort = draft.work >= searchLimit || progress.shouldStop());
    const enough = target - draft.value;
    const query = {
      aim: { priceOf: PER_STEP, enough },
      maxNewSteps: Infinity,
      maxHops,
      shouldStop,
    };
    if (shouldStop() || !draft.addRoute(query, enough)) break;
    while (draft.repair());
    const steps = draft.countSteps();
    mostSteps = Math.max(mostSteps, steps);
    history.push({ steps, slotCount: draft.flow.slotCount });
    workLimit -= TUNING.growth.workPerRoute + draft.flow.slotCount;
    if (steps <= keepWithin && draft.value > (kept?.value ?? 0n)) kept = draft.save();
  }
  const arcs = draft.touchedArcs();
  const arcsUpTo = (most: number): Arc[] =>
    arcs.slice(0, history.find(({ steps }) => steps > most)?.slotCount);
  return { kept, mostSteps, isCutShort: isCutShort && draft.value < target, arcsUpTo };
}
