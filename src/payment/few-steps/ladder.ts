// The most value within a step limit, such that a higher limit never gets less.
//
// The search goes up a fixed ladder of limits, one rung after the other, to the first that is at least
// the request's. No rung knows that limit. It only chooses among the payments that the rungs have
// found, and so a higher limit chooses among the same ones and more. No limit is the highest: with a hop
// limit, the rungs often find more than a flow along short paths.
import type { Draft } from '../draft.js';
import { FewSteps } from './search.js';
import { type Growth, grow } from './growth.js';
import { fill } from '../maximum.js';
import type { Limits } from '../payment.js';
import type { Progress } from '../progress.js';
import type { SavedSketch } from './candidate.js';
import type { Arc } from './subgraph.js';

/** Above the last, a payment is only grown. */
const RUNGS = [10, 20, 30, 45, 64, 100];
const TOP_RUNG = RUNGS[RUNGS.length - 1];
/** In the route search's operations. */
const GROWTH_WORK = 5_000_000;
const PASSES = 6;
// For each pass.
const SCOUTING_WORK = 30_000;
const CLIMBING_WORK = 50_000;
/** Lower rungs get their share of the effort. */
const FULL_EFFORT_FROM = 30;
/** A rung whose best payment leaves this many steps unused is the last. */
const STEPS_TO_SPARE = 12;
/** Where growing gave up, the maximum flow's arcs are all that there is to choose from. */
export const MOST_FLOW_ARCS = 1000;

export interface Ascent extends Limits {
  /** The value with no limit on steps. */
  readonly target: bigint;
  /** That flow's arcs, the fullest first. */
  readonly arcs: readonly Arc[];
  /** Takes the draft as it stands, and says whether the search may end. */
  readonly offer: () => boolean;
}

export function climbLadder(draft: Draft, progress: Progress, ascent: Ascent): void {
  const { target, maxSteps, maxHops, offer } = ascent;
  const growth = grow(draft, progress, {
    target,
    maxHops,
    work: GROWTH_WORK,
    stopBeyond: RUNGS.find((rung) => rung >= maxSteps) ?? maxSteps,
    keepWithin: maxSteps,
  });
  const hasNoRoute = growth.steps === 0 && !growth.isCutShort;
  if (hasNoRoute) return;
  if (growth.isCutShort && maxSteps > TOP_RUNG && draft.value > 0n) {
    fill(draft, target, progress, { maxHops });
    if (offer()) return;
  }
  draft.restore(growth.kept);
  if (!offer()) climbRungs(draft, progress, ascent, growth);
}

function climbRungs(draft: Draft, progress: Progress, ascent: Ascent, growth: Growth): void {
  const { target, maxSteps, maxHops, offer } = ascent;
  const search = new FewSteps(draft, progress, target, maxHops, TOP_RUNG);
  const { records, subgraph } = search;
  const offered = new Set<SavedSketch>();
  for (const [at, rung] of RUNGS.entries()) {
    const below = at === 0 ? 0 : RUNGS[at - 1];
    if (below >= maxSteps || progress.shouldStop()) return;
    progress.report();
    const isStuck = growth.isCutShort && growth.steps <= rung;
    const share = Math.min(1, rung / FULL_EFFORT_FROM);
    const effort = {
      scouting: isStuck ? 0 : share * SCOUTING_WORK,
      climbing: share * CLIMBING_WORK,
    };
    search.start([...growth.arcsUpTo(rung), ...(isStuck ? ascent.arcs : [])], rung);
    if (at === 0) search.startWithSingleRoutes(rung);
    search.improveOften(below, rung, effort, PASSES);

    // A sketch can promise more than the model pays, and then one with fewer steps may be better.
    for (let steps = Math.min(rung, maxSteps); steps > 0; steps--) {
      const sketch = records.within(steps);
      if (subgraph.amountOf(sketch.value) <= progress.best.value) break;
      if (offered.has(sketch)) continue;
      offered.add(sketch);
      search.realize(sketch);
      if (offer()) return;
    }
    const top = records.within(rung);
    if (top.value > 0 && top.steps + STEPS_TO_SPARE <= rung) return;
  }
}
