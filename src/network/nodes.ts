// What each node of a network stands for: a kind, an account and a token. The kinds are the model's.
import { PathfinderError } from '../core/errors.js';
import { grown } from '../flow/grow.js';
import type { Accounts } from './accounts.js';
import { sharedColumn } from './columns.js';
import { PairMap } from './pair-map.js';
import { type RowIndex, findRow, ownersOf } from './row-index.js';

/** Two node numbers fit in one exact double. This is forty times the v1 network as an edge list. */
const MAX_NODES = 2 ** 26;

/** A kind of which every account has one node, whose token is that account too. */
export const EVERY_ACCOUNT = 'every account';

/** The nodes of one kind: one for every account, or one for each pair of account and token. */
export type NodesOfKind = typeof EVERY_ACCOUNT | RowIndex;

/** Nodes are numbered kind by kind. */
export interface NodeColumns {
  /** By node. */
  readonly kinds: Uint8Array;
  readonly byKind: readonly {
    readonly first: number;
    readonly pairs?: RowIndex & { readonly account: Int32Array };
  }[];
}

export function checkNodeCount(count: number): void {
  if (count > MAX_NODES) {
    throw new PathfinderError(
      'LIMIT_EXCEEDED',
      `the graph needs ${count} nodes, more than the limit of ${MAX_NODES}`,
    );
  }
}

/** One map key for an ordered pair of nodes or accounts. */
export function pairKey(first: number, second: number): number {
  return first * MAX_NODES + second;
}

export function pairOf(key: number): [first: number, second: number] {
  return [Math.floor(key / MAX_NODES), key % MAX_NODES];
}

export function packNodes(accountCount: number, nodesByKind: readonly NodesOfKind[]): NodeColumns {
  let count = 0;
  const byKind = nodesByKind.map((nodes) => {
    const first = count;
    count += nodes === EVERY_ACCOUNT ? accountCount : nodes.key.length;
    checkNodeCount(count);
    if (nodes === EVERY_ACCOUNT) return { first };
    const account = ownersOf(nodes, sharedColumn(Int32Array, nodes.key.length));
    return { first, pairs: { ...nodes, account } };
  });
  const kinds = sharedColumn(Uint8Array, count);
  byKind.forEach(({ first }, kind) => kinds.fill(kind, first));
  return { kinds, byKind };
}

/**
 * By node, numbers in the order of `Nodes.compare`. Nodes of one kind in an account's lists must differ
 * in their tokens alone, and in any other node's lists in their accounts alone.
 */
export interface NodeRanks {
  /** The accounts' own nodes come first. */
  readonly accountCount: number;
  readonly byToken: Int32Array;
  readonly byAccount: Int32Array;
}

export function rankNodes({ kinds, byKind }: NodeColumns, byAddress: Int32Array): NodeRanks {
  const accountCount = byAddress.length;
  const places = new Int32Array(accountCount);
  for (let place = 0; place < accountCount; place++) places[byAddress[place]] = place;
  const [byToken, byAccount] = [0, 1].map(() => sharedColumn(Int32Array, kinds.length));
  const fill = (ranks: Int32Array, kind: number, names?: Int32Array): void => {
    const { first } = byKind[kind];
    for (let at = 0, count = names?.length ?? accountCount; at < count; at++) {
      ranks[first + at] = kind * accountCount + places[names ? names[at] : at];
    }
  };
  byKind.forEach(({ pairs }, kind) => {
    fill(byToken, kind, pairs?.key);
    fill(byAccount, kind, pairs?.account);
  });
  return { accountCount, byToken, byAccount };
}

/** The snapshot's nodes, then those added since. */
export class Nodes {
  /** By node. Adding a node may replace the array. */
  kinds: Uint8Array;
  readonly #accounts: Accounts;
  readonly #byKind: NodeColumns['byKind'];
  readonly #packedCount: number;
  readonly #packedAccounts: number;
  // By added node:
  readonly #addedAccount: number[] = [];
  readonly #addedToken: number[] = [];
  readonly #addedByKind: readonly PairMap[];

  constructor({ kinds, byKind }: NodeColumns, accounts: Accounts) {
    this.kinds = kinds;
    this.#accounts = accounts;
    this.#byKind = byKind;
    this.#packedCount = kinds.length;
    this.#packedAccounts = accounts.count;
    this.#addedByKind = byKind.map(() => new PairMap());
  }

  get count(): number {
    return this.#packedCount + this.#addedAccount.length;
  }

  /** The kinds of which every account has a node. */
  get accountKinds(): number[] {
    return this.#byKind.flatMap(({ pairs }, kind) => (pairs ? [] : [kind]));
  }

  accountOf(node: number): number {
    if (node >= this.#packedCount) return this.#addedAccount[node - this.#packedCount];
    const { first, pairs } = this.#byKind[this.kinds[node]];
    return pairs ? pairs.account[node - first] : node - first;
  }

  tokenOf(node: number): number {
    if (node >= this.#packedCount) return this.#addedToken[node - this.#packedCount];
    const { first, pairs } = this.#byKind[this.kinds[node]];
    return pairs ? pairs.key[node - first] : node - first;
  }

  /** The node, or -1. */
  find(kind: number, account: number, token = account): number {
    const { first, pairs } = this.#byKind[kind];
    const row = pairs ? findRow(pairs, account, token) : account;
    const isPacked = row >= 0 && account < this.#packedAccounts;
    return isPacked ? first + row : this.#addedByKind[kind].get(account, token);
  }

  /** An order that does not depend on the nodes' numbers, and so not on the history of changes. */
  compare(left: number, right: number): number {
    return (
      this.kinds[left] - this.kinds[right] ||
      this.#accounts.compare(this.accountOf(left), this.accountOf(right)) ||
      this.#accounts.compare(this.tokenOf(left), this.tokenOf(right))
    );
  }

  /** A node that `find` does not know, and that `truncate` can take away again. */
  addUnlisted(kind: number, account: number, token: number): number {
    const node = this.count;
    // The snapshot's array has no room to spare, so the first node added makes a private copy.
    this.kinds = grown(this.kinds, node + 1);
    this.kinds[node] = kind;
    this.#addedAccount.push(account);
    this.#addedToken.push(token);
    return node;
  }

  list(node: number): void {
    this.#addedByKind[this.kinds[node]].add(this.accountOf(node), this.tokenOf(node), node);
  }

  truncate(count: number): void {
    this.#addedAccount.length = this.#addedToken.length = count - this.#packedCount;
  }
}
