// A payment under trial: a flow in doubles on a subgraph. It knows what its arcs cost in steps and nothing
// else of the model, so a change takes a fraction of a microsecond. It only suggests arcs to a draft.
// Its own arcs are the subgraph's chains.
import type { PackedArcs } from '../../flow/adjacency.js';
import { fillLists, sortLists } from '../../flow/build-adjacency.js';
import { SINK_SIDE, SOURCE_SIDE, type Side } from '../../flow/network.js';
import { Chains, NO_CHAIN } from './chains.js';
import { SINK, SOURCE, type Subgraph } from './subgraph.js';

export const NO_ARC = -1;

/** It stays valid when the subgraph grows. */
export interface SavedCandidate {
  readonly value: number;
  readonly steps: number;
  readonly arcs: readonly number[];
  readonly flows: readonly number[];
  /** What `arcs` stand for. */
  readonly arcsOf: Chains['arcsOf'];
}

export const BLANK: SavedCandidate = { value: 0, steps: 0, arcs: [], flows: [], arcsOf: [] };

export class Candidate {
  value = 0;
  steps = 0;
  readonly target: number;
  readonly outgoing: PackedArcs;
  readonly trunks: number[][];
  /** The arcs with flow. */
  readonly used: number[] = [];
  // By arc:
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly capacity: Float64Array;
  readonly flow: Float64Array;
  readonly stepsOf: Int32Array;
  readonly #placeInUsed: Int32Array;
  /** By node. */
  readonly rebate: Int32Array;
  /** At 2·node + side: the first arc with flow into the node, or for the sink side out of it. */
  readonly firstUsed: Int32Array;
  /** At 2·arc + side: the next in that list. */
  readonly nextUsed: Int32Array;
  /** By node: where it is on the trail, if the trail's arc at that place agrees. */
  readonly #placeOnTrail: Int32Array;
  readonly #chains: Chains;
  readonly #trail: number[] = [];

  /** Takes the arcs that the subgraph has now. */
  constructor(subgraph: Subgraph) {
    const { tail, head, capacity, steps, rebate } = (this.#chains = new Chains(subgraph));
    const [nodeCount, arcCount] = [rebate.length, tail.length];
    this.target = subgraph.target;
    const { startingWith } = this.#chains;
    this.trunks = subgraph.trunks.map((arcs) =>
      arcs.map((arc) => startingWith[arc]).filter((chain) => chain !== NO_CHAIN),
    );
    this.tail = new Int32Array(tail);
    this.head = new Int32Array(head);
    this.capacity = new Float64Array(capacity);
    this.flow = new Float64Array(arcCount);
    this.stepsOf = new Int32Array(steps);
    this.#placeInUsed = new Int32Array(arcCount);
    this.rebate = new Int32Array(rebate);
    this.firstUsed = new Int32Array(2 * nodeCount).fill(NO_ARC);
    this.nextUsed = new Int32Array(2 * arcCount);
    this.#placeOnTrail = new Int32Array(nodeCount);
    this.outgoing = {
      first: new Int32Array(nodeCount + 1),
      neighbor: new Int32Array(arcCount),
      arc: new Int32Array(arcCount),
      width: new Float32Array(arcCount),
    };
    fillLists(this.tail, this.head, new Float32Array(capacity), this.outgoing);
    sortLists(this.outgoing, 0, nodeCount);
  }

  save(): SavedCandidate {
    const { value, steps, used, flow } = this;
    const { arcsOf } = this.#chains;
    return { value, steps, arcs: used.slice(), flows: used.map((arc) => flow[arc]), arcsOf };
  }

  restore({ value, arcs, flows, arcsOf }: SavedCandidate): void {
    for (const arc of this.used) {
      this.flow[arc] = 0;
      this.firstUsed[2 * this.head[arc]] = this.firstUsed[2 * this.tail[arc] + 1] = NO_ARC;
    }
    this.used.length = this.steps = 0;
    for (let at = 0; at < arcs.length; at++) {
      if (arcsOf === this.#chains.arcsOf) this.push(arcs[at], flows[at]);
      else this.#pushOldChain(arcsOf[arcs[at]], flows[at]);
    }
    this.value = value;
  }

  /** The subgraph has grown since, so its chains may be cut differently. */
  #pushOldChain(arcs: readonly number[], amount: number): void {
    const { startingWith } = this.#chains;
    for (const arc of arcs)
      if (startingWith[arc] !== NO_CHAIN) this.push(startingWith[arc], amount);
  }

  /** Changes one arc's flow by an amount that is not zero. */
  push(arc: number, amount: number): void {
    if (this.flow[arc] === 0) this.#use(arc);
    if ((this.flow[arc] += amount) === 0) this.#disuse(arc);
  }

  /** Takes all flow off the arc, and off the thinnest routes through it. */
  empty(start: number): void {
    const trail = this.#trail;
    while (this.flow[start] > 0) {
      // A circle on the way to the sink is cancelled first. Only then is the way back followed.
      trail.length = 0;
      trail.push(start);
      let circleFrom = this.#follow(SINK_SIDE);
      if (circleFrom < 0) {
        trail.reverse();
        circleFrom = this.#follow(SOURCE_SIDE);
      }
      const from = Math.max(0, circleFrom);
      let amount = Infinity;
      for (let at = from; at < trail.length; at++) amount = Math.min(amount, this.flow[trail[at]]);
      for (let at = from; at < trail.length; at++) this.push(trail[at], -amount);
      if (circleFrom < 0) this.value -= amount;
    }
  }

  /** Extends the trail to that side's end. If it meets itself, returns the place where; else -1. */
  #follow(side: Side): number {
    const trail = this.#trail;
    const places = this.#placeOnTrail;
    const near = side === SINK_SIDE ? this.tail : this.head;
    const far = side === SINK_SIDE ? this.head : this.tail;
    for (let at = 0; at < trail.length; at++) places[near[trail[at]]] = at;
    const end = side === SINK_SIDE ? SINK : SOURCE;
    for (let node = far[trail[trail.length - 1]]; node !== end;) {
      if (places[node] < trail.length && near[trail[places[node]]] === node) return places[node];
      let thinnest = this.firstUsed[2 * node + side];
      for (let arc = thinnest; arc !== NO_ARC; arc = this.nextUsed[2 * arc + side]) {
        if (this.flow[arc] < this.flow[thinnest]) thinnest = arc;
      }
      places[node] = trail.push(thinnest) - 1;
      node = far[thinnest];
    }
    return -1;
  }

  #use(arc: number): void {
    const { firstUsed, nextUsed } = this;
    const into = 2 * this.head[arc];
    const outOf = 2 * this.tail[arc] + 1;
    this.steps += this.stepsOf[arc] - (firstUsed[outOf] === NO_ARC ? this.rebate[outOf >> 1] : 0);
    nextUsed[2 * arc] = firstUsed[into];
    nextUsed[2 * arc + 1] = firstUsed[outOf];
    firstUsed[into] = firstUsed[outOf] = arc;
    this.#placeInUsed[arc] = this.used.push(arc) - 1;
  }

  #disuse(arc: number): void {
    const tail = this.tail[arc];
    this.#unlink(arc, this.head[arc], SOURCE_SIDE);
    this.#unlink(arc, tail, SINK_SIDE);
    const isLast = this.firstUsed[2 * tail + SINK_SIDE] === NO_ARC;
    this.steps -= this.stepsOf[arc] - (isLast ? this.rebate[tail] : 0);
    const moved = this.used.pop() as number;
    if (moved !== arc) this.used[(this.#placeInUsed[moved] = this.#placeInUsed[arc])] = moved;
  }

  #unlink(arc: number, node: number, side: Side): void {
    const { firstUsed, nextUsed } = this;
    let before = firstUsed[2 * node + side];
    if (before === arc) return void (firstUsed[2 * node + side] = nextUsed[2 * arc + side]);
    while (nextUsed[2 * before + side] !== arc) before = nextUsed[2 * before + side];
    nextUsed[2 * before + side] = nextUsed[2 * arc + side];
  }
}
