// A token some of whose edges have been set to other capacities than the Hub's rules give.
//
// A holding or a trust limit keeps the Hub's rules until a changed edge is among its largest edges.
// Then it follows the edge-list rule: all its edges share the largest of their capacities.
import { MAX_AMOUNT, maxAmount, minAmount } from '../../core/amount.js';
import { pairKey, pairOf } from '../../network/nodes.js';
import type { EdgeRow } from '../edges/read-rows.js';
import type { Hub } from './hub.js';

/** The changed edges of a token, by `pairKey` of sender and receiver. */
export type Capacities = ReadonlyMap<number, bigint>;

/** All that an `EditedToken` is made from but the Hub, in a fraction of its memory. */
export interface TokenEdits {
  readonly token: number;
  readonly capacities: Capacities;
  readonly isListed: boolean;
}

/** How a change of the Hub's rows bears on one token. */
export interface Bearing {
  /** The accounts whose edges out, and whose edges in, the rows decide. */
  readonly senders: Set<number>;
  readonly receivers: Set<number>;
  /** Whether a row is for this very token. */
  isNamed: boolean;
}

/** It reads the safes as they are, so it must be made anew when their rows for the token change. */
export class EditedToken {
  readonly token: number;
  /** None equals what the Hub's rules give. */
  readonly capacities: Capacities;
  /** By holder, as the Hub's rules have them. */
  readonly balances = new Map<number, bigint>();
  /** By sender and by receiver of a changed edge: the largest of those edges. */
  readonly changedFrom = new Map<number, bigint>();
  readonly changedTo = new Map<number, bigint>();
  protected readonly hub: Hub;
  readonly #hubLimits = new Map<number, bigint>();
  #trusters: number[] | undefined;
  /** The holdings and limits that follow the edge-list rule. */
  readonly #holdings = new Map<number, bigint>();
  readonly #limits = new Map<number, bigint>();

  constructor(
    hub: Hub,
    token: number,
    capacities: Capacities = new Map(),
    holders: readonly number[] = hub.balances.ownersOf(token),
  ) {
    this.hub = hub;
    this.token = token;
    this.capacities = capacities;
    for (const holder of holders) this.balances.set(holder, hub.balanceOf(holder, token));
    for (const [key, capacity] of capacities) {
      const [from, to] = pairOf(key);
      this.changedFrom.set(from, maxAmount(capacity, this.changedFrom.get(from) ?? 0n));
      this.changedTo.set(to, maxAmount(capacity, this.changedTo.get(to) ?? 0n));
    }
    for (const [from, largest] of this.changedFrom) {
      const keepsRules =
        this.balanceOf(from) > largest &&
        this.trusters.some((to) => this.unchangedEdge(from, to) > largest);
      if (!keepsRules) this.#holdings.set(from, largest);
    }
    for (const [to, largest] of this.changedTo) {
      const keepsRules =
        this.hubLimit(to) > largest &&
        holders.some((from) => this.unchangedEdge(from, to) > largest);
      if (!keepsRules) this.#limits.set(to, to === token && largest > 0n ? MAX_AMOUNT : largest);
    }
  }

  get edits(): TokenEdits {
    return { token: this.token, capacities: this.capacities, isListed: false };
  }

  /** The owner, and all who have a trust row for the token. */
  get trusters(): readonly number[] {
    return (this.#trusters ??= [this.token, ...this.hub.trusts.ownersOf(this.token)]);
  }

  balanceOf(holder: number): bigint {
    return this.balances.get(holder) ?? 0n;
  }

  hubLimit(to: number): bigint {
    let limit = this.#hubLimits.get(to);
    if (limit === undefined) this.#hubLimits.set(to, (limit = this.hub.limitOf(to, this.token)));
    return limit;
  }

  hubEdge(from: number, to: number): bigint {
    return from === to ? 0n : minAmount(this.balanceOf(from), this.hubLimit(to));
  }

  /** Zero for an edge that is changed. */
  unchangedEdge(from: number, to: number): bigint {
    return this.capacities.has(pairKey(from, to)) ? 0n : this.hubEdge(from, to);
  }

  edge(from: number, to: number): bigint {
    return this.capacities.get(pairKey(from, to)) ?? this.hubEdge(from, to);
  }

  holding(from: number): bigint {
    return this.#holdings.get(from) ?? this.balanceOf(from);
  }

  limit(to: number): bigint {
    return this.#limits.get(to) ?? this.hubLimit(to);
  }

  limitKeepsRules(to: number): boolean {
    return !this.#limits.has(to);
  }

  /** The holders whose holding has grown past their balance, so that each edge binds by itself. */
  raisedHolders(): number[] {
    return [...this.#holdings.keys()].filter(
      (from) => this.balances.has(from) && this.holding(from) > this.balanceOf(from),
    );
  }

  /** The acceptors that are reached through a trust limit's node, and not straight from the pool. */
  gatedAcceptors(): number[] {
    const others = this.raisedHolders().length > 0 ? this.trusters : [];
    return [...new Set([...this.changedTo.keys(), ...others])];
  }

  isRaisedLimit(to: number): boolean {
    return this.hubLimit(to) > 0n && this.limit(to) > this.hubLimit(to);
  }

  /** Every edge that there is, with those of the pool spelled out. */
  forEachEdge(visit: (from: number, to: number, capacity: bigint) => void): void {
    for (const from of this.balances.keys()) {
      for (const to of this.trusters) {
        const capacity = this.unchangedEdge(from, to);
        if (capacity > 0n) visit(from, to, capacity);
      }
    }
    for (const [key, capacity] of this.capacities)
      if (capacity > 0n) visit(...pairOf(key), capacity);
  }

  /** How many more edges the token has than the Hub's rules give it. */
  edgesGained(): number {
    let gained = 0;
    for (const [key, capacity] of this.capacities) {
      gained += Number(capacity > 0n) - Number(this.hubEdge(...pairOf(key)) > 0n);
    }
    return gained;
  }

  /** An edge that is set to what the Hub's rules give is no longer changed. */
  editsWith(rows: readonly EdgeRow[]): TokenEdits {
    const capacities = new Map(this.capacities);
    for (const { from, to, capacity } of rows) {
      if (from < 0 || to < 0) continue;
      if (capacity === this.hubEdge(from, to)) capacities.delete(pairKey(from, to));
      else capacities.set(pairKey(from, to), capacity);
    }
    return { ...this.edits, capacities };
  }

  /** The Hub's rows are the later word, so each edge that they bear on goes back to the Hub's rules. */
  editsAfterRows({ senders, receivers }: Bearing): TokenEdits {
    const kept = [...this.capacities].filter(([key]) => {
      const [from, to] = pairOf(key);
      return !senders.has(from) && !receivers.has(to);
    });
    return { ...this.edits, capacities: new Map(kept) };
  }
}
