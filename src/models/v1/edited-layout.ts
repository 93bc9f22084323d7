// The arcs of all edited tokens while a snapshot is built. They are kept as columns, and each token
// is let go once it is added: as objects, they took longer to collect than to lay out.
import type { ArcTable } from '../../flow/build-adjacency.js';
import { grown } from '../../flow/grow.js';
import type { Accounts } from '../../network/accounts.js';
import type { Nodes } from '../../network/nodes.js';
import { type RowIndex, findRow, indexPairs } from '../../network/row-index.js';
import { ACCOUNT } from '../shared/node-kinds.js';
import { widthOfAmount } from '../shared/pools.js';
import { type End, accountOf, forEachArc, kindOf } from './edited-arcs.js';
import type { EditedToken } from './edited-token.js';
import type { Hub, V1Columns } from './hub.js';

export class EditedLayout {
  arcCount = 0;
  /** How many more edges the tokens have than the Hub's rules give them. */
  edgesGained = 0;
  readonly #columns: V1Columns;
  readonly #hub: Hub;
  readonly #accounts: Accounts;
  /** The pools' arcs that the tokens have their own in place of. */
  readonly #droppedArcs: number[] = [];
  // By arc. Tail and head are `End`s.
  #tail = new Int32Array(0);
  #head = new Int32Array(0);
  #token = new Int32Array(0);
  #width = new Float32Array(0);

  constructor(columns: V1Columns, hub: Hub, accounts: Accounts) {
    this.#columns = columns;
    this.#hub = hub;
    this.#accounts = accounts;
  }

  add(edited: EditedToken): void {
    forEachArc(edited, this.#accounts, (tail, head, capacity) =>
      this.#addArc(tail, head, edited.token, widthOfAmount(capacity)),
    );
    this.#dropPoolArcs(edited);
    this.edgesGained += edited.edgesGained();
  }

  /** The nodes of this kind that the arcs meet. */
  indexNodes(kind: number): RowIndex {
    const [owner, key] = [new Int32Array(this.arcCount), new Int32Array(this.arcCount)];
    let count = 0;
    for (let arc = 0; arc < this.arcCount; arc++) {
      const end = kindOf(this.#tail[arc]) === kind ? this.#tail[arc] : this.#head[arc];
      if (kindOf(end) !== kind) continue;
      owner[count] = accountOf(end);
      key[count++] = this.#token[arc];
    }
    const size = count > 0 ? this.#accounts.count : 0;
    return indexPairs({
      owner: owner.subarray(0, count),
      ownerCount: size,
      key: key.subarray(0, count),
      keyCount: size,
    }).index;
  }

  /** Into a table that has the pools' arcs, which end at `firstArc`. */
  layArcs(nodes: Nodes, { tail, head, width }: ArcTable, firstArc: number): void {
    const nodeOf = (end: End, token: number): number =>
      nodes.find(kindOf(end), accountOf(end), kindOf(end) === ACCOUNT ? accountOf(end) : token);
    for (const arc of this.#droppedArcs) width[arc] = 0;
    for (let arc = 0; arc < this.arcCount; arc++) {
      tail[firstArc + arc] = nodeOf(this.#tail[arc], this.#token[arc]);
      head[firstArc + arc] = nodeOf(this.#head[arc], this.#token[arc]);
      width[firstArc + arc] = this.#width[arc];
    }
  }

  #addArc(tail: End, head: End, token: number, width: number): void {
    const arc = this.arcCount++;
    if (arc === this.#width.length) {
      this.#tail = grown(this.#tail, this.arcCount);
      this.#head = grown(this.#head, this.arcCount);
      this.#token = grown(this.#token, this.arcCount);
      this.#width = grown(this.#width, this.arcCount);
    }
    this.#tail[arc] = tail;
    this.#head[arc] = head;
    this.#token[arc] = token;
    this.#width[arc] = width;
  }

  #dropPoolArcs(edited: EditedToken): void {
    const { token } = edited;
    const { balances, trusts } = this.#columns;
    for (const holder of this.#hub.balances.ownersOf(token)) {
      this.#droppedArcs.push(findRow(balances, holder, token));
    }
    for (const acceptor of edited.gatedAcceptors()) {
      const row = acceptor === token ? trusts.key.length + token : findRow(trusts, acceptor, token);
      if (row >= 0) this.#droppedArcs.push(balances.key.length + row);
    }
  }
}
