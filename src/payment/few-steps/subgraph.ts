// The few hundred arcs that the searches of the whole network have found promising, numbered afresh in
// order of finding. Capacities are rounded up to *units*, of which the target has at most 2^50. So
// they are whole numbers that doubles add exactly, and no amount is thought smaller than it is.
import { minAmount } from '../../core/amount.js';
import { SINK_SIDE, SOURCE_SIDE, widthOf } from '../../flow/network.js';
import type { Arc, Problem } from '../problem.js';
import { TUNING } from './tuning.js';

const TARGET_BITS = 50;

export const SOURCE = 0;
export const SINK = 1;

export class Subgraph {
  /** The arcs of the network that have been read for shortcuts. */
  work = 0;
  readonly targetAmount: bigint;
  readonly maxHops: number;
  /** In units. */
  readonly target: number;
  // By arc of the subgraph:
  readonly arcs: Arc[] = [];
  readonly tail: number[] = [];
  readonly head: number[] = [];
  readonly capacity: number[] = [];
  readonly steps: number[] = [];
  /** By node of the subgraph: the steps that are let off once it is in use. */
  readonly rebate: number[] = [];
  /** Routes to junctions, as arcs of the subgraph. */
  readonly trunks: number[][] = [];
  readonly #problem: Problem;
  readonly #shift: bigint;
  readonly #known = new Map<number, number>();
  readonly #nodeOf = new Map<number, number>();
  #nodesRead = 0;

  constructor(problem: Problem, target: bigint, maxHops: number) {
    this.maxHops = maxHops;
    this.#problem = problem;
    this.targetAmount = target;
    this.#shift = BigInt(Math.max(0, target.toString(2).length - TARGET_BITS));
    this.target = this.#unitsOf(target);
    for (const end of problem.ends) this.#addNode(end);
  }

  /** Rises with every change. */
  get revision(): number {
    return this.arcs.length + this.trunks.length;
  }

  add(arcs: readonly Arc[]): void {
    for (const arc of arcs) this.#addArc(arc);
  }

  addTrunk(arcs: readonly Arc[]): void {
    this.trunks.push(arcs.map((arc) => this.#addArc(arc)));
  }

  /** Adds the arcs wider than `least` between the nodes that are there. */
  addShortcuts(least: number): void {
    const { adjacency } = this.#problem.network;
    const nodes = [...this.#nodeOf.keys()];
    // An arc between an old node and a new one is in the new one's lists too.
    for (const node of nodes.slice(this.#nodesRead)) {
      for (const side of [SOURCE_SIDE, SINK_SIDE] as const) {
        const { neighbor, arc, width, begin, end } = adjacency[side].listOf(node);
        const stop = Math.min(end, begin + TUNING.shortcuts.mostArcsRead);
        for (let at = begin; at < stop && width[at] > least; at++) {
          this.work++;
          if (!this.#nodeOf.has(neighbor[at])) continue;
          const [tail, head] = side === SOURCE_SIDE ? [node, neighbor[at]] : [neighbor[at], node];
          this.#addArc({ arc: arc[at], tail, head });
        }
      }
    }
    this.#nodesRead = nodes.length;
  }

  amountOf(units: number): bigint {
    return minAmount(BigInt(units) << this.#shift, this.targetAmount);
  }

  widthOf(units: number): number {
    return widthOf(Number(this.amountOf(Math.floor(units))));
  }

  #unitsOf(amount: bigint): number {
    return Number((minAmount(amount, this.targetAmount) - 1n) >> this.#shift) + 1;
  }

  #addArc(arc: Arc): number {
    const known = this.#known.get(arc.arc);
    if (known !== undefined) return known;
    const { network, costs, kinds } = this.#problem;
    this.#known.set(arc.arc, this.arcs.length);
    this.arcs.push(arc);
    this.tail.push(this.#addNode(arc.tail));
    this.head.push(this.#addNode(arc.head));
    this.capacity.push(this.#unitsOf(network.capacityOf(arc.arc, arc.tail, arc.head)));
    return this.steps.push(costs.stepsOf(kinds[arc.tail], kinds[arc.head])) - 1;
  }

  #addNode(node: number): number {
    let number = this.#nodeOf.get(node);
    if (number === undefined) {
      const { costs, kinds } = this.#problem;
      number = this.rebate.push(costs.rebateOf(kinds[node])) - 1;
      this.#nodeOf.set(node, number);
    }
    return number;
  }
}
