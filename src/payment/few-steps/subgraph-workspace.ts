import type { Random } from '../../core/random.js';
import { type Pricing, scoreLike } from '../route/pricing.js';
import { Candidate, type SavedCandidate } from './candidate.js';
import { CandidateRouter } from './candidate-router.js';
import type { Incumbents } from './incumbents.js';
import type { Workspace } from './ruin-and-recreate.js';
import type { Subgraph } from './subgraph.js';
import { TUNING } from './tuning.js';

/**
 * A candidate on the subgraph. It is held against the incumbents after every change, so a move for one
 * number of steps also serves its neighbours.
 */
export class SubgraphWorkspace implements Workspace {
  /** In the subgraph's units. Routes that bring less for each step are not looked for. */
  leastGain = 0;
  readonly #subgraph: Subgraph;
  readonly #incumbents: Incumbents;
  readonly #random: Random;
  #candidate: Candidate;
  #router: CandidateRouter;
  #revision: number;
  #workOfOldRouters = 0;
  #banned: { arc: number; capacity: number }[] = [];

  constructor(subgraph: Subgraph, incumbents: Incumbents, random: Random) {
    this.#subgraph = subgraph;
    this.#incumbents = incumbents;
    this.#random = random;
    this.#candidate = new Candidate(subgraph);
    this.#router = new CandidateRouter(this.#candidate, subgraph.maxHops);
    this.#revision = subgraph.revision;
  }

  get candidate(): Candidate {
    return this.#candidate;
  }

  get steps(): number {
    return this.#candidate.steps;
  }

  get work(): number {
    return this.#workOfOldRouters + this.#router.work;
  }

  /** Makes this the candidate, on the subgraph as it is now. */
  load(saved: SavedCandidate): void {
    const subgraph = this.#subgraph;
    if (this.#revision !== subgraph.revision) {
      this.#workOfOldRouters = this.work;
      this.#candidate = new Candidate(subgraph);
      this.#router = new CandidateRouter(this.#candidate, subgraph.maxHops);
      this.#revision = subgraph.revision;
    }
    this.#candidate.restore(saved);
  }

  banStep(): void {
    const { capacity, used } = this.#candidate;
    if (used.length === 0) return;
    const arc = this.#dropThinArc(TUNING.subgraph.drawsToBan);
    this.#banned.push({ arc, capacity: capacity[arc] });
    capacity[arc] = 0;
  }

  liftBans(): void {
    for (const { arc, capacity } of this.#banned) this.#candidate.capacity[arc] = capacity;
    this.#banned = [];
  }

  addRoute(maxNewSteps: number, priceOf: Pricing): boolean {
    const leastScore = scoreLike(this.leastGain, priceOf);
    if (!this.#router.addRoute(maxNewSteps, priceOf, leastScore)) return false;
    this.#incumbents.consider(this.#candidate);
    return true;
  }

  /** Drops thin steps until the rest fit. */
  trimTo(maxSteps: number): void {
    while (this.steps > maxSteps) this.#dropThinArc(TUNING.subgraph.drawsToFit);
  }

  /** While `job` runs, routes are chosen as if these arcs cost no steps. */
  offerFree(arcs: readonly number[], job: () => void): void {
    this.#router.offerFree(arcs, job);
  }

  #dropThinArc(draws: number): number {
    const { used, flow } = this.#candidate;
    let thinnest = used[this.#random.between(0, used.length)];
    for (let draw = 1; draw < draws; draw++) {
      const arc = used[this.#random.between(0, used.length)];
      if (flow[arc] < flow[thinnest]) thinnest = arc;
    }
    this.#candidate.empty(thinnest);
    this.#incumbents.consider(this.#candidate);
    return thinnest;
  }
}
