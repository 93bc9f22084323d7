// Adds to a candidate the route with the most value per new step, as `RouteFinder` does for a draft.
//
// A subgraph is so small that the search can start from the source alone. It goes by the number of
// new steps, and goes on from a node only if it got there wider than ever before.
import { SINK_SIDE, SOURCE_SIDE } from '../../flow/network.js';
import type { Pricing } from '../route/pricing.js';
import { type Candidate, NO_ARC } from './candidate.js';
import { MOST_CHAIN_STEPS } from './chains.js';
import { BUCKETS, LabelQueue, NO_LABEL } from './label-queue.js';
import { SINK, SOURCE } from './subgraph.js';

/** A search that needs more makes do with what it has. */
const LABELS_PER_ARC = 4;
const WORK_PER_LABEL = 2;

export class CandidateRouter {
  /** Arcs scanned, and the like, over all searches. */
  work = 0;
  readonly #candidate: Candidate;
  readonly #maxHops: number;
  readonly #labels: LabelQueue;
  // By node:
  readonly #widest: Float64Array;
  /** Among its outgoing arcs. */
  readonly #fewestSteps: Int32Array;
  /** By arc: its steps, unless it is on offer. */
  readonly #price: Int32Array;
  /** By bucket: only a wider label can beat the best route. */
  readonly #floor = new Float64Array(BUCKETS);

  constructor(candidate: Candidate, maxHops: number) {
    const { tail, stepsOf, rebate } = candidate;
    const fewest = new Int32Array(rebate.length).fill(MOST_CHAIN_STEPS);
    tail.forEach((node, arc) => (fewest[node] = Math.min(fewest[node], stepsOf[arc])));
    this.#candidate = candidate;
    this.#maxHops = maxHops;
    this.#labels = new LabelQueue(1 + LABELS_PER_ARC * tail.length);
    this.#widest = new Float64Array(rebate.length);
    this.#fewestSteps = fewest;
    this.#price = stepsOf.slice();
  }

  /** False if no route scores more than `leastScore`. */
  addRoute(maxNewSteps: number, priceOf: Pricing, leastScore: number): boolean {
    const candidate = this.#candidate;
    if (candidate.value >= candidate.target) return false;
    const last = this.#search(maxNewSteps, priceOf, leastScore);
    if (last === NO_LABEL) return false;
    const { width, parent, link } = this.#labels;
    const amount = width[last];
    for (let label = last; parent[label] !== NO_LABEL; label = parent[label]) {
      if (link[label] < 0) candidate.push(~link[label], -amount);
      else candidate.push(link[label], amount);
    }
    candidate.value += amount;
    return true;
  }

  /** While `job` runs, routes are chosen as if these arcs cost no steps. */
  offerFree(arcs: readonly number[], job: () => void): void {
    const { rebate, tail, stepsOf } = this.#candidate;
    const fewest = this.#fewestSteps.slice();
    for (const arc of arcs) this.#price[arc] = this.#fewestSteps[tail[arc]] = rebate[tail[arc]];
    job();
    for (const arc of arcs) this.#price[arc] = stepsOf[arc];
    this.#fewestSteps.set(fewest);
  }

  /** Returns the best route's label at the sink. */
  #search(maxNewSteps: number, priceOf: Pricing, leastScore: number): number {
    const labels = this.#labels;
    const { target, value } = this.#candidate;
    let best = NO_LABEL;
    let bestScore = leastScore;
    this.#widest.fill(0);
    labels.clear();
    const start = labels.add(0, SOURCE, 0, NO_LABEL, NO_ARC);
    labels.width[start] = target - value;
    for (let steps = 0; !labels.isEmpty; steps++) {
      const bucket = steps % BUCKETS;
      this.#setFloors(steps, maxNewSteps, bestScore, priceOf);
      // All free arcs are followed before the next label's others, so that those are read only once.
      let settled = 0;
      for (let expanded = 0; expanded < labels.sizeOf(bucket); expanded++) {
        for (; settled < labels.sizeOf(bucket); settled++) {
          const label = labels.labelAt(bucket, settled);
          if (!this.#settle(label, bucket) || labels.node[label] !== SINK) continue;
          best = label;
          bestScore = labels.width[label] / priceOf(steps);
          this.#setFloors(steps, maxNewSteps, bestScore, priceOf);
        }
        const label = labels.labelAt(bucket, expanded);
        if (this.#isPromising(label, bucket)) this.#expand(label, bucket);
      }
      labels.clearBucket(bucket);
    }
    this.work += WORK_PER_LABEL * labels.count;
    return best;
  }

  #setFloors(from: number, maxNewSteps: number, bestScore: number, priceOf: Pricing): void {
    for (let steps = from; steps < from + BUCKETS; steps++) {
      const floor = bestScore > 0 ? bestScore * priceOf(steps) : 0;
      this.#floor[steps % BUCKETS] = steps > maxNewSteps ? Infinity : floor;
    }
  }

  #isPromising(label: number, bucket: number): boolean {
    const { width, node } = this.#labels;
    return width[label] > this.#floor[bucket] && width[label] === this.#widest[node[label]];
  }

  /** Follows the arcs with flow. False, and the label gets width zero, if it is of no use. */
  #settle(label: number, bucket: number): boolean {
    const labels = this.#labels;
    const widest = this.#widest;
    const node = labels.node[label];
    const width = labels.width[label];
    if (width <= widest[node] || width <= this.#floor[bucket]) {
      labels.width[label] = 0;
      return false;
    }
    widest[node] = width;
    const { capacity, flow, stepsOf, rebate, firstUsed, nextUsed, tail, head } = this.#candidate;
    for (let arc = firstUsed[2 * node + SINK_SIDE]; arc !== NO_ARC; arc = nextUsed[2 * arc + 1]) {
      const room = Math.min(width, capacity[arc] - flow[arc]);
      const hops = labels.hops[label] + stepsOf[arc] - rebate[node];
      if (room > widest[head[arc]] && hops <= this.#maxHops) {
        const reached = labels.add(bucket, head[arc], hops, label, arc);
        labels.width[reached] = room;
      }
    }
    // Undoing flow could lengthen another route.
    if (this.#maxHops < Infinity) return true;
    for (let arc = firstUsed[2 * node + SOURCE_SIDE]; arc !== NO_ARC; arc = nextUsed[2 * arc]) {
      const room = Math.min(width, flow[arc]);
      if (room > widest[tail[arc]]) {
        const reached = labels.add(bucket, tail[arc], 0, label, ~arc);
        labels.width[reached] = room;
      }
    }
    return true;
  }

  /** Follows the arcs without flow, widest first. */
  #expand(label: number, bucket: number): void {
    const { outgoing, capacity, flow, stepsOf, rebate, firstUsed } = this.#candidate;
    const labels = this.#labels;
    const widest = this.#widest;
    const floor = this.#floor;
    const node = labels.node[label];
    const width = labels.width[label];
    const letOff = firstUsed[2 * node + SINK_SIDE] === NO_ARC ? rebate[node] : 0;
    const least = floor[(bucket + this.#fewestSteps[node] - letOff) % BUCKETS];
    if (width <= least) return;
    const begin = outgoing.first[node];
    const end = outgoing.first[node + 1];
    let at = begin;
    for (; at < end && outgoing.width[at] > least; at++) {
      const arc = outgoing.arc[at];
      const next = outgoing.neighbor[at];
      const room = Math.min(width, capacity[arc]);
      if (room <= widest[next] || flow[arc] > 0) continue;
      const itsBucket = (bucket + this.#price[arc] - letOff) % BUCKETS;
      const hops = labels.hops[label] + stepsOf[arc] - rebate[node];
      if (room > floor[itsBucket] && hops <= this.#maxHops) {
        const reached = labels.add(itsBucket, next, hops, label, arc);
        labels.width[reached] = room;
      }
    }
    this.work += at - begin;
  }
}
