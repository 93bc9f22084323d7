// The most value within a number of steps is a fixed-charge flow: an arc costs its steps, however little
// it carries. That is NP-hard, and this is a large-neighbourhood search for it.
//
// It keeps an *incumbent*, the best payment so far, for every number of steps, and works in passes. A
// pass first runs *moves* on the whole network around an incumbent, which collect promising arcs in a
// subgraph. Then it runs hundreds of moves on that subgraph, where each is far cheaper.
//
// Effort is counted in operations and chance comes from a fixed seed, so the same question always
// gets the same answer.
import { Random } from '../../core/random.js';
import type { Draft } from '../draft.js';
import type { Arc } from '../problem.js';
import type { Progress } from '../progress.js';
import { PER_STEP } from '../route/pricing.js';
import { Incumbents } from './incumbents.js';
import { type Move, MoveRunner, type SearchState } from './move.js';
import {
  CONSTRUCT,
  DETOUR,
  GRAFT,
  JUNCTION,
  OVERFILL,
  REROUTE,
  SHORTCUTS,
  SINGLE_ROUTES,
  TOP_UP,
} from './moves.js';
import { NetworkWorkspace } from './network-workspace.js';
import { ruinAndRecreate } from './ruin-and-recreate.js';
import { Subgraph } from './subgraph.js';
import { SubgraphWorkspace } from './subgraph-workspace.js';
import { TUNING } from './tuning.js';

/** The work of one pass. */
export interface Effort {
  readonly onNetwork: number;
  readonly onSubgraph: number;
}

export interface SearchOptions {
  /** More value is of no use. */
  readonly target: bigint;
  readonly maxHops: number;
  /** Incumbents are kept for up to so many steps. */
  readonly mostSteps: number;
  readonly moves?: MoveRunner;
}

export class NeighbourhoodSearch implements SearchState {
  readonly incumbents: Incumbents;
  readonly subgraph: Subgraph;
  readonly onNetwork: NetworkWorkspace;
  readonly onSubgraph: SubgraphWorkspace;
  readonly random = new Random(TUNING.seed);
  readonly #moves: MoveRunner;
  readonly #shouldStop: () => boolean;

  constructor(draft: Draft, { shouldStop }: Progress, options: SearchOptions) {
    const { target, maxHops, mostSteps, moves = new MoveRunner() } = options;
    this.incumbents = new Incumbents(mostSteps);
    this.subgraph = new Subgraph(draft.problem, target, maxHops);
    this.onNetwork = new NetworkWorkspace(draft, this.subgraph, this.random, shouldStop);
    this.onSubgraph = new SubgraphWorkspace(this.subgraph, this.incumbents, this.random);
    this.#moves = moves;
    this.#shouldStop = shouldStop;
  }

  /** Adds arcs that another search has used, and builds a candidate of up to `maxSteps`. */
  start(arcs: readonly Arc[], maxSteps: number): void {
    this.subgraph.add(arcs);
    this.#run(CONSTRUCT, maxSteps);
  }

  /** As `start`, for limits so low that one route may be the best payment within each. */
  startLow(arcs: readonly Arc[], mostSteps: number): void {
    this.subgraph.add(arcs);
    this.#run(SINGLE_ROUTES, mostSteps);
    for (let steps = 1; steps <= mostSteps; steps++) this.#run(CONSTRUCT, steps);
  }

  /** The most steps, up to `limit`, at which a better incumbent is possible. */
  highestOpen(limit: number): number {
    const { value, steps } = this.incumbents.within(limit);
    return value === this.subgraph.target ? steps - 1 : limit;
  }

  /** As `improve`, for so many passes. A small network is exhausted sooner. */
  improveOften(fewest: number, most: number, effort: Effort, passes: number): void {
    const { subgraph, incumbents } = this;
    for (let pass = 0, idle = 0; pass < passes && idle < TUNING.mostIdlePasses; pass++) {
      const [arcs, changes] = [subgraph.arcs.length, incumbents.changes];
      this.improve(fewest, most, effort);
      const isIdle = subgraph.arcs.length === arcs && incumbents.changes === changes;
      idle = isIdle && this.onNetwork.workLeft > 0 ? idle + 1 : 0;
    }
  }

  /** One pass, for better incumbents with more than `fewest` and up to `most` steps. */
  improve(fewest: number, most: number, effort: Effort): void {
    const open = this.highestOpen(most);
    if (open <= fewest || this.#shouldStop()) return;
    const between = this.random.between(fewest + 1, open + 1);
    this.#searchNetwork(this.random.chance(0.5) ? between : open, effort.onNetwork);
    this.#run(SHORTCUTS, open);
    this.#searchSubgraph(between, effort.onSubgraph / 2);
    this.#searchSubgraph(this.highestOpen(most), effort.onSubgraph / 2);
    for (let steps = fewest + 1; steps <= most && !this.#shouldStop(); steps++)
      this.#run(TOP_UP, steps);
  }

  #searchNetwork(maxSteps: number, work: number): void {
    const { onNetwork, incumbents, subgraph } = this;
    onNetwork.grant(work);
    if (onNetwork.workLeft <= 0) return;
    onNetwork.load(incumbents.within(maxSteps));
    onNetwork.usualGain = subgraph.widthOf(incumbents.usualGain(maxSteps));
    this.#run(JUNCTION, maxSteps);
    for (let left = TUNING.network.reroutesPerPass; left > 0 && onNetwork.workLeft > 0; left--)
      this.#run(REROUTE, maxSteps);
    if (onNetwork.workLeft <= TUNING.network.spareShare * work) return;
    onNetwork.usualGain = 0;
    this.#run(REROUTE, maxSteps);
  }

  /** Walks from the incumbent, by every move that ends not far below it (record-to-record travel). */
  #searchSubgraph(maxSteps: number, work: number): void {
    const { onSubgraph, incumbents, subgraph } = this;
    const workLimit = onSubgraph.work + work;
    let current = incumbents.within(maxSteps);
    onSubgraph.load(current);
    const { candidate } = onSubgraph;
    // A small subgraph has few moves to offer.
    for (let left = candidate.tail.length; left > 0 && onSubgraph.work < workLimit; left--) {
      const { value } = incumbents.within(maxSteps);
      if (value === subgraph.target || this.#shouldStop()) return;
      const usualGain = incumbents.usualGain(maxSteps);
      onSubgraph.load(current);
      onSubgraph.leastGain = TUNING.subgraph.leastGain * usualGain;
      this.#run(this.#drawMove(), maxSteps);
      onSubgraph.leastGain = 0;
      if (candidate.value < value - TUNING.subgraph.tolerance * usualGain) continue;
      // Thin routes get their turn only in a candidate that is kept.
      if (candidate.value !== current.value)
        ruinAndRecreate(onSubgraph, { bans: 0, priceOf: PER_STEP, maxSteps });
      current = candidate.save();
    }
  }

  #drawMove(): Move {
    const { graftChance, overfillChance } = TUNING.subgraph;
    const mayGraft = this.subgraph.trunks.length > 0 && this.#moves.isOn(GRAFT);
    if (mayGraft && this.random.chance(graftChance)) return GRAFT;
    return this.#moves.isOn(OVERFILL) && this.random.chance(overfillChance) ? OVERFILL : DETOUR;
  }

  #run(move: Move, maxSteps: number): void {
    this.#moves.run(move, this, maxSteps);
  }
}
