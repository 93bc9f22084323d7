import { MOST_CHAIN_STEPS } from './chains.js';

export const NO_LABEL = -1;
/** More than an arc can cost, so the buckets can go round. */
export const BUCKETS = MOST_CHAIN_STEPS + 1;

/**
 * The labels of a `CandidateRouter`'s search, in buckets by their new steps (Dial's queue). A bucket is
 * an array that may grow while it is read.
 */
export class LabelQueue {
  /** Labels are numbered from 0, in order of adding. */
  count = 0;
  // By label:
  readonly width: Float64Array;
  readonly node: Int32Array;
  readonly hops: Int32Array;
  readonly parent: Int32Array;
  /** The arc that led here, or ~arc if it was against one. */
  readonly link: Int32Array;
  readonly #capacity: number;
  /** At bucket·capacity + place. */
  readonly #waiting: Int32Array;
  readonly #sizes = new Int32Array(BUCKETS);

  constructor(capacity: number) {
    this.#capacity = capacity;
    this.#waiting = new Int32Array(BUCKETS * capacity);
    this.width = new Float64Array(capacity + 1);
    this.node = new Int32Array(capacity);
    this.hops = new Int32Array(capacity);
    this.parent = new Int32Array(capacity);
    this.link = new Int32Array(capacity);
  }

  get isEmpty(): boolean {
    return this.#sizes.every((size) => size === 0);
  }

  clear(): void {
    this.count = 0;
    this.#sizes.fill(0);
  }

  sizeOf(bucket: number): number {
    return this.#sizes[bucket];
  }

  labelAt(bucket: number, place: number): number {
    return this.#waiting[bucket * this.#capacity + place];
  }

  clearBucket(bucket: number): void {
    this.#sizes[bucket] = 0;
  }

  /**
   * The caller sets the label's width: as an argument, each would be an object to collect. When the
   * queue is full, that goes to a spare label, which is in no bucket.
   */
  add(bucket: number, node: number, hops: number, parent: number, link: number): number {
    const label = this.count;
    if (label === this.#capacity) return label;
    this.count++;
    this.node[label] = node;
    this.hops[label] = hops;
    this.parent[label] = parent;
    this.link[label] = link;
    this.#waiting[bucket * this.#capacity + this.#sizes[bucket]++] = label;
    return label;
  }
}
