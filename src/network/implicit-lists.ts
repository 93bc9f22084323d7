// Arcs that a request may have far too many of to lay them all. The model works out a node's share
// when a search first gets there, so a query still costs only what it touches.
import { type ArcList, type ListExtension, blankList } from '../flow/adjacency.js';
import type { Side } from '../flow/network.js';
import { type ListEntry, addArc } from './list-editor.js';

/** About 50 MB. Lists beyond that are worked out again each time. */
const MOST_ARCS_KEPT = 4_000_000;

export interface ImplicitArcs {
  /** By side, the nodes that have such arcs in their lists. */
  readonly nodes: readonly [readonly number[], readonly number[]];
  /** About the length of `arcsAt`, and far quicker to tell. */
  estimateAt(node: number, side: Side): number;
  /** In the order of a list, and no wider than any arc that is stored for the node. */
  arcsAt(node: number, side: Side): readonly ListEntry[];
}

/** One direction's lists: the stored arcs of a node, and then its implicit ones. */
export class ImplicitLists implements ListExtension {
  readonly #arcs: ImplicitArcs;
  readonly #side: Side;
  readonly #kept = new Map<number, ArcList>();
  #keptArcs = 0;

  constructor(arcs: ImplicitArcs, side: Side) {
    this.#arcs = arcs;
    this.#side = side;
  }

  estimateAt(node: number): number {
    return this.#arcs.estimateAt(node, this.#side);
  }

  extend(node: number, stored: Readonly<ArcList>): ArcList {
    return this.#kept.get(node) ?? this.#workOut(node, stored);
  }

  #workOut(node: number, { neighbor, arc, width, begin, end }: Readonly<ArcList>): ArcList {
    const entries = this.#arcs.arcsAt(node, this.#side);
    const list = blankList(end - begin + entries.length);
    for (let at = begin; at < end; at++) addArc(list, neighbor[at], arc[at], width[at]);
    for (const entry of entries) addArc(list, entry.neighbor, entry.arc, entry.width);
    if (this.#keptArcs + list.end <= MOST_ARCS_KEPT) {
      this.#kept.set(node, list);
      this.#keptArcs += list.end;
    }
    return list;
  }
}
