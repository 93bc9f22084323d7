import { NEVER_CANCELLED } from '../core/cancellation.js';
import { append } from '../core/maps.js';
import { type Adjacency, type ArcList, blankList } from '../flow/adjacency.js';
import { NodeFlags } from '../flow/node-flags.js';
import type { Nodes } from './nodes.js';

export interface ListEntry {
  readonly neighbor: number;
  readonly arc: number;
  readonly width: number;
}

/** Where a list is put together. */
let merged = blankList(0);
/** The neighbors whose arcs are being rewritten. A hub's list is too long to ask a map for each. */
const isChanged = new NodeFlags();

/** Gathers changes to the arc lists of one direction, so that each list is rewritten only once. */
export class ListEditor {
  readonly #adjacency: Adjacency;
  readonly #nodes: Nodes;
  /** By node, oldest first. */
  readonly #pending = new Map<number, ListEntry[]>();

  constructor(adjacency: Adjacency, nodes: Nodes) {
    this.#adjacency = adjacency;
    this.#nodes = nodes;
  }

  /** Width zero takes the arc out. */
  note(node: number, change: ListEntry): void {
    append(this.#pending, node, change);
  }

  discard(): void {
    this.#pending.clear();
  }

  flush(checkCancelled = NEVER_CANCELLED): void {
    if (this.#pending.size === 0) return;
    this.#pending.forEach((changes, node) => {
      checkCancelled(changes.length);
      this.#rewrite(node, changes);
    });
    this.#pending.clear();
  }

  #rewrite(node: number, changes: readonly ListEntry[]): void {
    const nodes = this.#nodes;
    const compare = (entry: ListEntry, width: number, neighbor: number): number =>
      width - entry.width || nodes.compare(entry.neighbor, neighbor);
    isChanged.reserve(nodes.count);
    const fresh = markChanges(changes);
    if (fresh.length > 1) fresh.sort((left, right) => compare(left, right.width, right.neighbor));

    const old = this.#adjacency.listOf(node);
    const longest = old.end - old.begin + fresh.length;
    if (longest > merged.arc.length) merged = blankList(2 * longest);
    merged.end = 0;
    let from = old.begin;
    for (const entry of fresh) {
      let low = from;
      for (let high = old.end; low < high;) {
        const middle = (low + high) >>> 1;
        if (compare(entry, old.width[middle], old.neighbor[middle]) < 0) high = middle;
        else low = middle + 1;
      }
      copyUnchanged(old, from, low, merged);
      addArc(merged, entry.neighbor, entry.arc, entry.width);
      from = low;
    }
    copyUnchanged(old, from, old.end, merged);
    for (const { neighbor } of changes) isChanged.clearAround(neighbor);
    this.#adjacency.replace(node, merged);
  }
}

/** Sets `isChanged`, and returns the last change for each neighbor unless that takes the arc out. */
function markChanges(changes: readonly ListEntry[]): ListEntry[] {
  const fresh: ListEntry[] = [];
  for (let at = changes.length - 1; at >= 0; at--) {
    const change = changes[at];
    if (change.width > 0 && !isChanged.has(change.neighbor, 0)) fresh.push(change);
    isChanged.set(change.neighbor, 0);
  }
  return fresh;
}

function copyUnchanged(source: ArcList, begin: number, end: number, target: ArcList): void {
  const { neighbor, arc, width } = source;
  for (let at = begin; at < end; at++) {
    if (!isChanged.has(neighbor[at], 0)) addArc(target, neighbor[at], arc[at], width[at]);
  }
}

export function addArc(list: ArcList, neighbor: number, arc: number, width: number): void {
  list.neighbor[list.end] = neighbor;
  list.arc[list.end] = arc;
  list.width[list.end++] = width;
}
