// Chooses the searches that a request needs, and keeps the best of their answers.
//
// The promise behind the order: every amount up to the maximum that a request reports is delivered in
// full. Searches that aim at the requested value count only when they reach it. Otherwise the answer
// is cut from the same searches that "as much as possible" runs.
import { MAX_AMOUNT, maxAmount, minAmount } from '../core/amount.js';
import type { Draft } from './draft.js';
import { FirstRoute } from './first-route.js';
import { MOST_FLOW_ARCS, climbLadder } from './few-steps/ladder.js';
import { planQuanta } from './quanta.js';
import { fill, fillToMaximum, recover } from './maximum.js';
import { unlessAbandoned } from '../core/cancellation.js';
import { type Goal, type LimitedBy, NO_LIMITS, type Payment } from './payment.js';
import { LARGE_JOB, type Progress } from './progress.js';
import { THOROUGH, THRIFTY, shorten } from './few-steps/shorten.js';
import type { Arc } from './few-steps/subgraph.js';

const MOST_STEPS_TO_POLISH = 300;
/** For a larger maximum, fewer steps would take as long again as the answer. */
const MOST_STEPS_OF_THRIFTY_MAXIMUM = 12;

export class Planner {
  readonly #draft: Draft;
  readonly #goal: Goal;
  readonly #progress: Progress;
  readonly #firstRoute: FirstRoute;
  #maximum: Payment | undefined;
  #maximumArcs: readonly Arc[] = [];

  constructor(draft: Draft, goal: Goal, progress: Progress) {
    this.#draft = draft;
    this.#goal = goal;
    this.#progress = progress;
    this.#firstRoute = new FirstRoute(draft, goal, progress);
  }

  /** Leaves the answer in `progress.best`, and says why it is not larger. */
  run(): LimitedBy {
    const limitedBy = unlessAbandoned(() => this.#plan());
    return limitedBy ?? (this.#isMet ? 'value' : (this.#progress.interruption ?? 'cancel'));
  }

  #plan(): LimitedBy {
    const progress = this.#progress;
    if (this.#isMet) return 'value';
    if (progress.shouldStop()) return progress.interruption as LimitedBy;
    const { quantum } = this.#draft.problem;
    if (quantum) return planQuanta(this.#draft, this.#goal, quantum, progress);
    if (this.#firstRoute.find(this.#goal.value)) {
      progress.offer(this.#payment());
      return 'value';
    }
    const { maxSteps, maxHops, prune } = this.#goal;
    const isLimited = Math.min(maxSteps, maxHops) < Infinity;
    if (progress.wants(1n)) this.#offerFirstRoute();
    if (this.#firstRoute.isRuledOut) return progress.interruption ?? 'network';
    const limitedBy = isLimited ? this.#runLimited() : this.#runUnlimited();
    const interruption = progress.interruption;
    if (prune && !interruption) this.#prune();
    return this.#isMet ? 'value' : (interruption ?? limitedBy);
  }

  get #isMet(): boolean {
    return this.#progress.best.value === this.#goal.value;
  }

  #offerFirstRoute(): void {
    if (this.#firstRoute.find(1n)) this.#progress.offer(this.#payment());
    this.#progress.report();
  }

  #runUnlimited(): LimitedBy {
    const progress = this.#progress;
    const hasFirstRoute = progress.best.value > 0n;
    progress.offer(this.#unlimited(true));
    const isSmall = progress.best.steps.length <= MOST_STEPS_OF_THRIFTY_MAXIMUM;
    const isRepaired = this.#draft.restrictedSlots().length > 0;
    if (this.#isMet || isSmall) progress.offer(this.#thrifty(progress.best));
    // Only a repaired flow can fall short of the route that a listener would have had first.
    if (!hasFirstRoute && !this.#isMet && isRepaired) {
      this.#offerFirstRoute();
    }
    return 'network';
  }

  /** The answer with no limit on steps or hops. If it misses the value, it is the maximum. */
  #unlimited(reportsProgress: boolean): Payment {
    const draft = this.#draft;
    const progress = this.#progress;
    const { value } = this.#goal;
    draft.clear();
    const most = fill(draft, value, progress, { reportsProgress });
    if (draft.value === value || progress.interruption) return this.#payment();
    if (most < value) {
      recover(draft, most, progress);
      this.#keepMaximum();
    }
    // Otherwise repairs took back part of the value, and a flow that aims higher may go another way.
    return this.#progress.fit(this.#findMaximum(), value, NO_LIMITS);
  }

  #findMaximum(): Payment {
    if (this.#maximum) return this.#maximum;
    fillToMaximum(this.#draft, this.#progress);
    return this.#keepMaximum();
  }

  #keepMaximum(): Payment {
    const { maxSteps, maxHops } = this.#goal;
    if (Math.min(maxSteps, maxHops) < Infinity)
      this.#maximumArcs = this.#draft.fullestArcs(MOST_FLOW_ARCS);
    return (this.#maximum = this.#payment());
  }

  /** The same value in fewer steps, if a short search finds that. It knows no step limit. */
  #thrifty(payment: Payment): Payment {
    if (payment.steps.length < 2 || payment.steps.length >= LARGE_JOB) return payment;
    const { maxHops } = this.#goal;
    const trial = this.#progress.aside();
    trial.offer(payment);
    shorten(this.#draft, trial, { ...NO_LIMITS, maxHops }, THRIFTY);
    return trial.best;
  }

  #runLimited(): LimitedBy {
    const progress = this.#progress;
    const { value, maxSteps, maxHops } = this.#goal;
    const unlimited = this.#unlimited(false);
    if (unlimited.value === 0n) return 'network';
    if (unlimited.value === value) {
      this.#offerIfMet(unlimited);
      this.#offerIfMet(this.#thrifty(unlimited));
      if (this.#isMet) return 'value';
    }

    const maximum = this.#findMaximum();
    const target = minAmount(value, maximum.value);
    this.#offer(maximum);
    // This is the answer with no limit, which must be reached if it fits.
    if (progress.best.value < target && maximum.steps.length <= MOST_STEPS_OF_THRIFTY_MAXIMUM)
      this.#offer(this.#thrifty(maximum));
    const isHopBound = maxHops < Infinity && progress.best.value < target;
    const mostWithinHops = isHopBound ? this.#offerShortRoutes(maximum) : maximum.value;
    if (this.#mayGainByGrowing(target)) this.#offerGrown(maximum.value);
    // Only this search is sure to find a route within the limits, however costly that is.
    if (progress.best.value === 0n) this.#offerFirstRoute();
    if (progress.best.value >= maximum.value) return 'network';
    return maxSteps < Infinity && progress.best.value < mostWithinHops
      ? 'max_transfers'
      : 'max_hops';
  }

  /** More value; or fewer steps, for a caller who counts them, while that is cheap to try. */
  #mayGainByGrowing(target: bigint): boolean {
    const { value, steps } = this.#progress.best;
    return (
      value < target || (this.#goal.maxSteps < Infinity && steps.length <= MOST_STEPS_TO_POLISH)
    );
  }

  /** Offers a flow along short paths. Returns the most known to fit the hop limit alone. */
  #offerShortRoutes(maximum: Payment): bigint {
    const { maxHops } = this.#goal;
    this.#progress.report();
    this.#draft.clear();
    const withinHops = (payment: Payment): bigint =>
      this.#progress.fit(payment, MAX_AMOUNT, { ...NO_LIMITS, maxHops }).value;
    let most = withinHops(maximum);
    for (const arcsPerHop of this.#draft.problem.arcsPerStep) {
      fill(this.#draft, maximum.value, this.#progress, { maxHops, arcsPerHop });
      const short = this.#payment();
      this.#offer(short);
      most = maxAmount(most, withinHops(short));
    }
    return most;
  }

  #offerGrown(target: bigint): void {
    const progress = this.#progress;
    const offer = (): boolean => {
      this.#offer(this.#payment());
      return this.#isMet || progress.best.value === target;
    };
    progress.report();
    climbLadder(this.#draft, progress, { ...this.#goal, target, arcs: this.#maximumArcs, offer });
  }

  #prune(): void {
    const progress = this.#progress;
    const { value, steps } = progress.best;
    if (steps.length < 2) return;
    progress.report();
    if (!this.#isMet && this.#firstRoute.find(value)) this.#offer(this.#payment());
    else shorten(this.#draft, progress, this.#goal, THOROUGH);
  }

  #payment(): Payment {
    return this.#draft.toPayment(this.#progress);
  }

  #offer(payment: Payment): void {
    this.#progress.offer(this.#progress.fit(payment, this.#goal.value, this.#goal));
  }

  #offerIfMet(payment: Payment): void {
    const fitted = this.#progress.fit(payment, this.#goal.value, this.#goal);
    if (fitted.value === this.#goal.value || this.#progress.interruption)
      this.#progress.offer(fitted);
  }
}
