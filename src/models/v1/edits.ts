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
import type { EdgeEdits } from './table.js';
import { EditedToken, type TokenEdits } from './edited-token.js';
import type { Safes } from './safes.js';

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

export class Edits {
  readonly #columns: EditColumns | undefined;
  readonly #safes: Safes;
  /** Undefined for a token that is back under the Hub's rules. */
  readonly #changed = new Map<number, TokenEdits | undefined>();
  /** Worked out when first needed, so that a thread pays only for the tokens that it meets. */
  readonly #tokens = new Map<number, EditedToken>();
  #tokenCount: number;

  constructor(columns: EditColumns | undefined, safes: Safes) {
    this.#columns = columns;
    this.#safes = safes;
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
    let edited = this.#tokens.get(token);
    if (!edited)
      this.#tokens.set(token, (edited = new EditedToken(this.#safes, token, this.#editsOf(token))));
    return edited;
  }

  /** Also to be called when the safes' rows for the token have changed. */
  set(token: number, edits: TokenEdits): void {
    const isEdited = edits.isListed || edits.capacities.size > 0;
    this.#tokenCount += Number(isEdited) - Number(this.has(token));
    this.#changed.set(token, isEdited ? edits : undefined);
    this.#tokens.delete(token);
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
      const { capacities, isListed } = this.#editsOf(token);
      if (isListed) listed.push(token);
      for (const [key, amount] of capacities) {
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

  #editsOf(token: number): TokenEdits {
    const changed = this.#changed.get(token);
    if (changed) return changed;
    const { state, first, from, to, capacities: packed } = this.#columns as EditColumns;
    const amounts = amountsOf(packed);
    const capacities = new Map<number, bigint>();
    for (let row = first[token]; row < first[token + 1]; row++) {
      capacities.set(pairKey(from[row], to[row]), amounts.get(row));
    }
    return { capacities, isListed: state[token] === LISTED };
  }
}
