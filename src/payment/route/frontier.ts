import { MAX_ARC_COST } from '../step-costs.js';

const BUCKETS = MAX_ARC_COST + 1;

/** The labels that one side of a route search has yet to expand, by cost (Dial's buckets). */
export class Frontier {
  /** The lowest cost of a waiting label. */
  cost = 0;
  /** There are more of them than an arc can cost, so they can go round. */
  readonly #buckets = Array.from({ length: BUCKETS }, (): number[] => []);
  readonly #widest = new Float64Array(BUCKETS);

  get cheapest(): readonly number[] {
    return this.#buckets[this.cost % BUCKETS];
  }

  /** No route through a waiting label is wider than this. */
  get widest(): number {
    let widest = 0;
    for (let i = 0; i < BUCKETS; i++) widest = Math.max(widest, this.#widest[i]);
    return widest;
  }

  clear(): void {
    for (const bucket of this.#buckets) bucket.length = 0;
    this.#widest.fill(0);
    this.cost = 0;
  }

  add(label: number, cost: number, width: number): void {
    const bucket = cost % BUCKETS;
    this.#buckets[bucket].push(label);
    if (width > this.#widest[bucket]) this.#widest[bucket] = width;
  }

  /** Drops the cheapest labels. */
  advance(): void {
    this.#buckets[this.cost % BUCKETS].length = 0;
    this.#widest[this.cost % BUCKETS] = 0;
    if (this.widest === 0) return;
    while (this.cheapest.length === 0) this.cost++;
  }
}
