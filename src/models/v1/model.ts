// Circles v1: safes, with any edges that have been set apart from the Hub's rules.
import { SINK_SIDE, SOURCE_SIDE, type Side } from '../../flow/network.js';
import { Network } from '../../network/network.js';
import type { AccountView, Item } from '../account.js';
import type { Change } from '../change.js';
import { type Case, type Model, type NoRoute, unsuitedChange } from '../model.js';
import type { Block } from '../shared/block.js';
import { ACCOUNT, HOLDING, LIMIT } from '../shared/node-kinds.js';
import type { V1Snapshot } from './build.js';
import { openV1Case } from './case.js';
import type { Allowances } from './check.js';
import { Edits } from './edits.js';
import { Hub } from './hub.js';
import type { Ceiling } from './hub-rules.js';
import type { V1Table } from './table.js';
import { Updater } from './update.js';

export class V1Model implements Model, Allowances {
  readonly network: Network;
  edgeCount: number;
  block: Block | undefined;
  readonly #hub: Hub;
  readonly #edits: Edits;
  readonly #updater: Updater;

  constructor(snapshot: V1Snapshot) {
    this.network = new Network(snapshot.network, (tail, head) => this.#capacityBetween(tail, head));
    this.edgeCount = snapshot.edgeCount;
    this.block = snapshot.block;
    this.#hub = new Hub(snapshot.rows);
    this.#edits = new Edits(snapshot.edits, this.#hub);
    this.#updater = new Updater(this.network, this.#hub, this.#edits, snapshot.poolSizes);
  }

  holding(from: number, token: number): bigint {
    return this.#edits.of(token)?.holding(from) ?? this.#hub.balanceOf(from, token);
  }

  limit(to: number, token: number): bigint {
    return this.#edits.of(token)?.limit(to) ?? this.#hub.limitOf(to, token);
  }

  edge(from: number, to: number, token: number): bigint | undefined {
    return this.#edits.of(token)?.edge(from, to);
  }

  ceiling(to: number, token: number): Ceiling | undefined {
    return this.#keepsRules(to, token) ? this.#hub.ceilingOf(to, token) : undefined;
  }

  apply(change: Change): void {
    if (change.kind === 'v2') throw unsuitedChange(change, 'v1');
    if (change.kind === 'edges') {
      this.edgeCount += this.#updater.setEdges(change);
    } else {
      this.edgeCount += this.#updater.setRows(change);
      this.block = change.block ?? this.block;
    }
  }

  toTable(): V1Table {
    const { accounts } = this.network;
    return {
      kind: 'v1',
      addresses: accounts.toList(),
      ...this.#hub.toColumns(accounts.count),
      edits: this.#edits.toColumns(accounts.count),
      block: this.block,
    };
  }

  describe(account: number): AccountView {
    const { nodes } = this.network;
    const { trusts } = this.#hub;
    const tokensOn = (side: Side): number[] =>
      Array.from(this.network.neighborsOf(nodes.find(ACCOUNT, account), side), (node) =>
        nodes.tokenOf(node),
      );
    const trust = (truster: number, token: number, other: number): Item[] => {
      const amount = this.limit(truster, token);
      const percent = this.#keepsRules(truster, token) ? trusts.get(truster, token) : undefined;
      return truster !== token && (percent || amount > 0n) ? [{ other, amount, percent }] : [];
    };
    const accepted = new Set([...trusts.keysOf(account), ...tokensOn(SINK_SIDE)]);
    const trusters = new Set([
      ...trusts.ownersOf(account),
      ...(this.#edits.of(account)?.changedTo.keys() ?? []),
    ]);
    return {
      organization: this.#hub.isOrganization(account),
      holdings: tokensOn(SOURCE_SIDE).map((other) => ({
        other,
        amount: this.holding(account, other),
      })),
      accepts: [...accepted].flatMap((token) => trust(account, token, token)),
      acceptedBy: [...trusters].flatMap((truster) => trust(truster, account, truster)),
    };
  }

  open(payer: number, payee: number): Case | NoRoute {
    return openV1Case(this.network, this, payer, payee, this.#edits.isEmpty ? [2] : [2, 3]);
  }

  #keepsRules(to: number, token: number): boolean {
    return this.#edits.of(token)?.limitKeepsRules(to) ?? true;
  }

  #capacityBetween(tail: number, head: number): bigint {
    const { nodes } = this.network;
    const tailKind = nodes.kinds[tail];
    if (tailKind === ACCOUNT) return this.holding(nodes.accountOf(tail), nodes.tokenOf(head));
    const token = nodes.tokenOf(tail);
    if (tailKind !== HOLDING) return this.limit(nodes.accountOf(head), token);
    const from = nodes.accountOf(tail);
    const edge =
      nodes.kinds[head] === LIMIT ? this.edge(from, nodes.accountOf(head), token) : undefined;
    return edge ?? this.holding(from, token);
  }
}
