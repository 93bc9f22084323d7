// The arcs between accounts and the pools of tokens: giver → pool → taker. Each pair of a giver and
// another taker is an edge, so the pools stand for far more edges than they have arcs.
import { approximate } from '../../core/amount.js';
import { NEVER_CANCELLED } from '../../core/cancellation.js';
import { widthOf } from '../../flow/network.js';
import { sharedColumn } from '../../network/columns.js';
import type { Network } from '../../network/network.js';
import { pairKey, pairOf } from '../../network/nodes.js';
import { ACCOUNT, POOL } from './node-kinds.js';

export const UNLIMITED = widthOf(Infinity);

export function widthOfAmount(amount: bigint): number {
  return widthOf(approximate(amount));
}

/** One account's part in one token's pool, as widths. */
export interface Stake {
  readonly gives: number;
  readonly takes: number;
  /** The kind of the account's node that takes. */
  readonly taker: number;
}

export const NO_STAKE: Stake = { gives: 0, takes: 0, taker: ACCOUNT };

/** At 2·token, how many give to the token's pool, and after that how many take from it. */
export type PoolSizes = Int32Array;

/** Counts the edges of the pools while a snapshot is built. */
export class PoolCensus {
  readonly sizes: PoolSizes;
  /** How often an account both gives to a pool and takes from it. */
  selfPairs = 0;

  constructor(accountCount: number) {
    this.sizes = sharedColumn(Int32Array, 2 * accountCount);
  }

  get edgeCount(): number {
    let pairs = 0;
    for (let at = 0; at < this.sizes.length; at += 2) pairs += this.sizes[at] * this.sizes[at + 1];
    return pairs - this.selfPairs;
  }

  addGiver(token: number): void {
    this.sizes[2 * token]++;
  }

  addTaker(token: number, isGiverToo: boolean): void {
    this.sizes[2 * token + 1]++;
    if (isGiverToo) this.selfPairs++;
  }
}

/** Keeps the pools' arcs in step with a model's rows: `watch` stakes, change the rows, then `settle`. */
export class Pools {
  readonly #network: Network;
  readonly #sizes: PoolSizes;
  readonly #changedSizes = new Map<number, number>();
  readonly #stakeOf: (account: number, token: number) => Stake;
  readonly #watched = new Map<number, Stake>();

  constructor(
    network: Network,
    sizes: PoolSizes,
    stakeOf: (account: number, token: number) => Stake,
  ) {
    this.#network = network;
    this.#sizes = sizes;
    this.#stakeOf = stakeOf;
  }

  watch(account: number, token: number, before?: Stake): void {
    if (this.#network.isOutgrown) return;
    const key = pairKey(account, token);
    this.#network.countLook();
    if (!this.#watched.has(key)) this.#watched.set(key, before ?? this.#stakeOf(account, token));
  }

  /** Sets the arcs of the watched stakes, and returns the change in the number of edges. */
  settle(checkCancelled = NEVER_CANCELLED): number {
    // What a request lays over the network goes away with it, and is never counted.
    const isCounted = !this.#network.isMarked;
    let edgesGained = 0;
    for (const [key, before] of this.#watched) {
      // The new snapshot lays the arcs and counts the edges.
      if (this.#network.isOutgrown) break;
      checkCancelled();
      const [account, token] = pairOf(key);
      const after = this.#stakeOf(account, token);
      if (after.gives !== before.gives) this.setGiving(account, token, after.gives);
      if (after.taker !== before.taker) this.setTaking(account, token, { ...before, takes: 0 });
      if (after.taker !== before.taker || after.takes !== before.takes)
        this.setTaking(account, token, after);
      if (isCounted) edgesGained += this.#recount(token, before, after);
    }
    this.#watched.clear();
    return edgesGained;
  }

  /** For a request that ended before it could `settle`. */
  forget(): void {
    this.#watched.clear();
  }

  setGiving(account: number, token: number, width: number): void {
    const { nodes } = this.#network;
    this.#network.setArc(nodes.find(ACCOUNT, account), nodes.find(POOL, token), width);
  }

  setTaking(account: number, token: number, { taker, takes }: Stake): void {
    const { nodes } = this.#network;
    this.#network.setArc(nodes.find(POOL, token), nodes.find(taker, account), takes);
  }

  /** How many pairs of giver and taker the token's pool has. */
  pairsIn(token: number): number {
    return this.#sizeAt(2 * token) * this.#sizeAt(2 * token + 1);
  }

  #recount(token: number, before: Stake, after: Stake): number {
    const [gave, took] = [Math.sign(before.gives), Math.sign(before.takes)];
    const [gives, takes] = [Math.sign(after.gives), Math.sign(after.takes)];
    if (gave === gives && took === takes) return 0;
    const pairsBefore = this.pairsIn(token) - gave * took;
    this.#changedSizes.set(2 * token, this.#sizeAt(2 * token) + gives - gave);
    this.#changedSizes.set(2 * token + 1, this.#sizeAt(2 * token + 1) + takes - took);
    return this.pairsIn(token) - gives * takes - pairsBefore;
  }

  #sizeAt(at: number): number {
    return this.#changedSizes.get(at) ?? (at < this.#sizes.length ? this.#sizes[at] : 0);
  }
}
