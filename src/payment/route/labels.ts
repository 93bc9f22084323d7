// The partial routes of one route search. A *label* says that a node can be reached from one end with
// a certain width, cost and length. A node keeps every label that no other beats on all three.
import { grown } from '../../flow/grow.js';
import { KeyIndex } from '../../flow/key-index.js';
import type { Side } from '../../flow/network.js';
import { NodeFlags } from '../../flow/node-flags.js';

export const NO_LABEL = -1;

export class Labels {
  readonly #hasLabels = new NodeFlags();
  /** Of 2·node + side, with an entry for each label: its number plus one. */
  readonly #index = new KeyIndex();
  // By label:
  node = new Int32Array(0);
  width = new Float32Array(0);
  cost = new Int32Array(0);
  length = new Int32Array(0);
  parent = new Int32Array(0);
  /** How the parent's node leads here, as `Residual` defines links. */
  link = new Int32Array(0);
  /** The same node's label before this one. */
  older = new Int32Array(0);

  restart(nodeCount: number): void {
    this.#hasLabels.clear(this.node, this.#index.count);
    this.#hasLabels.reserve(nodeCount);
    this.#index.clear();
  }

  newestAt(node: number, side: Side): number {
    return this.#hasLabels.has(node, side) ? this.#index.find(2 * node + side) - 1 : NO_LABEL;
  }

  /** With `costFirst`, a cheaper label wins however thin it is. */
  isBeaten(
    node: number,
    side: Side,
    width: number,
    cost: number,
    length: number,
    costFirst: boolean,
  ): boolean {
    for (let label = this.newestAt(node, side); label !== NO_LABEL; label = this.older[label]) {
      if (this.cost[label] > cost || this.length[label] > length) continue;
      if (this.width[label] >= width || (costFirst && this.cost[label] < cost)) return true;
    }
    return false;
  }

  /** Labels at the node that the new one beats leave its list, and get width zero. */
  add(
    node: number,
    side: Side,
    width: number,
    cost: number,
    length: number,
    parent: number,
    link: number,
  ): number {
    const label = this.#index.count;
    if (label === this.node.length) this.#grow();
    this.node[label] = node;
    this.width[label] = width;
    this.cost[label] = cost;
    this.length[label] = length;
    this.parent[label] = parent;
    this.link[label] = link;
    this.older[label] = this.newestAt(node, side);
    this.#index.add(2 * node + side);
    this.#hasLabels.set(node, side);
    for (let kept = label, old = this.older[label]; old !== NO_LABEL; old = this.older[old]) {
      if (this.width[old] <= width && this.cost[old] >= cost && this.length[old] >= length) {
        this.width[old] = 0;
        this.older[kept] = this.older[old];
      } else {
        kept = old;
      }
    }
    return label;
  }

  #grow(): void {
    const size = Math.max(1024, this.node.length + 1);
    this.node = grown(this.node, size);
    this.width = grown(this.width, size);
    this.cost = grown(this.cost, size);
    this.length = grown(this.length, size);
    this.parent = grown(this.parent, size);
    this.link = grown(this.link, size);
    this.older = grown(this.older, size);
  }
}
