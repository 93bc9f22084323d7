import { atLeast, grown } from './grow.js';

const FIRST_BUCKETS = 4096;
const LEAST_BUCKETS_PER_ENTRY = 2;
const GROWTH = 4;

/**
 * Numbers keys from 1, in order of adding, and finds a key's latest entry. It is a hash table with
 * chains, as large as one search needs. So it stays in the processor's cache, where an array by arc or
 * by node would be megabytes a thread.
 */
export class KeyIndex {
  /** Entries are 1 to `count`. */
  count = 0;
  /** By the low bits of a key: the latest entry with those bits, or 0. Stale beyond `#mask`. */
  #latest = new Int32Array(FIRST_BUCKETS);
  #mask = FIRST_BUCKETS - 1;
  // By entry:
  #key = new Int32Array(0);
  #older = new Int32Array(0);

  keyOf(entry: number): number {
    return this.#key[entry];
  }

  /** The key's latest entry, or 0. */
  find(key: number): number {
    let entry = this.#latest[key & this.#mask];
    while (entry !== 0 && this.#key[entry] !== key) entry = this.#older[entry];
    return entry;
  }

  /** Gives the key the next entry, whether or not it has one. */
  add(key: number): number {
    if (LEAST_BUCKETS_PER_ENTRY * this.count > this.#mask) this.#rehash(GROWTH * (this.#mask + 1));
    const entry = ++this.count;
    if (entry >= this.#key.length) {
      this.#key = grown(this.#key, entry + 1);
      this.#older = grown(this.#older, entry + 1);
    }
    this.#key[entry] = key;
    this.#link(entry);
    return entry;
  }

  clear(): void {
    this.count = 0;
    this.#rehash(FIRST_BUCKETS);
  }

  #link(entry: number): void {
    const bucket = this.#key[entry] & this.#mask;
    this.#older[entry] = this.#latest[bucket];
    this.#latest[bucket] = entry;
  }

  #rehash(buckets: number): void {
    this.#latest = atLeast(this.#latest, buckets).fill(0, 0, buckets);
    this.#mask = buckets - 1;
    for (let entry = 1; entry <= this.count; entry++) this.#link(entry);
  }
}
