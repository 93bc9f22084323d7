// Chooses the searches that a request needs, and keeps the best of their answers.
//
// Every amount up to the maximum that a request reports is delivered in full. For that, a search that
// aims at the requested value counts only when it reaches it. Otherwise the answer is cut from the same
// searches that "as much as possible" runs.
//
// The searches share the draft as scratch memory only: each clears it first, and hands back payments.
import { MAX_AMOUNT, maxAmount, minAmount } from '../core/amount.js';
import { unlessAbandoned } from '../core/cancellation.js';
import type { Draft } from './draft.js';
import { climbLadder } from './few-steps/ladder.js';
import type { MoveRunner } from './few-steps/move.js';
import { prune, rebuild } from './few-steps/shorten.js';
import { FirstRoute } from './first-route.js';
import { hopBound } from './hop-bound.js';
import { flowsAlongShortPaths } from './maximum.js';
import { type Goal, type LimitedBy, NO_LIMITS, type Payment, hasLimits } from './payment.js';
import { LARGE_JOB, type Progress } from './progress.js';
import { planQuanta } from './quanta.js';
import { type MaximumFlow, UnlimitedFlows } from './unlimited.js';

const MOST_STEPS_TO_POLISH = 300;
/** For a larger maximum, fewer steps would take as long again as the answer. */
const MOST_STEPS_OF_REBUILT_MAXIMUM = 12;

export class Planner {
  readonly #draft: Draft;
  readonly #goal: Goal;
  readonly #progress: Progress;
  readonly #firstRoute: FirstRoute;
  readonly #unlimited: UnlimitedFlows;
  readonly #moves: MoveRunner | undefined;

  /** `moves` is for a benchmark of the search within limits. */
  constructor(draft: Draft, goal: Goal, progress: Progress, moves?: MoveRunner) {
    this.#draft = draft;
    this.#goal = goal;
    this.#progress = progress;
    this.#moves = moves;
    this.#firstRoute = new FirstRoute(draft, goal, progress);
    this.#unlimited = new UnlimitedFlows(draft, goal, progress);
  }

  /** Leaves the answer in `progress.best`, and says why it is not larger. */
  run(): LimitedBy {
    const limitedBy = unlessAbandoned(() => this.#plan());
    return limitedBy ?? (this.#isMet ? 'value' : (this.#progress.interruption ?? 'cancel'));
  }

  #plan(): LimitedBy {
    const goal = this.#goal;
    const progress = this.#progress;
    if (this.#isMet) return 'value';
    if (progress.shouldStop()) return progress.interruption as LimitedBy;
    const { quantum } = this.#draft.problem;
    if (quantum) return planQuanta(this.#draft, goal, quantum, progress);
    const route = this.#firstRoute.find(goal.value);
    if (route) {
      progress.offer(route);
      return 'value';
    }
    if (progress.wants(1n)) this.#offerAnyRoute();
    if (this.#firstRoute.isRuledOut) return progress.interruption ?? 'network';
    const limitedBy = hasLimits(goal) ? this.#planWithinLimits() : this.#planWithoutLimits();
    const interruption = progress.interruption;
    if (goal.prune && !interruption) this.#prune();
    return this.#isMet ? 'value' : (interruption ?? limitedBy);
  }

  #planWithoutLimits(): LimitedBy {
    const progress = this.#progress;
    const hasRoute = progress.best.value > 0n;
    const { payment, isRepaired } = this.#unlimited.forValue();
    progress.offer(payment);
    if (this.#isMet || isSmall(progress.best)) progress.offer(this.#rebuilt(progress.best));
    // Only a repaired flow can fall short of the route that a listener would have had first.
    if (!hasRoute && !this.#isMet && isRepaired) this.#offerAnyRoute();
    return 'network';
  }

  #planWithinLimits(): LimitedBy {
    const { payment } = this.#unlimited.forValue();
    if (payment.value === 0n) return 'network';
    if (payment.value === this.#goal.value) {
      this.#offerIfMet(payment);
      this.#offerIfMet(this.#rebuilt(payment));
    }
    return this.#isMet ? 'value' : this.#planMostWithinLimits(this.#unlimited.maximum());
  }

  /** These searches aim at the maximum. The goal's value only cuts their payments, and ends them early. */
  #planMostWithinLimits(maximumFlow: MaximumFlow): LimitedBy {
    const progress = this.#progress;
    const { value, maxSteps, maxHops } = this.#goal;
    const maximum = maximumFlow.payment;
    const fallsShort = (): boolean => progress.best.value < minAmount(value, maximum.value);

    // The answer with no limits must be reached if it fits.
    this.#offer(maximum);
    if (fallsShort() && isSmall(maximum)) this.#offer(this.#rebuilt(maximum));
    const isHopBound = maxHops < Infinity && fallsShort();
    const mostWithinHops = isHopBound ? this.#offerShortPaths(maximum) : maximum.value;
    // A caller who counts steps gets fewer of them, while that is cheap to try.
    const mayPolish = maxSteps < Infinity && progress.best.steps.length <= MOST_STEPS_TO_POLISH;
    if (mayPolish || (fallsShort() && !this.#isMostWithinHops()))
      this.#offerFromLadder(maximumFlow);
    // Only this search is sure to find a route within the limits, however costly that is.
    if (progress.best.value === 0n) this.#offerAnyRoute();

    if (progress.best.value >= maximum.value) return 'network';
    const isStepBound = maxSteps < Infinity && progress.best.value < mostWithinHops;
    return isStepBound ? 'max_transfers' : 'max_hops';
  }

  /** Returns the most that is known to fit the hop limit alone. */
  #offerShortPaths(maximum: Payment): bigint {
    const progress = this.#progress;
    const { maxHops } = this.#goal;
    const withinHops = (payment: Payment): bigint =>
      progress.fit(payment, MAX_AMOUNT, { ...NO_LIMITS, maxHops }).value;
    progress.report();
    let most = withinHops(maximum);
    for (const payment of flowsAlongShortPaths(this.#draft, maximum.value, maxHops, progress)) {
      this.#offer(payment);
      most = maxAmount(most, withinHops(payment));
    }
    return most;
  }

  /** True only if it is proved that no payment within the hop limit brings more than the best. */
  #isMostWithinHops(): boolean {
    const { best, shouldStop } = this.#progress;
    return best.value === hopBound(this.#draft.problem, this.#goal.maxHops, shouldStop);
  }

  #offerFromLadder({ payment: maximum, fullestArcs }: MaximumFlow): void {
    const progress = this.#progress;
    const target = maximum.value;
    const ascent = { limits: this.#goal, target, fullestArcs, moves: this.#moves };
    progress.report();
    for (const payment of climbLadder(this.#draft, progress, ascent)) {
      this.#offer(payment);
      if (this.#isMet || progress.best.value === target) return;
    }
  }

  #offerAnyRoute(): void {
    const route = this.#firstRoute.find(1n);
    if (route) this.#progress.offer(route);
    this.#progress.report();
  }

  /** The same value in fewer steps, if a short search finds that. It knows no step limit. */
  #rebuilt(payment: Payment): Payment {
    if (payment.steps.length < 2 || payment.steps.length >= LARGE_JOB) return payment;
    const trial = this.#progress.aside();
    trial.offer(payment);
    rebuild(this.#draft, trial, { ...NO_LIMITS, maxHops: this.#goal.maxHops });
    return trial.best;
  }

  #prune(): void {
    const progress = this.#progress;
    const { value, steps } = progress.best;
    if (steps.length < 2) return;
    progress.report();
    const route = this.#isMet ? undefined : this.#firstRoute.find(value);
    if (route) this.#offer(route);
    else prune(this.#draft, progress, this.#goal);
  }

  get #isMet(): boolean {
    return this.#progress.best.value === this.#goal.value;
  }

  /** Offers as much of the payment as fits the goal. */
  #offer(payment: Payment): void {
    this.#progress.offer(this.#progress.fit(payment, this.#goal.value, this.#goal));
  }

  #offerIfMet(payment: Payment): void {
    const fitted = this.#progress.fit(payment, this.#goal.value, this.#goal);
    if (fitted.value === this.#goal.value || this.#progress.interruption)
      this.#progress.offer(fitted);
  }
}

function isSmall(maximum: Payment): boolean {
  return maximum.steps.length <= MOST_STEPS_OF_REBUILT_MAXIMUM;
}
