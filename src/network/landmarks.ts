// Tells at once that one large part of a network cannot reach another, which a search finds out only
// by reading all of one of them. Between two networks of 65,000 safes, the maximum takes 0.45 ms with
// no route, and 140 ms if five trusts join them, so that one must be read.
//
// A *landmark* is a node that both reaches and is reached by very many. Each node has two bits for
// each landmark: whether the landmark reaches it, and whether it cannot reach the landmark. Along an
// arc neither bit can go from set to clear, so no route leads to a node that lacks a bit of its start.
import type { PackedArcs } from '../flow/adjacency.js';
import { sharedColumn } from './columns.js';

const MOST_LANDMARKS = 4;
const CANDIDATES = 64;
/** A search that ends within this many nodes is quick with no help. */
const LEAST_REACH = 2000;
const NODES_BETWEEN_PAUSES = 20_000;

export interface LandmarkColumns {
  /** By node. */
  readonly bits: Uint8Array;
  /** One entry: the bits that are complete, and so may be read. */
  readonly ready: Uint8Array;
}

export function blankLandmarks(nodeCount: number): LandmarkColumns {
  return { bits: sharedColumn(Uint8Array, nodeCount), ready: sharedColumn(Uint8Array, 1) };
}

/** Fills the columns in, with a pause now and then. Other threads may be using them meanwhile. */
export function* markLandmarks(
  { bits, ready }: LandmarkColumns,
  outgoing: PackedArcs,
  incoming: PackedArcs,
): Generator<void> {
  if (bits.length < 2 * LEAST_REACH || Atomics.load(ready, 0) !== 0) return;
  const queue = new Int32Array(bits.length);
  let count = 0;
  for (let candidate = 0; candidate < CANDIDATES && count < MOST_LANDMARKS; candidate++) {
    const node = Math.floor((candidate * bits.length) / CANDIDATES);
    if (
      isWithLandmark(bits[node], count) ||
      !reachesMany(outgoing, node) ||
      !reachesMany(incoming, node)
    )
      continue;
    const [reached, cannotReach] = [1 << (2 * count), 2 << (2 * count)];
    yield* spread(outgoing, node, bits, reached, queue);
    yield* spread(incoming, node, bits, cannotReach, queue);
    for (let at = 0; at < bits.length; at++) bits[at] ^= cannotReach;
    Atomics.or(ready, 0, reached | cannotReach);
    count++;
  }
}

/** Whether a node with these bits both reaches and is reached by one of the first `count` landmarks. */
function isWithLandmark(bits: number, count: number): boolean {
  for (let landmark = 0; landmark < count; landmark++)
    if (((bits >> (2 * landmark)) & 3) === 1) return true;
  return false;
}

function reachesMany({ first, neighbor }: PackedArcs, start: number): boolean {
  const reached = new Set([start]);
  for (const node of reached) {
    for (let at = first[node]; at < first[node + 1]; at++) reached.add(neighbor[at]);
    if (reached.size >= LEAST_REACH) return true;
  }
  return false;
}

function* spread(
  arcs: PackedArcs,
  start: number,
  bits: Uint8Array,
  bit: number,
  queue: Int32Array,
): Generator<void> {
  bits[start] |= bit;
  queue[0] = start;
  for (let read = 0, length = 1; read < length;) {
    const stop = Math.min(length, read + NODES_BETWEEN_PAUSES);
    length = visit(arcs, queue.subarray(read, stop), bits, bit, queue, length);
    read = stop;
    yield;
  }
}

/** Returns the queue's new length. */
function visit(
  { first, neighbor }: PackedArcs,
  nodes: Int32Array,
  bits: Uint8Array,
  bit: number,
  queue: Int32Array,
  end: number,
): number {
  let length = end;
  for (let index = 0; index < nodes.length; index++) {
    for (let at = first[nodes[index]], last = first[nodes[index] + 1]; at < last; at++) {
      const next = neighbor[at];
      if ((bits[next] & bit) !== 0) continue;
      bits[next] |= bit;
      queue[length++] = next;
    }
  }
  return length;
}

/** One thread's view of the landmarks. It stops trusting a bit once an added arc would clear it. */
export class Landmarks {
  readonly #columns: LandmarkColumns;
  readonly #standInFor: (node: number) => number;
  /** The tail and head of each arc added since the snapshot. */
  readonly #added: number[] = [];
  #checked = { ready: 0, length: 0, broken: 0 };
  #marked = 0;

  /** A node added since the snapshot takes the bits of `standInFor` it, or none if that is new too. */
  constructor(columns: LandmarkColumns, standInFor: (node: number) => number) {
    this.#columns = columns;
    this.#standInFor = standInFor;
  }

  addArc(tail: number, head: number): void {
    this.#added.push(tail, head);
  }

  mark(): void {
    this.#marked = this.#added.length;
  }

  rollBack(): void {
    this.#added.length = this.#marked;
  }

  /** `isMarked` says that the arcs since `mark` will be rolled back. */
  rulesOut(source: number, sink: number, isMarked: boolean): boolean {
    const ready = Atomics.load(this.#columns.ready, 0);
    const lacking = this.#lostAlong(source, sink) & ready;
    if (lacking === 0) return false;
    const lasting = isMarked ? this.#marked : this.#added.length;
    const known = this.#checked.ready === ready ? this.#checked : { length: 0, broken: 0 };
    this.#checked = {
      ready,
      length: lasting,
      broken: known.broken | this.#brokenBy(known.length, lasting),
    };
    return (lacking & ~this.#checked.broken & ~this.#brokenBy(lasting, this.#added.length)) !== 0;
  }

  #brokenBy(begin: number, end: number): number {
    let broken = 0;
    for (let at = begin; at < end; at += 2)
      broken |= this.#lostAlong(this.#added[at], this.#added[at + 1]);
    return broken;
  }

  #lostAlong(tail: number, head: number): number {
    return this.#bitsOf(tail) & ~this.#bitsOf(head);
  }

  #bitsOf(node: number): number {
    const { bits } = this.#columns;
    return bits[node < bits.length ? node : this.#standInFor(node)] ?? 0;
  }
}
