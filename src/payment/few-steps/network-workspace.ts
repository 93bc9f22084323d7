import type { Random } from '../../core/random.js';
import { SINK_SIDE, SOURCE_SIDE, type Side, widthOf } from '../../flow/network.js';
import type { Draft } from '../draft.js';
import type { Arc } from '../problem.js';
import { type Pricing, SOFTLY_PER_STEP, scoreLike } from '../route/pricing.js';
import type { SavedCandidate } from './candidate.js';
import { type Junction, findJunctions } from './junctions.js';
import type { Workspace } from './ruin-and-recreate.js';
import type { Subgraph } from './subgraph.js';
import { TUNING } from './tuning.js';

/** A draft on the whole network, where searches are costly and so live on a budget. */
export class NetworkWorkspace implements Workspace {
  readonly draft: Draft;
  /** As a width. Routes that bring much less for each step are not looked for. */
  usualGain = 0;
  /** For the next route alone: the end near which it may branch. */
  branchesAt: Side | undefined;
  readonly #subgraph: Subgraph;
  readonly #random: Random;
  readonly #shouldStop: () => boolean;
  #workLimit = Infinity;
  #banned: number[] = [];
  /** Those that have not been tried, at each end. The end whose turn it is comes first. */
  #junctions: Junction[][] | undefined;

  constructor(draft: Draft, subgraph: Subgraph, random: Random, shouldStop: () => boolean) {
    this.draft = draft;
    this.#subgraph = subgraph;
    this.#random = random;
    this.#shouldStop = shouldStop;
  }

  get steps(): number {
    return this.draft.countSteps();
  }

  get work(): number {
    return this.draft.work;
  }

  /** A search is seldom cut short, so this may fall below zero. */
  get workLeft(): number {
    return this.#workLimit - this.work;
  }

  /** Starts a new budget, less what the last one was overdrawn by. */
  grant(work: number): void {
    this.#workLimit = Math.min(this.#workLimit, this.work) + work;
  }

  /** Makes the draft as much as the candidate's arcs really carry, but no more than it promised. */
  load({ arcs, arcsOf, value }: SavedCandidate): void {
    const subgraph = this.#subgraph;
    const networkArcs = arcs.flatMap((chain) => arcsOf[chain]).map((arc) => subgraph.arcs[arc]);
    this.draft.fillOnly(networkArcs, subgraph.amountOf(value));
  }

  /** Spares the steps at either end: they seldom have a good replacement, and the search is long. */
  banStep(): void {
    const { flow, problem } = this.draft;
    const [source, sink] = problem.ends;
    const inner = this.draft
      .stepSlots()
      .filter((slot) => flow.tailOf(slot) !== source && flow.headOf(slot) !== sink);
    if (inner.length === 0) return;
    const slot = inner[this.#random.between(0, inner.length)];
    this.draft.ban(slot);
    this.#banned.push(slot);
  }

  liftBans(): void {
    this.draft.liftRestrictions(this.#banned);
    this.#banned = [];
  }

  addRoute(maxNewSteps: number, priceOf: Pricing): boolean {
    const { targetAmount, maxHops } = this.#subgraph;
    const { branchesAt } = this;
    this.branchesAt = undefined;
    const enough = targetAmount - this.draft.value;
    const isOverdrawn = this.workLeft <= -TUNING.network.workPerSearch;
    if (maxNewSteps === 0 || enough === 0n || isOverdrawn || this.#shouldStop()) return false;
    const leastScore = scoreLike(TUNING.network.leastGain * this.usualGain, priceOf);
    const aim = { priceOf, enough, leastScore };
    const shouldStop = this.#stopOfOneSearch();
    return this.draft.addRoute({ aim, maxNewSteps, maxHops, branchesAt, shouldStop }, enough);
  }

  /** The most promising one that has not been tried, at each end in turn. */
  nextJunction(): Junction | undefined {
    const leastWidth = TUNING.junctions.leastBranch * this.usualGain;
    this.#junctions ??= ([SOURCE_SIDE, SINK_SIDE] as const).map((side) =>
      findJunctions(this.draft.problem, side, leastWidth),
    );
    const [due, other] = this.#junctions;
    this.#junctions = [other, due];
    return due.shift() ?? other.shift();
  }

  /** The best route between the junction and the far end, or none. The draft stays as it is. */
  trunkOf({ node, side, width }: Junction): Arc[] {
    const [source, sink] = this.draft.problem.ends;
    const enough = BigInt(Math.ceil(width / widthOf(1)));
    return this.draft.arcsOfRoute({
      aim: { priceOf: SOFTLY_PER_STEP, enough, leastScore: this.usualGain },
      ends: side === SOURCE_SIDE ? [node, sink] : [source, node],
      maxNewSteps: TUNING.junctions.mostTrunkSteps,
      maxHops: this.#subgraph.maxHops,
      shouldStop: this.#stopOfOneSearch(),
    });
  }

  #stopOfOneSearch(): () => boolean {
    const workLimit = this.work + TUNING.network.workPerSearch;
    return () => this.work > workLimit || this.#shouldStop();
  }
}
