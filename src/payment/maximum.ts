// The most value with no limit on steps: a maximum flow, repaired until the model can pay it.
//
// Where a slot's flow cannot be paid, the slot is lowered, never below its safe flow, and the flow
// grows again. So the result is exact for a model that needs no repairs, and otherwise at least the
// maximum that keeps to all safe flows.
import { MAX_AMOUNT } from '../core/amount.js';
import { Random } from '../core/random.js';
import { type Draft, NO_FLOW, type SavedDraft } from './draft.js';
import type { Payment } from './payment.js';
import type { Progress } from './progress.js';
import { WIDTH_ALONE } from './route/pricing.js';

const RECOVERY_ROUNDS = 16;
/** In the route search's operations. */
const RECOVERY_WORK = 500_000;
/** Each aims half as far above the best value as the one before. */
const AIMS = 5n;
const HOLDING_ROUNDS = 3;
const WIDE_ROUTES_PER_ROUND = 12;
/** Repairs that cost less than this part of the flow are left as they are. */
const NEGLIGIBLE_PART = 1000n;

export interface FillOptions {
  readonly maxHops?: number;
  /** How many arcs to allow for each of `maxHops`. Left out, the most that are common. */
  readonly arcsPerHop?: number;
  /** Whether the caller's final answer is sure to be at least this flow's value. */
  readonly reportsProgress?: boolean;
}

/**
 * Grows the draft toward `target` and repairs it. Returns the most that it held before a repair: if
 * that is less than `target`, then `target` made no difference.
 */
export function fill(
  draft: Draft,
  target: bigint,
  progress: Progress,
  {
    maxHops = Infinity,
    arcsPerHop = Math.max(...draft.problem.arcsPerStep),
    reportsProgress = false,
  }: FillOptions = {},
): bigint {
  const hooks = {
    maxPathLength: arcsPerHop * maxHops,
    shouldStop: progress.shouldStop,
    afterPhase: (): void => {
      if (!reportsProgress || !progress.wants(draft.value)) return;
      progress.offer(draft.problem.surePart(draft.toPayment(progress)));
      progress.report();
    },
  };
  let most = draft.value;
  while (!progress.shouldStop()) {
    draft.augment(target, hooks);
    if (draft.value > most) most = draft.value;
    if (progress.interruption || !draft.repair()) break;
  }
  return most;
}

/** Makes the draft the largest payment that we can find. Its flow ends maximal, so it has a cut. */
export function fillToMaximum(draft: Draft, progress: Progress): void {
  draft.clear();
  recover(draft, fill(draft, MAX_AMOUNT, progress), progress);
}

/** Ever larger flows toward `target`, along paths of as many arcs as `maxHops` steps commonly span. */
export function* flowsAlongShortPaths(
  draft: Draft,
  target: bigint,
  maxHops: number,
  progress: Progress,
): Generator<Payment> {
  draft.clear();
  for (const arcsPerHop of draft.problem.arcsPerStep) {
    fill(draft, target, progress, { maxHops, arcsPerHop });
    yield draft.toPayment(progress);
  }
}

/** Wins back what repairs took from a maximum flow of value `bound`. */
export function recover(draft: Draft, bound: bigint, progress: Progress): void {
  if (!isFarBelow(bound, draft.value)) return;
  aimLower(draft, refillByWideRoutes(draft, bound, progress), bound, progress);
  fill(draft, MAX_AMOUNT, progress);
}

function isFarBelow(bound: bigint, value: bigint): boolean {
  return (bound - value) * NEGLIGIBLE_PART > bound;
}

/**
 * A slot was lowered because many small steps filled it, so it is emptied and filled again, by the
 * widest routes first. The first round takes all such slots, and the second starts from no flow at all.
 * Later rounds take a random half. Returns the best, at which it leaves the draft.
 */
function refillByWideRoutes(draft: Draft, bound: bigint, progress: Progress): SavedDraft {
  const workLimit = draft.work + RECOVERY_WORK;
  const shouldStop = (): boolean => draft.work >= workLimit || progress.shouldStop();
  const widest = {
    aim: { priceOf: WIDTH_ALONE, enough: bound },
    maxNewSteps: Infinity,
    maxHops: Infinity,
    shouldStop,
  };
  const random = new Random(1);
  let best = draft.save();
  for (let round = 0; round < RECOVERY_ROUNDS; round++) {
    if (!isFarBelow(bound, best.value) || shouldStop()) break;
    if (round === 1) draft.restore(NO_FLOW);
    const lowered = draft.restrictedSlots().filter(() => round === 0 || random.chance(0.5));
    for (const slot of lowered) draft.ban(slot);
    draft.liftRestrictions(lowered);
    for (let routes = 0; routes < WIDE_ROUTES_PER_ROUND; routes++) {
      if (!draft.addRoute(widest, bound - draft.value)) break;
      while (!shouldStop() && draft.repair());
    }
    fill(draft, MAX_AMOUNT, progress);
    if (draft.value >= best.value && !progress.interruption) best = draft.save();
    else draft.restore(best);
  }
  return best;
}

/** Tries flows that aim between the best value and the bound, and leaves the draft at the best. */
function aimLower(draft: Draft, start: SavedDraft, bound: bigint, progress: Progress): void {
  let best = start;
  for (let halvings = 1n; halvings <= AIMS; halvings++) {
    if (!isFarBelow(bound, best.value) || progress.shouldStop()) return;
    fillInTwoParts(draft, best.value + ((bound - best.value) >> halvings), progress);
    if (draft.value > best.value && !progress.interruption) best = draft.save();
    else draft.restore(best);
  }
}

/**
 * A flow that aims lower crowds fewer limits, and so may end higher. This makes the flow that a request
 * for `target` gets, and adds what fits without a repair.
 */
function fillInTwoParts(draft: Draft, target: bigint, progress: Progress): void {
  draft.restore(NO_FLOW);
  fill(draft, target, progress);
  for (let round = 0; round < HOLDING_ROUNDS && !progress.shouldStop(); round++) {
    const payable = draft.save();
    draft.augment(MAX_AMOUNT, { shouldStop: progress.shouldStop });
    const crowded = draft.problem.overshoots(draft.flow);
    if (crowded.length === 0) return;
    draft.restore(payable);
    for (const { slot } of crowded) draft.holdAt(slot, draft.flow.flowOf(slot));
  }
  fill(draft, MAX_AMOUNT, progress);
}
