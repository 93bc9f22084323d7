import type { Random } from '../../core/random.js';
import type { Incumbents } from './incumbents.js';
import type { NetworkWorkspace } from './network-workspace.js';
import type { Subgraph } from './subgraph.js';
import type { SubgraphWorkspace } from './subgraph-workspace.js';

/** All that a move may read and change. */
export interface SearchState {
  readonly incumbents: Incumbents;
  readonly subgraph: Subgraph;
  readonly onNetwork: NetworkWorkspace;
  readonly onSubgraph: SubgraphWorkspace;
  readonly random: Random;
}

/** One way to look for a better payment. It holds no state, so one object serves every search. */
export interface Move {
  readonly name: string;
  run(state: SearchState, maxSteps: number): void;
}

export interface MoveCounters {
  calls: number;
  work: number;
  /** The arcs that it added to the subgraph, which is how a move on the network gains. */
  arcs: number;
  /** By how much it raised the incumbent, each time as a share of the new value. */
  gain: number;
}

/** Runs moves and counts what each does. A benchmark can switch some off, to see what they buy. */
export class MoveRunner {
  readonly #switchedOff: readonly Move[];
  readonly #counters = new Map<Move, MoveCounters>();

  constructor(switchedOff: readonly Move[] = []) {
    this.#switchedOff = switchedOff;
  }

  isOn(move: Move): boolean {
    return !this.#switchedOff.includes(move);
  }

  run(move: Move, state: SearchState, maxSteps: number): void {
    if (!this.isOn(move)) return;
    const { incumbents, subgraph } = state;
    const workBefore = workOf(state);
    const arcsBefore = subgraph.arcs.length;
    const valueBefore = incumbents.within(maxSteps).value;
    move.run(state, maxSteps);
    const { value } = incumbents.within(maxSteps);
    const counters = this.countersOf(move);
    counters.calls++;
    counters.work += workOf(state) - workBefore;
    counters.arcs += subgraph.arcs.length - arcsBefore;
    if (value > valueBefore) counters.gain += 1 - valueBefore / value;
  }

  countersOf(move: Move): MoveCounters {
    let counters = this.#counters.get(move);
    if (!counters) {
      counters = { calls: 0, work: 0, arcs: 0, gain: 0 };
      this.#counters.set(move, counters);
    }
    return counters;
  }
}

function workOf({ onNetwork, onSubgraph, subgraph }: SearchState): number {
  return onNetwork.work + onSubgraph.work + subgraph.work;
}
