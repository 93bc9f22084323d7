// The most value within a step limit, such that a higher limit never gets less.
//
// The search goes up a fixed ladder of limits, one rung after the other, to the first that is at least
// the request's. No rung knows that limit. It only chooses among the payments that the rungs have
// found, and so a higher limit chooses among the same ones and more. No limit is the highest: with a hop
// limit, the rungs often find more than a flow along short paths.
import { type Draft, NO_FLOW } from '../draft.js';
import { fill } from '../maximum.js';
import type { Limits, Payment } from '../payment.js';
import type { Arc } from '../problem.js';
import type { Progress } from '../progress.js';
import type { SavedCandidate } from './candidate.js';
import { type Growth, grow } from './growth.js';
import type { MoveRunner } from './move.js';
import { type Effort, NeighbourhoodSearch } from './search.js';
import { TUNING } from './tuning.js';

const { rungs, growthWork, passes, effort, fullEffortFrom, stepsToSpare } = TUNING.ladder;
const TOP_RUNG = rungs[rungs.length - 1];

export interface Ascent {
  readonly limits: Limits;
  /** The value with no limits. */
  readonly target: bigint;
  /** Of that flow. */
  readonly fullestArcs: readonly Arc[];
  readonly moves?: MoveRunner;
}

/** Yields payments that may beat `progress.best`, once they are cut to the limits. */
export function* climbLadder(draft: Draft, progress: Progress, ascent: Ascent): Generator<Payment> {
  const { target } = ascent;
  const { maxSteps, maxHops } = ascent.limits;
  const growth = grow(draft, progress, {
    target,
    maxHops,
    work: growthWork,
    stopBeyond: rungs.find((rung) => rung >= maxSteps) ?? maxSteps,
    keepWithin: maxSteps,
  });
  const hasNoRoute = growth.mostSteps === 0 && !growth.isCutShort;
  if (hasNoRoute) return;
  if (growth.isCutShort && maxSteps > TOP_RUNG && draft.value > 0n) {
    fill(draft, target, progress, { maxHops });
    yield draft.toPayment(progress);
  }
  draft.restore(growth.kept ?? NO_FLOW);
  yield draft.toPayment(progress);
  yield* climbRungs(draft, progress, ascent, growth);
}

function* climbRungs(
  draft: Draft,
  progress: Progress,
  { limits: { maxSteps, maxHops }, target, fullestArcs, moves }: Ascent,
  growth: Growth,
): Generator<Payment> {
  const options = { target, maxHops, mostSteps: TOP_RUNG, moves };
  const search = new NeighbourhoodSearch(draft, progress, options);
  const { incumbents, subgraph } = search;
  const yielded = new Set<SavedCandidate>();
  for (const [at, rung] of rungs.entries()) {
    const below = at === 0 ? 0 : rungs[at - 1];
    if (below >= maxSteps || progress.shouldStop()) return;
    progress.report();
    const hasGrowthEnded = growth.mostSteps <= rung;
    const isStuck = hasGrowthEnded && growth.isCutShort;
    const arcs = [...growth.arcsUpTo(rung), ...(isStuck ? fullestArcs : [])];
    if (at === 0) search.startLow(arcs, rung);
    else search.start(arcs, rung);
    search.improveOften(below, rung, effortAt(rung, isStuck), passes);

    // An incumbent can promise more than the model pays, and then one with fewer steps may be better.
    for (let steps = Math.min(rung, maxSteps); steps > 0; steps--) {
      const incumbent = incumbents.within(steps);
      if (subgraph.amountOf(incumbent.value) <= progress.best.value) break;
      if (yielded.has(incumbent)) continue;
      yielded.add(incumbent);
      search.onNetwork.load(incumbent);
      yield draft.toPayment(progress);
    }
    // Growing has used up the short routes. Higher rungs would double the median time, and gain nothing.
    if (maxHops < Infinity && hasGrowthEnded && !isStuck) return;
    const top = incumbents.within(rung);
    if (top.value > 0 && top.steps + stepsToSpare <= rung) return;
  }
}

/** Where growing got stuck, so would the moves on the network. */
function effortAt(rung: number, isStuck: boolean): Effort {
  const share = Math.min(1, rung / fullEffortFrom);
  return {
    onNetwork: isStuck ? 0 : share * effort.onNetwork,
    onSubgraph: share * effort.onSubgraph,
  };
}
