// An edge list: what a v1 network looks like from outside, with no balances or percentages.
import { MAX_AMOUNT, maxAmount } from '../../core/amount.js';
import { SINK_SIDE, SOURCE_SIDE, type Side } from '../../flow/network.js';
import type { AmountColumn } from '../../network/amount-column.js';
import { amountsOf, extendedAmounts } from '../../network/columns.js';
import { Network } from '../../network/network.js';
import { RowTable } from '../../network/row-table.js';
import type { AccountView, Item } from '../account.js';
import type { Change } from '../change.js';
import { type Case, type Model, type NoRoute, unsuitedChange } from '../model.js';
import { ACCOUNT, HOLDING, LIMIT } from '../shared/node-kinds.js';
import { widthOfAmount } from '../shared/pools.js';
import { openV1Case } from '../v1/case.js';
import type { Allowances } from '../v1/check.js';
import { NO_EDGE } from './arcs.js';
import type { EdgesSnapshot } from './build.js';
import { edgeRowsOf } from './read-rows.js';
import type { EdgeTable } from './table.js';

export class EdgesModel implements Model, Allowances {
  readonly network: Network;
  edgeCount: number;
  readonly #snapshot: EdgesSnapshot;
  readonly #firstGate: number;
  readonly #capacities: AmountColumn;
  readonly #edges: RowTable<bigint>;
  /** By gate that a change has touched: its largest edge. */
  readonly #largest = new Map<number, bigint>();

  constructor(snapshot: EdgesSnapshot) {
    this.network = new Network(snapshot.network, (tail, head) => this.#capacityBetween(tail, head));
    this.edgeCount = snapshot.edgeCount;
    this.#snapshot = snapshot;
    this.#firstGate = snapshot.network.nodes.byKind[HOLDING].first;
    this.#capacities = amountsOf(snapshot.capacities);
    this.#edges = new RowTable(snapshot.edges, (row) => this.#capacities.get(row));
  }

  holding(from: number, token: number): bigint {
    return this.#gateCapacity(this.network.nodes.find(HOLDING, from, token));
  }

  limit(to: number, token: number): bigint {
    return this.#gateCapacity(this.network.nodes.find(LIMIT, to, token));
  }

  edge(from: number, to: number, token: number): bigint {
    return this.#edgeFrom(this.network.nodes.find(HOLDING, from, token), to);
  }

  apply(change: Change): void {
    if (change.kind !== 'edges') throw unsuitedChange(change, 'edges');
    const { network } = this;
    const { rows, accounts } = edgeRowsOf(network, change.edges);
    accounts.add();
    const gates = new Set<number>();
    for (const { from, to, token, capacity } of rows) {
      const before = Math.min(from, to, token) < 0 ? 0n : this.edge(from, to, token);
      if (capacity === before) continue;
      const [holding, limit] = [network.node(HOLDING, from, token), network.node(LIMIT, to, token)];
      this.#edges.set(holding - this.#firstGate, to, capacity || undefined);
      this.edgeCount += Number(capacity > 0n) - Number(before > 0n);
      network.setArc(holding, limit, widthOfAmount(capacity));
      gates.add(holding).add(limit);
    }
    network.flush();
    for (const gate of gates) if (!network.isOutgrown) this.#resize(gate);
  }

  toTable(): EdgeTable {
    const { accounts, nodes } = this.network;
    const { owner, key, changed } = this.#edges.toRows();
    const edges = {
      from: owner.map((holding) => nodes.accountOf(this.#firstGate + holding)),
      to: key,
      token: owner.map((holding) => nodes.tokenOf(this.#firstGate + holding)),
      capacity: extendedAmounts(
        this.#snapshot.capacities,
        changed.map((capacity) => capacity ?? 0n),
      ),
    };
    return { kind: 'edges', addresses: accounts.toList(), edges };
  }

  describe(account: number): AccountView {
    const { nodes } = this.network;
    const gatesOn = (side: Side): Item[] =>
      Array.from(this.network.neighborsOf(nodes.find(ACCOUNT, account), side), (gate) => ({
        other: nodes.tokenOf(gate),
        amount: this.#gateCapacity(gate),
      }));
    // A few milliseconds at full size. An index by token would cost every load.
    const acceptedBy: Item[] = [];
    for (let node = this.#firstGate; node < nodes.count; node++) {
      if (nodes.kinds[node] !== LIMIT || nodes.tokenOf(node) !== account) continue;
      acceptedBy.push({ other: nodes.accountOf(node), amount: this.#gateCapacity(node) });
    }
    const isTrust = ({ other, amount }: Item): boolean => other !== account && amount > 0n;
    return {
      organization: false,
      holdings: gatesOn(SOURCE_SIDE),
      accepts: gatesOn(SINK_SIDE).filter(isTrust),
      acceptedBy: acceptedBy.filter(isTrust),
    };
  }

  open(payer: number, payee: number): Case | NoRoute {
    return openV1Case(this.network, this, payer, payee, [3]);
  }

  #capacityBetween(tail: number, head: number): bigint {
    const { nodes } = this.network;
    if (nodes.kinds[tail] === HOLDING) return this.#edgeFrom(tail, nodes.accountOf(head));
    return this.#gateCapacity(nodes.kinds[tail] === LIMIT ? tail : head);
  }

  #edgeFrom(holding: number, to: number): bigint {
    return (holding < 0 ? undefined : this.#edges.get(holding - this.#firstGate, to)) ?? 0n;
  }

  /** A gate passes as much as its largest edge. An owner takes back any amount of its token. */
  #gateCapacity(gate: number): bigint {
    if (gate < 0) return 0n;
    let largest = this.#largest.get(gate);
    if (largest === undefined) {
      const edge = this.#snapshot.largestEdge[gate - this.#firstGate];
      largest = edge === NO_EDGE ? 0n : this.#capacities.get(edge);
    }
    const { nodes } = this.network;
    const isOwners = nodes.kinds[gate] === LIMIT && nodes.tokenOf(gate) === nodes.accountOf(gate);
    return isOwners && largest > 0n ? MAX_AMOUNT : largest;
  }

  /** The largest edge is among the widest, which come first. */
  #resize(gate: number): void {
    const { network } = this;
    const isHolding = network.nodes.kinds[gate] === HOLDING;
    const { neighbor, width, begin, end } =
      network.adjacency[isHolding ? SOURCE_SIDE : SINK_SIDE].listOf(gate);
    let largest = 0n;
    for (let at = begin; at < end && width[at] === width[begin]; at++) {
      const [tail, head] = isHolding ? [gate, neighbor[at]] : [neighbor[at], gate];
      largest = maxAmount(largest, this.#capacityBetween(tail, head));
    }
    this.#largest.set(gate, largest);
    const account = network.nodes.find(ACCOUNT, network.nodes.accountOf(gate));
    const [tail, head] = isHolding ? [account, gate] : [gate, account];
    network.setArc(tail, head, widthOfAmount(this.#gateCapacity(gate)));
  }
}
