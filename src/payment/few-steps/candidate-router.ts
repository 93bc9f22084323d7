// Adds to a sketch the route with the most value per new step, as `RouteSearch` does for a draft.
//
// A subgraph is so small that the search can start from the source alone. It goes by the number of
// new steps, and goes on from a node only if it got there wider than ever before.
import { SINK_SIDE, SOURCE_SIDE } from '../../flow/network.js';
import { MOST_CHAIN_STEPS } from './chains.js';
import type { Pricing } from '../route/pricing.js';
import { NO_ARC, type Sketch } from './candidate.js';
import { SINK, SOURCE } from './subgraph.js';

const NO_LABEL = -1;
/** More than an arc can cost, so the queues can go round. */
const QUEUES = MOST_CHAIN_STEPS + 1;
/** A search that needs more makes do with what it has. */
const LABELS_PER_ARC = 4;

export class SketchRouter {
  /** Arcs scanned, over all searches. */
  work = 0;
  readonly #sketch: Sketch;
  readonly #maxHops: number;
  // By node:
  readonly #widest: Float64Array;
  /** Among its outgoing arcs. */
  readonly #fewestSteps: Int32Array;
  /** By arc: its steps, unless it is on offer. */
  readonly #price: Int32Array;
  // By label:
  readonly #width: Float64Array;
  readonly #node: Int32Array;
  readonly #hops: Int32Array;
  readonly #parent: Int32Array;
  /** The arc that led here, or ~arc if it was against one. */
  readonly #link: Int32Array;
  readonly #nextInQueue: Int32Array;
  #labelCount = 0;
  // By new steps, modulo `QUEUES`:
  readonly #first = new Int32Array(QUEUES);
  readonly #last = new Int32Array(QUEUES);
  /** Only a wider label can beat the best route. */
  readonly #floor = new Float64Array(QUEUES);

  constructor(sketch: Sketch, maxHops: number) {
    const labels = 2 + LABELS_PER_ARC * sketch.tail.length;
    this.#sketch = sketch;
    this.#maxHops = maxHops;
    this.#widest = new Float64Array(sketch.rebate.length);
    const fewest = (this.#fewestSteps = new Int32Array(sketch.rebate.length).fill(
      MOST_CHAIN_STEPS,
    ));
    sketch.tail.forEach(
      (tail, arc) => (fewest[tail] = Math.min(fewest[tail], sketch.stepsOf[arc])),
    );
    this.#price = sketch.stepsOf.slice();
    this.#width = new Float64Array(labels);
    this.#node = new Int32Array(labels);
    this.#hops = new Int32Array(labels);
    this.#parent = new Int32Array(labels);
    this.#link = new Int32Array(labels);
    this.#nextInQueue = new Int32Array(labels);
  }

  /** False if no route scores more than `leastScore`. */
  addRoute(maxNewSteps: number, priceOf: Pricing, leastScore: number): boolean {
    const sketch = this.#sketch;
    const last =
      sketch.value < sketch.target ? this.#search(maxNewSteps, priceOf, leastScore) : NO_LABEL;
    if (last === NO_LABEL) return false;
    const amount = this.#width[last];
    for (let label = last; label !== 0; label = this.#parent[label]) {
      const link = this.#link[label];
      if (link < 0) sketch.push(~link, -amount);
      else sketch.push(link, amount);
    }
    sketch.value += amount;
    return true;
  }

  /** While `job` runs, routes are chosen as if these arcs cost no steps. */
  offerFree(arcs: readonly number[], job: () => void): void {
    const { rebate, tail, stepsOf } = this.#sketch;
    const fewest = this.#fewestSteps.slice();
    for (const arc of arcs) this.#price[arc] = this.#fewestSteps[tail[arc]] = rebate[tail[arc]];
    job();
    for (const arc of arcs) this.#price[arc] = stepsOf[arc];
    this.#fewestSteps.set(fewest);
  }

  /** Returns the best route's label at the sink. */
  #search(maxNewSteps: number, priceOf: Pricing, leastScore: number): number {
    const first = this.#first;
    const nextInQueue = this.#nextInQueue;
    const widest = this.#widest;
    const floor = this.#floor;
    let best = NO_LABEL;
    let bestScore = leastScore;
    widest.fill(0);
    first.fill(NO_LABEL);
    this.#labelCount = 0;
    this.#width[this.#enqueue(0, SOURCE, 0, NO_LABEL, NO_ARC)] =
      this.#sketch.target - this.#sketch.value;
    for (let steps = 0, seen = 0; seen < this.#labelCount; steps++) {
      const queue = steps % QUEUES;
      this.#setFloors(steps, maxNewSteps, bestScore, priceOf);
      // The free arcs are followed first, so that a node's many others are read only once.
      let settled = NO_LABEL;
      for (let label = first[queue]; label !== NO_LABEL; label = nextInQueue[label]) {
        let next = settled === NO_LABEL ? label : nextInQueue[settled];
        for (; next !== NO_LABEL; next = nextInQueue[(settled = next)], seen++) {
          if (!this.#settle(next, queue) || this.#node[next] !== SINK) continue;
          best = next;
          bestScore = this.#width[next] / priceOf(steps);
          this.#setFloors(steps, maxNewSteps, bestScore, priceOf);
        }
        const width = this.#width[label];
        if (width > floor[queue] && width === widest[this.#node[label]]) this.#expand(label, queue);
      }
      first[queue] = NO_LABEL;
    }
    this.work += 2 * this.#labelCount;
    return best;
  }

  #setFloors(from: number, maxNewSteps: number, bestScore: number, priceOf: Pricing): void {
    for (let steps = from; steps < from + QUEUES; steps++) {
      const floor = bestScore > 0 ? bestScore * priceOf(steps) : 0;
      this.#floor[steps % QUEUES] = steps > maxNewSteps ? Infinity : floor;
    }
  }

  /** Follows the arcs with flow. False, and the label gets width zero, if it is of no use. */
  #settle(label: number, queue: number): boolean {
    const widest = this.#widest;
    const node = this.#node[label];
    const width = this.#width[label];
    if (width <= widest[node] || width <= this.#floor[queue]) {
      this.#width[label] = 0;
      return false;
    }
    widest[node] = width;
    const { capacity, flow, stepsOf, rebate, firstUsed, nextUsed, tail, head } = this.#sketch;
    for (let arc = firstUsed[2 * node + SINK_SIDE]; arc !== NO_ARC; arc = nextUsed[2 * arc + 1]) {
      const room = Math.min(width, capacity[arc] - flow[arc]);
      const hops = this.#hops[label] + stepsOf[arc] - rebate[node];
      if (room > widest[head[arc]] && hops <= this.#maxHops)
        this.#width[this.#enqueue(queue, head[arc], hops, label, arc)] = room;
    }
    // Undoing flow could lengthen another route.
    if (this.#maxHops < Infinity) return true;
    for (let arc = firstUsed[2 * node + SOURCE_SIDE]; arc !== NO_ARC; arc = nextUsed[2 * arc]) {
      const room = Math.min(width, flow[arc]);
      if (room > widest[tail[arc]])
        this.#width[this.#enqueue(queue, tail[arc], 0, label, ~arc)] = room;
    }
    return true;
  }

  /** Follows the arcs without flow, widest first. */
  #expand(label: number, queue: number): void {
    const { outgoing, capacity, flow, stepsOf, rebate, firstUsed } = this.#sketch;
    const widest = this.#widest;
    const floor = this.#floor;
    const node = this.#node[label];
    const width = this.#width[label];
    const letOff = firstUsed[2 * node + SINK_SIDE] === NO_ARC ? rebate[node] : 0;
    const least = floor[(queue + this.#fewestSteps[node] - letOff) % QUEUES];
    if (width <= least) return;
    const begin = outgoing.first[node];
    const end = outgoing.first[node + 1];
    let at = begin;
    for (; at < end && outgoing.width[at] > least; at++) {
      const arc = outgoing.arc[at];
      const next = outgoing.neighbor[at];
      const room = Math.min(width, capacity[arc]);
      if (room <= widest[next] || flow[arc] > 0) continue;
      const itsQueue = (queue + this.#price[arc] - letOff) % QUEUES;
      const hops = this.#hops[label] + stepsOf[arc] - rebate[node];
      if (room > floor[itsQueue] && hops <= this.#maxHops)
        this.#width[this.#enqueue(itsQueue, next, hops, label, arc)] = room;
    }
    this.work += at - begin;
  }

  /** The caller sets the label's width: as an argument, each would be an object to collect. */
  #enqueue(queue: number, node: number, hops: number, parent: number, link: number): number {
    const label = this.#labelCount;
    // The last entry is a spare, which takes all labels that there is no room for.
    if (label === this.#node.length - 1) return label;
    this.#labelCount++;
    this.#node[label] = node;
    this.#hops[label] = hops;
    this.#parent[label] = parent;
    this.#link[label] = link;
    this.#nextInQueue[label] = NO_LABEL;
    if (this.#first[queue] === NO_LABEL) this.#first[queue] = label;
    else this.#nextInQueue[this.#last[queue]] = label;
    return (this.#last[queue] = label);
  }
}
