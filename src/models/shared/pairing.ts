// Turns a flow into steps. At a pool the flow says only what each holder gives and each acceptor
// gets; who pays whom is ours to choose, and it matters twice. It sets the number of steps: at most
// holders + acceptors - 1. And an acceptor that gets more than its headroom needs one step so large
// that all its others fit in the headroom.
import { minAmount } from '../../core/amount.js';
import type { CancellationCheck } from '../../core/cancellation.js';
import { append } from '../../core/maps.js';
import { SINK_SIDE, SOURCE_SIDE, type Side } from '../../flow/network.js';
import type { Residual } from '../../flow/residual.js';
import type { Nodes } from '../../network/nodes.js';
import { type Step, largestFirst } from '../../payment/payment.js';
import { HOLDING, isPool } from './node-kinds.js';

/** A step between accounts, and the slot by which it reaches its receiver's node. */
export interface Leg extends Step {
  readonly slot: number;
}

export interface PairingRules {
  /** What all steps of the token into the account but the largest may bring. Left out, anything. */
  readonly headroomOf?: (account: number, token: number) => bigint;
  /** Leaves out the pools with one holder, whose acceptors get one step each. */
  readonly onlyCrowded?: boolean;
  readonly checkCancelled?: CancellationCheck;
}

interface Party {
  readonly slot: number;
  readonly node: number;
  readonly account: number;
  /** Not yet in a step. */
  amount: bigint;
}

type Pay = (holder: Party, acceptor: Party) => void;

export function legsOf(nodes: Nodes, flow: Residual, rules: PairingRules = {}): Leg[] {
  const { kinds } = nodes;
  const legs: Leg[] = [];
  for (let slot = 1; slot <= flow.slotCount; slot++) {
    rules.checkCancelled?.();
    const head = flow.headOf(slot);
    if (isPool(kinds[head])) {
      // Only the first slot into a pool leads on, so that each pool is met once.
      if (flow.firstSlotAt(head, SOURCE_SIDE) !== slot) continue;
      if (!rules.onlyCrowded || hasSeveralHolders(flow, head))
        pairPool(nodes, flow, head, rules, legs);
    } else if (kinds[flow.tailOf(slot)] === HOLDING && flow.carriesFlow(slot)) {
      const tail = flow.tailOf(slot);
      const [from, to] = [nodes.accountOf(tail), nodes.accountOf(head)];
      legs.push({ from, to, token: nodes.tokenOf(tail), value: flow.flowOf(slot), slot });
    }
  }
  return legs;
}

function pairPool(
  nodes: Nodes,
  flow: Residual,
  pool: number,
  { headroomOf }: PairingRules,
  legs: Leg[],
): void {
  const holders = partiesAt(nodes, flow, pool, SOURCE_SIDE);
  const acceptors = partiesAt(nodes, flow, pool, SINK_SIDE);
  const pay: Pay = (holder, acceptor) => {
    const value = minAmount(holder.amount, acceptor.amount);
    holder.amount -= value;
    acceptor.amount -= value;
    if (value === 0n || holder.account === acceptor.account) return;
    const token = nodes.tokenOf(nodes.kinds[holder.node] === HOLDING ? holder.node : pool);
    legs.push({ from: holder.account, to: acceptor.account, token, value, slot: acceptor.slot });
  };
  if (holders.length === 1) {
    for (const acceptor of acceptors) pay(holders[0], acceptor);
    return;
  }
  // What an account would pay itself needs no step, and equal amounts need only one.
  payMatching(holders, acceptors, (party) => party.account, pay);
  payMatching(holders, acceptors, (party) => party.amount, pay);
  const leastLargestStep = ({ account, amount }: Party): bigint =>
    amount - (headroomOf?.(account, nodes.tokenOf(pool)) ?? 0n);
  payLargestFirst(holders, acceptors, leastLargestStep, pay);
}

/** The acceptor that most needs a large step gets the largest holder. */
function payLargestFirst(
  holders: readonly Party[],
  acceptors: readonly Party[],
  needOf: (acceptor: Party) => bigint,
  pay: Pay,
): void {
  const givers = holders
    .filter(({ amount }) => amount > 0n)
    .sort((left, right) => largestFirst(right.amount, left.amount));
  const takers = acceptors
    .filter(({ amount }) => amount > 0n)
    .map((party) => ({ party, need: needOf(party) }))
    .sort((left, right) => largestFirst(left.need, right.need));
  for (const { party } of takers) {
    while (party.amount > 0n) {
      const giver = givers.pop() as Party;
      pay(giver, party);
      if (giver.amount > 0n) insertInOrder(givers, giver);
    }
  }
}

function insertInOrder(ascending: Party[], party: Party): void {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle].amount <= party.amount) low = middle + 1;
    else high = middle;
  }
  ascending.splice(low, 0, party);
}

function hasSeveralHolders(flow: Residual, pool: number): boolean {
  let count = 0;
  let slot = flow.firstSlotAt(pool, SOURCE_SIDE);
  for (; slot !== 0 && count < 2; slot = flow.nextSlot(slot, SOURCE_SIDE)) {
    if (flow.carriesFlow(slot)) count++;
  }
  return count === 2;
}

function partiesAt(nodes: Nodes, flow: Residual, pool: number, side: Side): Party[] {
  const parties: Party[] = [];
  for (let slot = flow.firstSlotAt(pool, side); slot; slot = flow.nextSlot(slot, side)) {
    if (!flow.carriesFlow(slot)) continue;
    const node = flow.endOf(slot, side);
    parties.push({ slot, node, account: nodes.accountOf(node), amount: flow.flowOf(slot) });
  }
  return parties;
}

function payMatching(
  holders: readonly Party[],
  acceptors: readonly Party[],
  keyOf: (party: Party) => number | bigint,
  pay: Pay,
): void {
  const waiting = new Map<number | bigint, Party[]>();
  for (const holder of holders) append(waiting, keyOf(holder), holder);
  for (const acceptor of acceptors) {
    const holder = waiting.get(keyOf(acceptor))?.pop();
    if (holder) pay(holder, acceptor);
  }
}
