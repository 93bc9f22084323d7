// What makes one route better than another. A search has one objective, which remembers the best so far.
import { widthOf } from '../../flow/network.js';
import type { Pricing } from './pricing.js';
import type { GainAim, ShortestAim } from './route-query.js';

/** Widths within this factor of each other say nothing sure about the amounts. */
const WIDTH_DOUBT = 1 + 2 ** -20;
/** Once a route carries enough, a wider one may take this much work, and this share of that so far. */
const WIDENING_WORK = 300;
const WIDENING_SHARE = 1 / 8;

export interface Objective {
  /** Widths above this are all alike. */
  readonly maxWidth: number;
  /** Whether a cheaper part of a route beats a wider one. */
  readonly isCostFirst: boolean;
  /** What each arc must carry. Only an arc of at least `sureWidth` is known to by its width. */
  readonly leastAmount: bigint;
  readonly sureWidth: number;
  /** Only a wider route with so many new steps can beat the best. */
  floorFor(steps: number): number;
  /** Takes the route as the best if it is, and says so. `work` is the search's so far. */
  improvesWith(width: number, steps: number, work: number): boolean;
  /** Whether the best will do, given that no unknown route has fewer than `leastSteps`. */
  isContent(leastSteps: number, work: number): boolean;
}

export function objectiveOf(aim: ShortestAim | GainAim): Objective {
  return 'carries' in aim ? new FewestSteps(aim) : new MostGain(aim);
}

/**
 * Of the shortest routes, it takes the widest that a little more work finds: a route that only just
 * fits is the first to go stale.
 */
class FewestSteps implements Objective {
  readonly maxWidth = widthOf(Infinity);
  readonly isCostFirst = true;
  readonly leastAmount: bigint;
  readonly sureWidth: number;
  readonly #tooThin: number;
  #bestSteps = Infinity;
  #bestWidth = 0;
  #wideningEnd = Infinity;

  constructor({ carries }: ShortestAim) {
    const width = widthOf(Number(carries));
    this.leastAmount = carries;
    this.sureWidth = width * WIDTH_DOUBT;
    this.#tooThin = width / WIDTH_DOUBT;
  }

  floorFor(steps: number): number {
    if (steps < this.#bestSteps) return this.#tooThin;
    return steps === this.#bestSteps ? this.#bestWidth * WIDTH_DOUBT : Infinity;
  }

  improvesWith(width: number, steps: number, work: number): boolean {
    if (steps < this.#bestSteps) this.#wideningEnd = work + WIDENING_WORK + WIDENING_SHARE * work;
    else if (steps > this.#bestSteps || width <= this.#bestWidth) return false;
    this.#bestSteps = steps;
    this.#bestWidth = width;
    return true;
  }

  isContent(leastSteps: number, work: number): boolean {
    return work > this.#wideningEnd && leastSteps >= this.#bestSteps;
  }
}

class MostGain implements Objective {
  readonly maxWidth: number;
  readonly isCostFirst = false;
  readonly leastAmount = 0n;
  readonly sureWidth = 0;
  readonly #priceOf: Pricing;
  readonly #leastScore: number;
  #bestScore = 0;

  constructor({ enough, priceOf, leastScore = 0 }: GainAim) {
    this.maxWidth = widthOf(Number(enough));
    this.#priceOf = priceOf;
    this.#leastScore = leastScore;
  }

  floorFor(steps: number): number {
    // A gain within rounding is not worth another layer.
    return Math.max(this.#leastScore, this.#bestScore * WIDTH_DOUBT) * this.#priceOf(steps);
  }

  improvesWith(width: number, steps: number): boolean {
    const score = width / this.#priceOf(steps);
    if (score <= this.#bestScore) return false;
    this.#bestScore = score;
    return true;
  }

  isContent(): boolean {
    return false;
  }
}
