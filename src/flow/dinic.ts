// Maximum flow by Dinic's algorithm, searching from both ends.
//
// A phase grows breadth-first layers from the source and from the sink, always on the side with fewer
// arcs to scan. Wherever the sides meet it pushes flow at once, outward from the meeting point, until
// every shortest path is blocked. The flow is maximal when one side can grow no further.
//
// The worst case is Dinic's O(n²m), but on a scale-free network a phase reads only a sliver of the
// arcs. See Bläsius, Friedrich and Weyand, "Efficiently Computing Maximum Flows in Scale-Free
// Networks" (ESA 2021).
import { Layers } from './layers.js';
import { SINK_SIDE, SOURCE_SIDE, type Side, opposite } from './network.js';
import type { Residual } from './residual.js';

/** About a tenth of a millisecond. */
const WORK_BETWEEN_POLLS = 20_000;
/** Exact arithmetic on one arc costs about as much as scanning this many. */
const WORK_PER_PUSH = 20;
/** Finding a node's list in memory costs about as much as scanning this many. */
const ARCS_PER_NODE = 8;

export interface DinicHooks {
  /** Stop rather than use an augmenting path of more arcs than this. */
  readonly maxPathLength?: number;
  /** Polled often with the work done so far, in arcs scanned. The flow is valid at every stop. */
  readonly shouldStop?: (work: number) => boolean;
  /** Called between phases with the amount added so far. */
  readonly afterPhase?: (added: bigint) => void;
}

export interface Augmentation {
  readonly added: bigint;
  readonly outcome: 'limit' | 'maximal' | 'stopped';
}

/** Visits `begin` up to `end`, all at one depth. */
interface Frontier {
  begin: number;
  end: number;
  /** What it costs to expand them, in arcs. Only the lists of the visits before `counted` are in it. */
  arcs: number;
  counted: number;
}

/** Holds scratch memory only, so one instance serves any number of networks in turn. */
export class Dinic {
  readonly #layers = new Layers();
  readonly #halves: number[] = [];
  #closedSide: Side = SOURCE_SIDE;
  #wanted = 0n;
  #isDone = false;
  #hasMet = false;
  #work = 0;
  #nextPoll = 0;
  #shouldStop: DinicHooks['shouldStop'];

  /** Adds up to `limit` to the flow that `residual` holds. */
  augment(
    residual: Residual,
    source: number,
    sink: number,
    limit: bigint,
    hooks: DinicHooks = {},
  ): Augmentation {
    this.#wanted = limit;
    this.#isDone = limit === 0n;
    this.#work = 0;
    this.#nextPoll = WORK_BETWEEN_POLLS;
    this.#shouldStop = hooks.shouldStop;
    while (!this.#isDone) {
      this.#runPhase(residual, source, sink, hooks);
      if (this.#isDone) break;
      if (!this.#hasMet) return { added: limit - this.#wanted, outcome: 'maximal' };
      hooks.afterPhase?.(limit - this.#wanted);
    }
    return { added: limit - this.#wanted, outcome: this.#wanted === 0n ? 'limit' : 'stopped' };
  }

  /**
   * After the outcome `maximal`, one side of a minimum cut: all that the source can still reach, or
   * all that can still reach the sink, whichever the search exhausted.
   */
  closedSide(): { side: Side; nodes: Int32Array } {
    const layers = this.#layers;
    const side = this.#closedSide;
    const reached = layers.node.subarray(0, layers.count);
    return { side, nodes: reached.filter((node) => layers.sides.has(node, side)) };
  }

  #runPhase(residual: Residual, source: number, sink: number, hooks: DinicHooks): void {
    const layers = this.#layers;
    layers.restart(residual.network.nodeCount, source, sink);
    const frontiers = [frontierOf(0, 1), frontierOf(1, 2)];
    this.#hasMet = false;
    for (let length = 1; !this.#hasMet; length++) {
      this.#isDone = length > (hooks.maxPathLength ?? Infinity);
      if (this.#isDone) return;
      const side = this.#cheaperSide(residual, frontiers);
      const nextLayer = layers.count;
      this.#expandLayer(residual, side, frontiers);
      this.#closedSide = side;
      if (this.#isDone || layers.count === nextLayer) return;
      frontiers[side] = frontierOf(nextLayer, layers.count);
    }
  }

  #expandLayer(residual: Residual, side: Side, frontiers: Frontier[]): void {
    const layers = this.#layers;
    const [near, far] = [frontiers[side], frontiers[opposite(side)]];
    const nextLayer = layers.count;
    for (let visit = near.begin; visit < near.end && !this.#isDone; visit++) {
      // A few full arcs near one end often cut off most of a side, and then it need not be read.
      if (this.#hasMet && !layers.connect(residual, visit)) continue;
      const wanted = this.#wanted;
      this.#expand(residual, visit, side, nextLayer);
      if (this.#hasMet && this.#wanted !== wanted) {
        while (far.begin < far.end && !layers.connect(residual, far.begin)) far.begin++;
        if (far.begin === far.end) return;
      }
      if (this.#work >= this.#nextPoll) this.#poll();
    }
  }

  #poll(): void {
    this.#nextPoll = this.#work + WORK_BETWEEN_POLLS;
    if (this.#shouldStop?.(this.#work)) this.#isDone = true;
  }

  /** Counts arcs only until the answer is clear: most of the last, largest layer is never read. */
  #cheaperSide(residual: Residual, frontiers: Frontier[]): Side {
    const { adjacency } = residual.network;
    for (;;) {
      const side = frontiers[SOURCE_SIDE].arcs <= frontiers[SINK_SIDE].arcs ? 0 : 1;
      const frontier = frontiers[side];
      if (frontier.counted === frontier.end) return side;
      const stop = Math.min(frontier.end, frontier.counted + 32);
      frontier.arcs += adjacency[side].countArcs(this.#layers.node, frontier.counted, stop);
      frontier.counted = stop;
    }
  }

  #expand(residual: Residual, visit: number, side: Side, nextLayer: number): void {
    const layers = this.#layers;
    const { sides, visitOf } = layers;
    const own = 1 << side;
    const node = layers.node[visit];
    const { neighbor, arc, begin, end } = residual.network.adjacency[side].listOf(node);
    // Most nodes have no touched arc, and so no full one.
    const allOpen = residual.firstSlotAt(node, opposite(side)) === 0;
    this.#work += 1 + end - begin;
    for (let at = begin; at < end; at++) {
      const next = neighbor[at];
      const seenFrom = sides.of(next);
      if (seenFrom === 0) {
        if (this.#hasMet) continue;
        if (allOpen || residual.isOpen(arc[at])) layers.add(next, side, visit, arc[at]);
      } else if (seenFrom !== own) {
        if (!this.#cross(residual, visit, side, arc[at], visitOf[next])) return;
      } else if (!this.#hasMet && visitOf[next] >= nextLayer) {
        layers.addSpare(visitOf[next], visit, arc[at]);
      }
    }
    for (let slot = residual.firstSlotAt(node, side); slot; slot = residual.nextSlot(slot, side)) {
      if (!residual.carriesFlow(slot)) continue;
      const next = residual.endOf(slot, side);
      if (sides.of(next) === 0) {
        layers.add(next, side, visit, ~slot);
      } else if (sides.of(next) !== own) {
        if (!this.#cross(residual, visit, side, ~slot, visitOf[next])) return;
      } else if (visitOf[next] >= nextLayer) {
        layers.addSpare(visitOf[next], visit, ~slot);
      }
    }
  }

  /** Pushes all it can over a link between the two sides. False once `near` is of no more use. */
  #cross(residual: Residual, near: number, side: Side, link: number, far: number): boolean {
    const layers = this.#layers;
    const halves = this.#halves;
    while (residual.isOpen(link) && layers.connect(residual, far)) {
      if (!layers.connect(residual, near)) return false;
      this.#hasMet = true;
      halves.length = 0;
      layers.collectHalves(residual, near, side, halves);
      halves.push(residual.halfOf(link, layers.node[near], layers.node[far], side));
      layers.collectHalves(residual, far, opposite(side), halves);
      this.#wanted -= residual.pushAlong(halves, this.#wanted);
      this.#work += WORK_PER_PUSH * halves.length;
      if (this.#wanted === 0n) this.#isDone = true;
      // One node can have thousands of long paths.
      else if (this.#work >= this.#nextPoll) this.#poll();
      if (this.#isDone) return false;
    }
    return true;
  }
}

function frontierOf(begin: number, end: number): Frontier {
  return { begin, end, arcs: ARCS_PER_NODE * (end - begin), counted: begin };
}
