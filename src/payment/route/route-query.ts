import type { Side } from '../../flow/network.js';
import type { Pricing } from './pricing.js';

/** Which route a `RouteSearch` is to find. */
export interface RouteQuery {
  readonly maxNewSteps: number;
  /** With a finite limit, a route never undoes flow, since that could lengthen another. */
  readonly maxHops: number;
  /** A wider route scores no better. */
  readonly enough: bigint;
  /**
   * Whether the route must carry `enough`. The result is then a cheapest such route, and of those the
   * widest that a little more work finds: a route that only just fits is the first to go stale.
   */
  readonly mustCarry: boolean;
  /** A route's score is its width over this. */
  readonly priceOf: Pricing;
  /** Routes that score no more are not looked for. */
  readonly leastScore?: number;
  /** Arcs near this end count as wider than they are, which favours a trunk that can feed several. */
  readonly branchesAt?: Side;
  /** For a route between other nodes than the problem's ends. */
  readonly ends?: readonly [source: number, sink: number];
  readonly shouldStop: () => boolean;
}
