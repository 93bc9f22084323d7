import { grown } from './grow.js';

const BUCKETS_PER_SLOT = 4;

/**
 * Numbers arcs from 1, in order of adding. It is a hash table with chains: a query touches few arcs,
 * so this stays in the processor's cache, where an entry for every arc would be megabytes a thread.
 */
export class ArcSlots {
  /** Slots are 1 to `count`. */
  count = 0;
  /** By the low bits of an arc: the newest slot with those bits, or 0. */
  #newest = new Int32Array(1024);
  // By slot:
  #arc = new Int32Array(0);
  #older = new Int32Array(0);

  arcOf(slot: number): number {
    return this.#arc[slot];
  }

  /** The arc's slot, or 0. */
  find(arc: number): number {
    let slot = this.#newest[arc & (this.#newest.length - 1)];
    while (slot !== 0 && this.#arc[slot] !== arc) slot = this.#older[slot];
    return slot;
  }

  /** Gives a new arc the next slot. */
  add(arc: number): number {
    const slot = ++this.count;
    if (slot >= this.#arc.length) {
      this.#arc = grown(this.#arc, slot + 1);
      this.#older = grown(this.#older, slot + 1);
    }
    this.#arc[slot] = arc;
    if (BUCKETS_PER_SLOT * slot <= this.#newest.length) this.#link(slot);
    else this.#rehash();
    return slot;
  }

  clear(): void {
    const mask = this.#newest.length - 1;
    for (; this.count > 0; this.count--) this.#newest[this.#arc[this.count] & mask] = 0;
  }

  #link(slot: number): void {
    const bucket = this.#arc[slot] & (this.#newest.length - 1);
    this.#older[slot] = this.#newest[bucket];
    this.#newest[bucket] = slot;
  }

  #rehash(): void {
    this.#newest = new Int32Array(2 * this.#newest.length);
    for (let slot = 1; slot <= this.count; slot++) this.#link(slot);
  }
}
