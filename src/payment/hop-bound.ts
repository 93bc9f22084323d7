// An upper bound on what can be paid within a hop limit: the maximum flow over the arcs that lie on
// some route that short. Such arcs can also join into longer routes, so no payment need reach it.
import { MAX_AMOUNT } from '../core/amount.js';
import { buildAdjacency } from '../flow/build-adjacency.js';
import { Dinic } from '../flow/dinic.js';
import { type FlowNetwork, SINK_SIDE, SOURCE_SIDE, type Side, opposite } from '../flow/network.js';
import { Residual } from '../flow/residual.js';
import type { Problem } from './problem.js';
import { STEP_COST, indexOf } from './step-costs.js';

/** In arcs read. Where there are more, the bound is seldom reached. */
const MOST_WORK = 30_000;
/** Lengths are in step costs, and a distance takes one byte. */
const UNREACHED = 255;

interface ReadArc {
  readonly arc: number;
  readonly tail: number;
  readonly head: number;
  readonly width: number;
  readonly length: number;
}

/** No payment within `maxHops` brings more. None if that takes too long to find, or on a stop. */
export function hopBound(
  problem: Problem,
  maxHops: number,
  shouldStop: () => boolean,
): bigint | undefined {
  const mostLength = maxHops * STEP_COST;
  if (mostLength >= UNREACHED) return undefined;
  const arcs = new ShortRoutes(problem, mostLength, shouldStop).findArcs();
  return arcs && maximumOver(arcs, problem, shouldStop);
}

class ShortRoutes {
  readonly #problem: Problem;
  readonly #mostLength: number;
  readonly #shouldStop: () => boolean;
  /** By side and node: the shortest way found from that end. */
  readonly #distances: readonly Uint8Array[];
  /** By side and distance: the nodes whose arcs are to be read. */
  readonly #waiting: readonly number[][][];
  readonly #read: ReadArc[] = [];

  constructor(problem: Problem, mostLength: number, shouldStop: () => boolean) {
    this.#problem = problem;
    this.#mostLength = mostLength;
    this.#shouldStop = shouldStop;
    this.#distances = problem.ends.map((end) => {
      const distances = new Uint8Array(problem.network.nodeCount).fill(UNREACHED);
      distances[end] = 0;
      return distances;
    });
    this.#waiting = problem.ends.map((end) => [[end]]);
  }

  findArcs(): ReadArc[] | undefined {
    return this.#readFromBothEnds() ? this.#keepShort() : undefined;
  }

  /** An arc that neither side has read lies beyond both radii, and so on no route that is short enough. */
  #readFromBothEnds(): boolean {
    const radii = [0, 0];
    const workAt = (side: Side): number => {
      const adjacency = this.#problem.network.adjacency[side];
      const nodes = this.#waiting[side][radii[side]] ?? [];
      return nodes.reduce((sum, node) => sum + 1 + adjacency.degreeOf(node), 0);
    };
    const ahead = [workAt(SOURCE_SIDE), workAt(SINK_SIDE)];
    let work = 0;
    while (radii[SOURCE_SIDE] + radii[SINK_SIDE] < this.#mostLength) {
      const side = ahead[SOURCE_SIDE] <= ahead[SINK_SIDE] ? SOURCE_SIDE : SINK_SIDE;
      work += ahead[side];
      if (work > MOST_WORK || this.#shouldStop()) return false;
      for (const node of this.#waiting[side][radii[side]] ?? []) {
        if (this.#distances[side][node] === radii[side]) this.#readArcsAt(node, side);
      }
      radii[side]++;
      ahead[side] = workAt(side);
    }
    return true;
  }

  #readArcsAt(node: number, side: Side): void {
    const { network, ends, kinds, costs } = this.#problem;
    // The payee never sends and the payer never receives.
    if (node === ends[opposite(side)]) return;
    const distances = this.#distances[side];
    const { neighbor, arc, width, begin, end } = network.adjacency[side].listOf(node);
    for (let at = begin; at < end; at++) {
      const next = neighbor[at];
      const tail = side === SOURCE_SIDE ? node : next;
      const head = side === SOURCE_SIDE ? next : node;
      // An arc of two steps may be paid in one, as the payer's own mint is.
      const saving = costs.stepsOf(kinds[tail], kinds[head]) === 2 ? STEP_COST : 0;
      const length = costs.arcs[SOURCE_SIDE][indexOf(kinds[tail], kinds[head])] - saving;
      const distance = distances[node] + length;
      if (distance > this.#mostLength || next === ends[side]) continue;
      this.#read.push({ arc: arc[at], tail, head, width: width[at], length });
      if (distance >= distances[next]) continue;
      distances[next] = distance;
      (this.#waiting[side][distance] ??= []).push(next);
    }
  }

  /** Carries each side's distances on into the other side, along short routes only. */
  #keepShort(): ReadArc[] | undefined {
    const [fromSource, toSink] = this.#distances;
    const isShort = ({ tail, head, length }: ReadArc): boolean =>
      fromSource[tail] + length + toSink[head] <= this.#mostLength;
    // The arcs read last are where the sides meet, so this order takes fewer sweeps.
    this.#read.reverse();
    for (let hasChanged = true; hasChanged;) {
      if (this.#shouldStop()) return undefined;
      hasChanged = false;
      for (const arc of this.#read) {
        if (!isShort(arc)) continue;
        const { tail, head, length } = arc;
        const [ahead, behind] = [fromSource[tail] + length, toSink[head] + length];
        hasChanged ||= ahead < fromSource[head] || behind < toSink[tail];
        fromSource[head] = Math.min(fromSource[head], ahead);
        toSink[tail] = Math.min(toSink[tail], behind);
      }
    }
    // Both sides may have read an arc.
    return [...new Map(this.#read.filter(isShort).map((read) => [read.arc, read])).values()];
  }
}

function maximumOver(
  arcs: readonly ReadArc[],
  { network, ends }: Problem,
  shouldStop: () => boolean,
): bigint | undefined {
  // The part numbers its nodes anew, and each end by its side.
  const numbers = new Map(ends.map((end, side) => [end, side]));
  const numberOf = (node: number): number => {
    if (!numbers.has(node)) numbers.set(node, numbers.size);
    return numbers.get(node) as number;
  };
  const columns = {
    tail: new Int32Array(arcs.map(({ tail }) => numberOf(tail))),
    head: new Int32Array(arcs.map(({ head }) => numberOf(head))),
    width: new Float32Array(arcs.map(({ width }) => width)),
  };
  const part: FlowNetwork = {
    nodeCount: numbers.size,
    adjacency: buildAdjacency(numbers.size, columns),
    capacityOf: (at) => network.capacityOf(arcs[at].arc, arcs[at].tail, arcs[at].head),
  };
  const flow = new Residual();
  flow.reset(part);
  const { added, outcome } = new Dinic().augment(flow, SOURCE_SIDE, SINK_SIDE, MAX_AMOUNT, {
    shouldStop,
  });
  return outcome === 'stopped' ? undefined : added;
}
