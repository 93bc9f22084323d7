// The nodes that one phase of a search from both ends has reached, in breadth-first layers.
//
// Each reached node has a *visit*, numbered in order of arrival, so a layer is a range of visits. A
// visit has one parent in the layer before it, and a list of spares for when that way fills up.
import { atLeast, grown } from './grow.js';
import type { Side } from './network.js';
import { NodeFlags } from './node-flags.js';
import type { Residual } from './residual.js';

const ROOT = -1;
const DEAD = -2;
const NO_SPARE = -1;

export class Layers {
  readonly sides = new NodeFlags();
  /** By node. Stale unless `sides` has the node. */
  visitOf = new Int32Array(0);
  count = 0;
  // By visit:
  node = new Int32Array(0);
  #parent = new Int32Array(0);
  #link = new Int32Array(0);
  #firstSpare = new Int32Array(0);
  /** Three entries a spare: its parent, its link, and the visit's next spare. */
  #spares = new Int32Array(0);
  #sparesEnd = 0;
  readonly #trail: number[] = [];

  /** Forgets all visits but the two ends: visit 0 is the source and visit 1 the sink. */
  restart(nodeCount: number, source: number, sink: number): void {
    this.sides.clear(this.node, this.count);
    this.count = this.#sparesEnd = 0;
    this.sides.reserve(nodeCount);
    this.visitOf = atLeast(this.visitOf, nodeCount);
    this.node = atLeast(this.node, nodeCount);
    this.#parent = atLeast(this.#parent, nodeCount);
    this.#link = atLeast(this.#link, nodeCount);
    this.#firstSpare = atLeast(this.#firstSpare, nodeCount);
    this.add(source, 0, ROOT, 0);
    this.add(sink, 1, ROOT, 0);
  }

  add(node: number, side: Side, parent: number, link: number): void {
    const visit = this.count++;
    this.sides.set(node, side);
    this.visitOf[node] = visit;
    this.node[visit] = node;
    this.#parent[visit] = parent;
    this.#link[visit] = link;
    this.#firstSpare[visit] = NO_SPARE;
  }

  addSpare(visit: number, parent: number, link: number): void {
    const at = this.#sparesEnd;
    this.#sparesEnd += 3;
    if (this.#sparesEnd > this.#spares.length) this.#spares = grown(this.#spares, at + 1024);
    this.#spares[at] = parent;
    this.#spares[at + 1] = link;
    this.#spares[at + 2] = this.#firstSpare[visit];
    this.#firstSpare[visit] = at;
  }

  /** Whether open links still lead, layer by layer, between the visit and its side's end. */
  connect(residual: Residual, start: number): boolean {
    const parent = this.#parent;
    const trail = this.#trail;
    let length = 0;
    for (let visit = start; parent[visit] !== ROOT;) {
      if (parent[visit] === DEAD) {
        if (length === 0) return false;
        visit = trail[--length];
      } else if (parent[parent[visit]] !== DEAD && residual.isOpen(this.#link[visit])) {
        trail[length++] = visit;
        visit = parent[visit];
      } else {
        this.#takeSpare(visit);
      }
    }
    return true;
  }

  /** Appends the halves between a connected visit and its side's end, for a push along them. */
  collectHalves(residual: Residual, start: number, side: Side, halves: number[]): void {
    for (let visit = start; this.#parent[visit] !== ROOT; visit = this.#parent[visit]) {
      const near = this.node[this.#parent[visit]];
      halves.push(residual.halfOf(this.#link[visit], near, this.node[visit], side));
    }
  }

  #takeSpare(visit: number): void {
    const at = this.#firstSpare[visit];
    if (at === NO_SPARE) {
      this.#parent[visit] = DEAD;
      return;
    }
    this.#parent[visit] = this.#spares[at];
    this.#link[visit] = this.#spares[at + 1];
    this.#firstSpare[visit] = this.#spares[at + 2];
  }
}
