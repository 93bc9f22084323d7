import type { Side } from '../../flow/network.js';
import type { Pricing } from './pricing.js';

/** Which route a `RouteSearch` is to find. */
export interface RouteQuery {
  readonly aim: ShortestAim | GainAim;
  readonly maxNewSteps: number;
  /** With a finite limit, a route never undoes flow, since that could lengthen another. */
  readonly maxHops: number;
  /** For a route between other nodes than the problem's ends. */
  readonly ends?: readonly [source: number, sink: number];
  /** Arcs near this end count as wider than they are, which favours a trunk that can feed several. */
  readonly branchesAt?: Side;
  readonly shouldStop: () => boolean;
}

/** The fewest new steps that carry an amount. */
export interface ShortestAim {
  readonly carries: bigint;
}

/** The highest score, which is a route's width over the price of its new steps. */
export interface GainAim {
  readonly priceOf: Pricing;
  /** A wider route scores no better. */
  readonly enough: bigint;
  /** Routes that score no more are not looked for. */
  readonly leastScore?: number;
}
