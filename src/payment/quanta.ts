// Payments in whole quanta: each arc into the sink, an *outlet*, must carry a multiple of one amount.
//
// It is a heuristic. First it takes single routes that carry whole quanta, shortest first. Then it
// gathers all it can at one outlet after the other, and rounds that down. Earlier routes may be
// moved to make room, but no outlet loses a quantum. The target only decides where to stop, so every
// whole number of quanta up to the most that is found is reached too.
import { MAX_AMOUNT } from '../core/amount.js';
import { SINK_SIDE, widthOf } from '../flow/network.js';
import type { Draft } from './draft.js';
import { fitPayment } from './fit.js';
import { type Goal, type LimitedBy, type Limits, NO_LIMITS, hasLimits } from './payment.js';
import type { Progress } from './progress.js';
import { PER_STEP } from './route/pricing.js';

/** In the route search's operations, for single routes and for gathering at each outlet. */
const WORK_PER_ATTEMPT = 1_000_000;
const MOST_OUTLETS_TRIED = 200;
/** Widths are rounded, so a sum of them may be a little short. */
const WIDTH_MARGIN = 1.001;

/** Leaves the answer in `progress.best`, and says why it is not larger. */
export function planQuanta(
  draft: Draft,
  goal: Goal,
  quantum: bigint,
  progress: Progress,
): LimitedBy {
  const wanted = goal.value - (goal.value % quantum);
  draft.clear();
  draft.augment(wanted, { shouldStop: progress.shouldStop });
  const target = draft.value - (draft.value % quantum);
  const mostWithin = (limits: Limits): bigint => {
    draft.clear();
    new QuantumSearch(draft, { ...goal, ...limits, value: target }, quantum, progress).run();
    return draft.value;
  };
  const value = mostWithin(goal);
  progress.offer(draft.toPayment(progress));
  if (value === wanted) return 'value';
  const isHeldBack = hasLimits(goal) && value < target && mostWithin(NO_LIMITS) > value;
  if (progress.interruption || !isHeldBack) return progress.interruption ?? 'network';
  const isHopBound =
    goal.maxSteps === Infinity ||
    (goal.maxHops < Infinity && mostWithin({ ...goal, maxSteps: Infinity }) <= value);
  return isHopBound ? 'max_hops' : 'max_transfers';
}

class QuantumSearch {
  readonly #draft: Draft;
  readonly #goal: Goal;
  readonly #quantum: bigint;
  readonly #progress: Progress;
  #workLimit = 0;

  constructor(draft: Draft, goal: Goal, quantum: bigint, progress: Progress) {
    this.#draft = draft;
    this.#goal = goal;
    this.#quantum = quantum;
    this.#progress = progress;
  }

  run(): void {
    const draft = this.#draft;
    this.#addRoutes(true);
    if (draft.value === this.#goal.value) return;
    const outlets = this.#outletsBySupply();
    for (const { slot } of outlets) draft.holdAt(slot, draft.flow.flowOf(slot));
    const least = widthOf(Number(this.#quantum)) / WIDTH_MARGIN;
    for (const { slot, supply } of outlets.slice(0, MOST_OUTLETS_TRIED)) {
      if (supply < least || draft.value === this.#goal.value || this.#progress.shouldStop()) return;
      this.#gatherAt(slot);
    }
  }

  #gatherAt(outlet: number): void {
    const draft = this.#draft;
    const before = draft.save();
    draft.liftRestrictions([outlet]);
    if (hasLimits(this.#goal)) this.#addRoutes(false);
    else draft.augment(this.#goal.value, { shouldStop: this.#progress.shouldStop });
    const gathered = draft.flow.flowOf(outlet);
    draft.holdAt(outlet, gathered - (gathered % this.#quantum));
    if (draft.value <= before.value || !this.#keepsToHops()) draft.restore(before);
  }

  #addRoutes(inWholeQuanta: boolean): void {
    const draft = this.#draft;
    const { value, maxSteps, maxHops } = this.#goal;
    this.#workLimit = draft.work + WORK_PER_ATTEMPT;
    for (let before = -1n; draft.value > before && draft.value < value && !this.#shouldStop();) {
      before = draft.value;
      const query = {
        aim: inWholeQuanta ? { carries: this.#quantum } : { priceOf: PER_STEP, enough: MAX_AMOUNT },
        maxNewSteps: maxSteps - draft.countSteps(),
        maxHops,
        shouldStop: this.#shouldStop,
      };
      const saved = maxHops < Infinity ? draft.save() : undefined;
      draft.addRoute(query, value - before, inWholeQuanta ? this.#quantum : 1n);
      if (saved && !this.#keepsToHops()) draft.restore(saved);
    }
  }

  /** Pairing and rounding can join short routes into a long one. */
  #keepsToHops(): boolean {
    const { maxHops } = this.#goal;
    if (maxHops === Infinity) return true;
    const payment = this.#draft.toPayment(this.#progress);
    return fitPayment(payment, payment.value, { ...NO_LIMITS, maxHops }).value === payment.value;
  }

  readonly #shouldStop = (): boolean =>
    this.#draft.work > this.#workLimit || this.#progress.shouldStop();

  /** An outlet's supply is the width of all that can enter the nodes that feed it. */
  #outletsBySupply(): { slot: number; supply: number }[] {
    const { flow, problem } = this.#draft;
    const sink = problem.ends[SINK_SIDE];
    const arcsInto = (node: number): { tail: number; arc: number; width: number }[] => {
      const { neighbor, arc, width, begin, end } =
        problem.network.adjacency[SINK_SIDE].listOf(node);
      return Array.from({ length: end - begin }, (_, at) => ({
        tail: neighbor[begin + at],
        arc: arc[begin + at],
        width: width[begin + at],
      }));
    };
    return arcsInto(sink)
      .map(({ tail, arc }) => ({
        slot: flow.touch(arc, tail, sink),
        supply: arcsInto(tail)
          .flatMap((feeder) => arcsInto(feeder.tail))
          .reduce((sum, { width }) => sum + width, 0),
      }))
      .sort((left, right) => right.supply - left.supply);
  }
}
