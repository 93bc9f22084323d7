// The edited tokens of a v1 network: the snapshot's, and this thread's changes to them.
import { AmountColumn } from '../../network/amount-column.js';
import {
  type PackedAmounts,
  amountsOf,
  pick,
  pickAmounts,
  shared,
  sharedColumn,
} from '../../network/columns.js';
import { pairKey, pairOf } from '../../network/nodes.js';
import { groupRows } from '../../network/row-index.js';
import { type Capacities, EditedToken, type TokenEdits } from './edited-token.js';
import type { Hub } from './hub.js';
import { ListedToken } from './listed-token.js';
import type { EdgeEdits } from './table.js';

const [EDITED, LISTED] = [1, 2];

export interface EditColumns {
  /** By token: 0, `EDITED` or `LISTED`. */
  readonly state: Uint8Array;
  readonly tokenCount: number;
  /** Token `t` has the edges from `first[t]` up to `first[t + 1]`. */
  readonly first: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly capacities: PackedAmounts;
}

export function packEdits({ edges, listedTokens }: EdgeEdits, accountCount: number): EditColumns {
  const state = sharedColumn(Uint8Array, accountCount);
  for (const token of edges.token) state[token] = EDITED;
  for (const token of listedTokens) state[token] = LISTED;
  const { first, rows } = groupRows(edges.token, accountCount);
  return {
    state,
    tokenCount: state.reduce((count, value) => count + Math.sign(value), 0),
    first: shared(first),
    from: pick(edges.from, rows),
    to: pick(edges.to, rows),
    capacities: pickAmounts(edges.capacity, rows),
  };
}

/** The token with these edits, on the safes as they are now. */
export function openToken(hub: Hub, { token, capacities, isListed }: TokenEdits): EditedToken {
  return new (isListed ? ListedToken : EditedToken)(hub, token, capacities);
}

export class Edits {
  readonly #columns: EditColumns | undefined;
  readonly #hub: Hub;
  /** Undefined for a token that is back under the Hub's rules. */
  readonly #changed = new Map<number, TokenEdits | undefined>();
  /** The tokens that this thread has met: it pays for no others. */
  readonly #met = new Map<number, EditedToken>();
  #tokenCount: number;

  constructor(columns: EditColumns | undefined, hub: Hub) {
    this.#columns = columns;
    this.#hub = hub;
    this.#tokenCount = columns?.tokenCount ?? 0;
  }

  get isEmpty(): boolean {
    return this.#tokenCount === 0;
  }

  has(token: number): boolean {
    if (this.#changed.has(token)) return this.#changed.get(token) !== undefined;
    return (this.#columns?.state[token] ?? 0) !== 0;
  }

  /** Undefined for a token that is wholly under the Hub's rules. */
  of(token: number): EditedToken | undefined {
    if (this.isEmpty || !this.has(token)) return undefined;
    let edited = this.#met.get(token);
    if (!edited) this.#met.set(token, (edited = this.edgesOf(token)));
    return edited;
  }

  /** The edges of any token, edited or not. Unlike `of`, it keeps nothing, so it suits a pass over many. */
  edgesOf(token: number): EditedToken {
    if (!this.has(token)) return new EditedToken(this.#hub, token);
    return (
      this.#met.get(token) ??
      openToken(this.#hub, {
        token,
        capacities: this.#capacitiesOf(token),
        isListed: this.isListed(token),
      })
    );
  }

  /** Also to be called when the safes' rows for the token have changed. */
  set(edits: TokenEdits): void {
    const { token, capacities, isListed } = edits;
    const isEdited = isListed || capacities.size > 0;
    this.#tokenCount += Number(isEdited) - Number(this.has(token));
    this.#changed.set(token, isEdited ? edits : undefined);
    this.#met.delete(token);
  }

  tokens(accountCount: number): number[] {
    const tokens: number[] = [];
    for (let token = 0; token < accountCount && !this.isEmpty; token++)
      if (this.has(token)) tokens.push(token);
    return tokens;
  }

  toColumns(accountCount: number): EdgeEdits | undefined {
    if (this.isEmpty) return undefined;
    const [from, to, tokens, listed]: number[][] = [[], [], [], []];
    const capacity = AmountColumn.empty();
    for (const token of this.tokens(accountCount)) {
      if (this.isListed(token)) listed.push(token);
      for (const [key, amount] of this.#capacitiesOf(token)) {
        const [sender, receiver] = pairOf(key);
        from.push(sender);
        to.push(receiver);
        tokens.push(token);
        capacity.push(amount);
      }
    }
    const edges = {
      from: new Int32Array(from),
      to: new Int32Array(to),
      token: new Int32Array(tokens),
      capacity,
    };
    return { edges, listedTokens: new Int32Array(listed) };
  }

  isListed(token: number): boolean {
    if (this.#changed.has(token)) return this.#changed.get(token)?.isListed ?? false;
    return this.#columns?.state[token] === LISTED;
  }

  #capacitiesOf(token: number): Capacities {
    const changed = this.#changed.get(token);
    if (changed) return changed.capacities;
    const { first, from, to, capacities: packed } = this.#columns as EditColumns;
    const amounts = amountsOf(packed);
    const capacities = new Map<number, bigint>();
    for (let row = first[token]; row < first[token + 1]; row++) {
      capacities.set(pairKey(from[row], to[row]), amounts.get(row));
    }
    return capacities;
  }
}
