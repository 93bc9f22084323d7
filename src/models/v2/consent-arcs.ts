// The steps that consenting holders may make:
//
//   consenting holder ──balance──► holding ──► receiver, or the payee's outlet for that token
//
// A holder sends only to those whom it trusts and who consent too, so it cannot use a token's pool.
// That makes up to senders × tokens × receivers arcs, and they are left implicit.
import { type CancellationCheck, unlessAbandoned } from '../../core/cancellation.js';
import { SINK_SIDE, SOURCE_SIDE, type Side } from '../../flow/network.js';
import type { ImplicitArcs } from '../../network/implicit-lists.js';
import type { ListEntry } from '../../network/list-editor.js';
import type { Network } from '../../network/network.js';
import { ACCOUNT, HOLDING } from '../shared/node-kinds.js';
import { widthOfAmount } from '../shared/pools.js';
import type { Hub } from './hub.js';
import type { Terms } from './terms.js';

/** An account from which a chain of consenting trusts leads to the payee, or the payee itself. */
interface Member {
  readonly account: number;
  /** The members that may send to it, in no order. */
  trusters: readonly Member[];
  readonly receivers: Member[];
  /** The trusters in the order of their addresses, each with this member's place among its receivers. */
  readonly senders: { readonly sender: Member; readonly place: number }[];
  /** It has a node for each token that it holds, numbered from `firstHolding`. */
  tokenCount: number;
  firstHolding: number;
  /** Each of those nodes has one arc in, and one to each receiver, numbered from here. */
  firstArc: number;
  /** How many holdings its senders have together. */
  offered: number;
  holdings?: readonly Holding[];
}

interface Holding {
  readonly node: number;
  readonly avatar: number;
  readonly width: number;
  /** The arc into the node. Those out of it follow. */
  readonly arc: number;
}

export interface ConsentContext {
  readonly network: Network;
  readonly hub: Hub;
  readonly terms: Terms;
  /** The payee's outlets by token, if it has any. */
  readonly outlets: ReadonlyMap<number, number>;
}

export class ConsentArcs implements ImplicitArcs {
  readonly nodes: [outgoing: number[], incoming: number[]] = [[], []];
  readonly #context: ConsentContext;
  /** By account. */
  readonly #members = new Map<number, Member>();
  readonly #checkCancelled: CancellationCheck;

  /** Takes time in proportion to the members' trusts and balances. */
  constructor(context: ConsentContext, checkCancelled: CancellationCheck) {
    this.#context = context;
    this.#checkCancelled = checkCancelled;
    this.#findMembers();
    const members = [...this.#members.values()];
    // In the order of addresses, which does not depend on the history of changes.
    members.sort((left, right) => context.network.accounts.compare(left.account, right.account));
    for (const member of members) this.#addReceiver(member);
    for (const member of members) this.#addSender(member);
  }

  estimateAt(node: number, side: Side): number {
    const member = this.#memberAt(node);
    const kind = this.#context.network.nodes.kinds[node];
    if (side === SOURCE_SIDE) return kind === HOLDING ? member.receivers.length : member.tokenCount;
    if (kind === HOLDING) return 1;
    return kind === ACCOUNT ? member.offered : member.senders.length;
  }

  /** None once the request must stop, which the search is about to find out for itself. */
  arcsAt(node: number, side: Side): readonly ListEntry[] {
    return unlessAbandoned(() => this.#workOut(node, side)) ?? [];
  }

  /** Works back from the payee. The payer receives nothing, unless it is the payee too. */
  #findMembers(): void {
    const { hub, terms } = this.#context;
    const maySend = (account: number): boolean => {
      this.#checkCancelled();
      return (
        hub.consents(account) && hub.isParty(account) && (terms.isSwap || account !== terms.payee)
      );
    };
    this.#join(terms.payee);
    for (const member of this.#members.values()) {
      if (member.account === terms.payer && !terms.isSwap) continue;
      member.trusters = hub.trustersOf(member.account, maySend).map((other) => this.#join(other));
    }
  }

  #join(account: number): Member {
    let member = this.#members.get(account);
    if (!member) this.#members.set(account, (member = newMember(account)));
    return member;
  }

  #addReceiver(member: Member): void {
    if (member.trusters.length === 0) return;
    for (const truster of member.trusters) truster.receivers.push(member);
    const { outlets, terms } = this.#context;
    const hasOutlets = member.account === terms.payee && outlets.size > 0;
    for (const node of hasOutlets ? outlets.values() : [this.#nodeOf(member)])
      this.nodes[SINK_SIDE].push(node);
  }

  #addSender(sender: Member): void {
    const { network, hub } = this.#context;
    const { account, receivers } = sender;
    if (receivers.length === 0) return;
    const tokens = hub.tokensOf(account);
    sender.tokenCount = tokens.length;
    sender.firstHolding = network.nodeCount;
    sender.firstArc = network.reserveArcs(tokens.length * (1 + receivers.length));
    this.nodes[SOURCE_SIDE].push(this.#nodeOf(sender));
    for (const token of tokens) {
      this.#checkCancelled();
      const holding = network.addUnlistedNode(HOLDING, account, token);
      for (const nodes of this.nodes) nodes.push(holding);
    }
    receivers.forEach((receiver, place) => {
      receiver.senders.push({ sender, place });
      receiver.offered += tokens.length;
    });
  }

  #workOut(node: number, side: Side): ListEntry[] {
    const member = this.#memberAt(node);
    if (this.#context.network.nodes.kinds[node] !== HOLDING)
      return side === SOURCE_SIDE ? this.#arcsToHoldings(member) : this.#arcsInto(member, node);
    const holding = this.#holdingAt(member, node);
    const { width, arc } = holding;
    if (width === 0) return [];
    if (side === SOURCE_SIDE) return this.#arcsOutOf(member, holding);
    return [{ neighbor: this.#nodeOf(member), arc, width }];
  }

  #arcsToHoldings(sender: Member): ListEntry[] {
    return this.#holdingsOf(sender)
      .map(({ node, arc, width }) => ({ neighbor: node, arc, width }))
      .sort(widestFirst);
  }

  #arcsOutOf({ receivers }: Member, { avatar, arc, width }: Holding): ListEntry[] {
    const arcs: ListEntry[] = [];
    receivers.forEach((receiver, place) => {
      const neighbor = this.#entranceFor(receiver, avatar);
      if (neighbor !== undefined) arcs.push({ neighbor, arc: arc + 1 + place, width });
    });
    return arcs;
  }

  #arcsInto(receiver: Member, entrance: number): ListEntry[] {
    const arcs: ListEntry[] = [];
    for (const { sender, place } of receiver.senders) {
      for (const { node, avatar, arc, width } of this.#holdingsOf(sender)) {
        if (this.#entranceFor(receiver, avatar) === entrance)
          arcs.push({ neighbor: node, arc: arc + 1 + place, width });
      }
    }
    return arcs.sort(widestFirst);
  }

  /** The node at which the member receives the avatar's token, if it does. */
  #entranceFor(receiver: Member, avatar: number): number | undefined {
    const { hub, terms, outlets } = this.#context;
    this.#checkCancelled();
    if (receiver.account === terms.payee) {
      if (outlets.size > 0) return outlets.get(avatar);
      if (!terms.mayReceive(avatar)) return undefined;
    }
    return hub.trusts(receiver.account, avatar) ? this.#nodeOf(receiver) : undefined;
  }

  /** Those that it can spend, in the order of the tokens' addresses. */
  #holdingsOf(sender: Member): readonly Holding[] {
    const { nodes } = this.#context.network;
    return (sender.holdings ??= Array.from({ length: sender.tokenCount }, (_, at) =>
      this.#holdingAt(sender, sender.firstHolding + at),
    )
      .filter(({ width }) => width > 0)
      .sort((left, right) => nodes.compare(left.node, right.node)));
  }

  #holdingAt({ account, receivers, firstHolding, firstArc }: Member, node: number): Holding {
    const { network, hub, terms } = this.#context;
    this.#checkCancelled();
    const token = network.nodes.tokenOf(node);
    const isSpent = account === terms.payer ? terms.maySpend(token) : hub.hasToken(token);
    return {
      node,
      avatar: hub.rows.avatarOf(token),
      width: isSpent ? widthOfAmount(hub.balanceOf(account, token)) : 0,
      arc: firstArc + (node - firstHolding) * (1 + receivers.length),
    };
  }

  #memberAt(node: number): Member {
    return this.#members.get(this.#context.network.nodes.accountOf(node)) as Member;
  }

  #nodeOf({ account }: Member): number {
    return this.#context.network.nodes.find(ACCOUNT, account);
  }
}

function newMember(account: number): Member {
  return {
    account,
    trusters: [],
    receivers: [],
    senders: [],
    tokenCount: 0,
    firstHolding: 0,
    firstArc: 0,
    offered: 0,
  };
}

/** The sort is stable, so arcs of one width stay in the order of their addresses. */
function widestFirst(left: ListEntry, right: ListEntry): number {
  return right.width - left.width;
}
