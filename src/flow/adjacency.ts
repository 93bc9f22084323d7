import { grown } from './grow.js';

/** Parallel arrays with an entry per arc. */
interface ArcColumns {
  /** The node at the arc's far end. */
  readonly neighbor: Int32Array;
  readonly arc: Int32Array;
  readonly width: Float32Array;
}

/** Every node's arcs in one direction, widest first: node `v` has `first[v]` up to `first[v + 1]`. */
export interface PackedArcs extends ArcColumns {
  readonly first: Int32Array;
}

/** One node's arcs, at `begin` up to `end`. */
export interface ArcList extends ArcColumns {
  begin: number;
  end: number;
}

/** An empty list whose columns have room for `capacity` arcs. */
export function blankList(capacity: number): ArcList {
  return {
    neighbor: new Int32Array(capacity),
    arc: new Int32Array(capacity),
    width: new Float32Array(capacity),
    begin: 0,
    end: 0,
  };
}

/** Adds arcs to some nodes' lists when they are read. */
export interface ListExtension {
  /** About how many it adds. It must not depend on which lists have been read. */
  estimateAt(node: number): number;
  extend(node: number, stored: Readonly<ArcList>): ArcList;
}

/** The bits of a node's state. */
const REPLACED = 1;
const EXTENDED = 2;

/** Lists with no arc share this header of the arena. */
const EMPTY = 0;
const PACKED = -1;

/** Packed arc lists, which threads may share, and this thread's replacements for a few of them. */
export class Adjacency {
  readonly #first: Int32Array;
  readonly #packedList: ArcList;
  // By node. The states stay in the processor's cache where the headers do not.
  #state = new Uint8Array(0);
  #headerOf = new Int32Array(0);
  /**
   * All replacements, so that none is an object to collect. Each follows a header, which has its
   * length as `neighbor` and its room as `arc`.
   */
  #arena = blankList(1);
  #arenaEnd = 1;
  /** Since `mark`: where the arena ended, and each replaced node followed by its header before. */
  #undo: { arenaEnd: number; headers: number[] } | undefined;
  #extension: ListExtension | undefined;
  #extendedNodes: readonly number[] = [];

  constructor({ first, neighbor, arc, width }: PackedArcs) {
    this.#first = first;
    this.#packedList = { neighbor, arc, width, begin: 0, end: 0 };
  }

  /** The result is reused, to spare the hot loops an allocation: read it before the next call. */
  listOf(node: number): Readonly<ArcList> {
    const state = node < this.#state.length ? this.#state[node] : 0;
    const stored = this.#storedListOf(node, state);
    return state < EXTENDED ? stored : (this.#extension as ListExtension).extend(node, stored);
  }

  /** For an extended list, an estimate. */
  degreeOf(node: number): number {
    const state = node < this.#state.length ? this.#state[node] : 0;
    const { begin, end } = this.#storedListOf(node, state);
    const added = state < EXTENDED ? 0 : (this.#extension as ListExtension).estimateAt(node);
    return end - begin + added;
  }

  /** The degrees of `nodes[begin]` up to `nodes[end]`. So short a loop has many reads under way at once. */
  countArcs(nodes: Int32Array, begin: number, end: number): number {
    const first = this.#first;
    const state = this.#state;
    let count = 0;
    for (let at = begin; at < end; at++) {
      const node = nodes[at];
      const isPacked = node >= state.length || state[node] === 0;
      count += isPacked ? first[node + 1] - first[node] : this.degreeOf(node);
    }
    return count;
  }

  /** Gives a node a copy of other arcs. */
  replace(node: number, { neighbor, arc, width, begin, end }: ArcList): void {
    const header = this.#makeRoom(node, end - begin);
    const arena = this.#arena;
    arena.neighbor[header] = end - begin;
    for (let from = begin, to = header + 1; from < end; from++, to++) {
      arena.neighbor[to] = neighbor[from];
      arena.arc[to] = arc[from];
      arena.width[to] = width[from];
    }
  }

  /** For a node beyond the packed ones, before it is read. */
  addNode(node: number): void {
    this.#reserve(node);
    this.#point(node, EMPTY);
  }

  /** Replacements from here on last only until `rollBack`. */
  mark(): void {
    this.#undo = { arenaEnd: this.#arenaEnd, headers: [] };
  }

  /** Once, after the last replacement since `mark`. */
  extend(nodes: readonly number[], extension: ListExtension): void {
    this.#extension = extension;
    this.#extendedNodes = nodes;
    for (const node of nodes) {
      this.#reserve(node);
      this.#state[node] |= EXTENDED;
    }
  }

  rollBack(): void {
    if (!this.#undo) return;
    for (const node of this.#extendedNodes) this.#state[node] &= REPLACED;
    this.#extendedNodes = [];
    this.#extension = undefined;
    const { arenaEnd, headers } = this.#undo;
    for (let at = headers.length - 2; at >= 0; at -= 2) this.#point(headers[at], headers[at + 1]);
    this.#arenaEnd = arenaEnd;
    this.#undo = undefined;
  }

  #storedListOf(node: number, state: number): ArcList {
    if ((state & REPLACED) !== 0) return this.#replacementOf(node);
    const list = this.#packedList;
    list.begin = this.#first[node];
    list.end = this.#first[node + 1];
    return list;
  }

  #reserve(node: number): void {
    if (node < this.#state.length) return;
    this.#state = grown(this.#state, Math.max(node + 1, this.#first.length));
    this.#headerOf = grown(this.#headerOf, this.#state.length);
  }

  #replacementOf(node: number): ArcList {
    const header = this.#headerOf[node];
    const list = this.#arena;
    list.begin = header + 1;
    list.end = list.begin + list.neighbor[header];
    return list;
  }

  /** Returns the header of a place for the node's list. */
  #makeRoom(node: number, length: number): number {
    this.#reserve(node);
    const present = this.#state[node] === REPLACED ? this.#headerOf[node] : PACKED;
    this.#undo?.headers.push(node, present);
    const mayOverwrite = present >= (this.#undo?.arenaEnd ?? 0);
    const room = mayOverwrite ? this.#arena.arc[present] : 0;
    // Room at least doubles, so the places left behind never add up to more than those in use.
    const header =
      length > room ? this.#allocate(Math.max(length, 2 * room)) : room > 0 ? present : EMPTY;
    this.#point(node, header);
    return header;
  }

  #point(node: number, header: number): void {
    this.#state[node] = header === PACKED ? 0 : REPLACED;
    this.#headerOf[node] = header;
  }

  #allocate(room: number): number {
    const header = this.#arenaEnd;
    this.#arenaEnd += 1 + room;
    if (this.#arenaEnd > this.#arena.arc.length) {
      const { neighbor, arc, width } = this.#arena;
      this.#arena = {
        neighbor: grown(neighbor, this.#arenaEnd),
        arc: grown(arc, this.#arenaEnd),
        width: grown(width, this.#arenaEnd),
        begin: 0,
        end: 0,
      };
    }
    this.#arena.arc[header] = room;
    return header;
  }
}
