// What a route search knows about the routes that it has yet to find.
//
// Once its two sides have expanded all labels below costs a and b, every route of cost up to a + b is
// known. What remains costs more, so it must be wider than a *floor* to beat the best. And it is no wider
// than either frontier. The floor says which arcs are too thin to read, and the search
// ends when the two meet.
import { STEP_COST } from '../step-costs.js';
import type { Frontier } from './frontier.js';
import type { Objective } from './objective.js';
import type { RouteQuery } from './route-query.js';

/** Stands for no bound, and is still a small integer to the engine. */
const MAX_COST = 2 ** 30 - 1;

export class Bounds {
  floor = 0;
  maxWidth = 0;
  /** The fewest new steps of a route that may still be unknown. */
  leastSteps = 0;
  readonly #objective: Objective;
  readonly #query: RouteQuery;
  /** A label of this cost is one step further from any unknown route, and has a higher floor. */
  #farCost = MAX_COST;
  #farFloor = 0;
  /** A label this long leaves no hops for what the other side has yet to find. */
  #endLength = MAX_COST;

  constructor(objective: Objective, query: RouteQuery) {
    this.#objective = objective;
    this.#query = query;
    this.maxWidth = objective.maxWidth;
    this.raiseFloor();
  }

  get haveMet(): boolean {
    return this.maxWidth <= this.floor;
  }

  /** For when the best route has changed. */
  raiseFloor(): void {
    this.floor = Math.max(this.floor, this.#floorFor(this.leastSteps));
    this.#farFloor = this.#floorFor(this.leastSteps + 1);
  }

  /** For when a frontier has moved on. */
  narrow(forward: Frontier, backward: Frontier): void {
    this.leastSteps = Math.floor((forward.cost + backward.cost) / STEP_COST) + 1;
    this.maxWidth = Math.min(this.maxWidth, forward.widest, backward.widest);
    this.raiseFloor();
  }

  /** The labels that are judged from now on are those of the side that faces this frontier. */
  face(other: Frontier): void {
    this.#farCost = this.leastSteps * STEP_COST - other.cost;
    this.#endLength = Math.min(MAX_COST, this.#query.maxHops * STEP_COST - other.cost);
  }

  isWorthExpanding(width: number, length: number): boolean {
    return width > this.floor && length < this.#endLength;
  }

  /** Whether a new label is of use only if the other side has reached its node already. */
  isDeadEnd(width: number, cost: number, length: number): boolean {
    return length >= this.#endLength || (cost >= this.#farCost && width <= this.#farFloor);
  }

  #floorFor(steps: number): number {
    const { maxNewSteps, maxHops } = this.#query;
    return steps > Math.min(maxNewSteps, maxHops) ? Infinity : this.#objective.floorFor(steps);
  }
}
