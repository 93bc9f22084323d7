// One request for the v1 Hub. A step may overshoot a ceiling, after which the next step of that token
// into that account reverts. So the largest step comes last, and those before it must fit in the
// *headroom*: the ceiling less what the account holds.
import { MAX_AMOUNT } from '../../core/amount.js';
import type { CancellationCheck } from '../../core/cancellation.js';
import { append } from '../../core/maps.js';
import { SINK_SIDE } from '../../flow/network.js';
import type { Residual } from '../../flow/residual.js';
import type { Network } from '../../network/network.js';
import { pairKey } from '../../network/nodes.js';
import { fitPayment } from '../../payment/fit.js';
import { orderSteps } from '../../payment/order.js';
import { NO_LIMITS, type Payment, type Step, largestFirst } from '../../payment/payment.js';
import type { Overshoot } from '../../payment/problem.js';
import { type Case, type NoRoute, unknownEnd } from '../model.js';
import { ACCOUNT, LIMIT, STEP_COSTS } from '../shared/node-kinds.js';
import { type Leg, legsOf } from '../shared/pairing.js';
import type { TransferStep } from '../types.js';
import { encodeTransferThrough } from './calldata.js';
import { type Allowances, checkPayment } from './check.js';
import { estimateGas } from './gas.js';

export function openV1Case(
  network: Network,
  allowed: Allowances,
  payer: number,
  payee: number,
  arcsPerStep: readonly number[],
): Case | NoRoute {
  if (payer >= 0 && payer === payee) return { noRoute: 'same_account' };
  return unknownEnd(payer, payee) ?? new V1Case(network, allowed, payer, payee, arcsPerStep);
}

class V1Case implements Case {
  readonly network: Network;
  readonly ends: readonly [number, number];
  readonly kinds: Uint8Array;
  readonly costs = STEP_COSTS;
  readonly arcsPerStep: readonly number[];
  readonly #allowed: Allowances;
  readonly #payer: number;
  readonly #payee: number;

  constructor(
    network: Network,
    allowed: Allowances,
    payer: number,
    payee: number,
    arcsPerStep: readonly number[],
  ) {
    this.network = network;
    this.ends = [network.nodes.find(ACCOUNT, payer), network.nodes.find(ACCOUNT, payee)];
    this.kinds = network.nodes.kinds;
    this.arcsPerStep = arcsPerStep;
    this.#allowed = allowed;
    this.#payer = payer;
    this.#payee = payee;
  }

  overshoots(flow: Residual): Overshoot[] {
    if (!this.#allowed.ceiling) return [];
    // Where every step goes through a pool, only a pool with several holders can bring several.
    const rules = { headroomOf: this.#headroomOf, onlyCrowded: this.arcsPerStep.length === 1 };
    return this.#overshootsOf(flow, legsOf(this.network.nodes, flow, rules));
  }

  toPayment(flow: Residual, value: bigint, checkCancelled: CancellationCheck): Payment {
    const legs = legsOf(this.network.nodes, flow, { headroomOf: this.#headroomOf, checkCancelled });
    const isPayable = !this.#allowed.ceiling || this.#overshootsOf(flow, legs).length === 0;
    const payment = { value, steps: orderSteps(legs, checkCancelled) };
    return isPayable ? payment : this.surePart(payment);
  }

  /** The part that overshoots no ceiling at all. */
  surePart(payment: Payment): Payment {
    const rooms = new Map<number, bigint>();
    const allowances = new Map<Step, bigint>();
    for (const step of this.#allowed.ceiling ? payment.steps.toReversed() : []) {
      const key = pairKey(step.to, step.token);
      const room = rooms.get(key) ?? this.#headroomOf(step.to, step.token);
      if (step.value > room) allowances.set(step, room);
      rooms.set(key, step.value > room ? 0n : room - step.value);
    }
    return fitPayment(payment, payment.value, NO_LIMITS, { allowances });
  }

  finish(payment: Payment, checkCancelled: CancellationCheck): TransferStep[] {
    checkPayment(this.#allowed, this.#payer, this.#payee, payment, checkCancelled);
    const { accounts } = this.network;
    return payment.steps.map(({ from, to, token, value }) => {
      checkCancelled();
      const tokenOwner = accounts.format(token);
      return { from: accounts.format(from), to: accounts.format(to), tokenOwner, value };
    });
  }

  encode(steps: readonly TransferStep[]): { calldata: string; gasEstimate: number } {
    return { calldata: encodeTransferThrough(steps), gasEstimate: estimateGas(steps) };
  }

  readonly #headroomOf = (to: number, token: number): bigint => {
    const rule = this.#allowed.ceiling?.(to, token);
    return rule ? rule.ceiling - rule.held : MAX_AMOUNT;
  };

  #overshootsOf(flow: Residual, legs: readonly Leg[]): Overshoot[] {
    const legsByLimit = new Map<number, Leg[]>();
    for (const leg of legs) {
      const head = flow.headOf(leg.slot);
      append(
        legsByLimit,
        this.kinds[head] === LIMIT ? flow.firstSlotAt(head, SINK_SIDE) : leg.slot,
        leg,
      );
    }
    const overshoots: Overshoot[] = [];
    for (const [slot, arriving] of legsByLimit) {
      if (arriving.length === 1) continue;
      const earlier = arriving.sort((a, b) => largestFirst(b.value, a.value)).slice(0, -1);
      const safeFlow = this.#headroomOf(earlier[0].to, earlier[0].token);
      const excess = earlier.reduce((sum, { value }) => sum + value, -safeFlow);
      const feeders = earlier.map((leg) => leg.slot).filter((feeder) => feeder !== slot);
      if (excess > 0n) overshoots.push({ slot, excess, safeFlow, feeders });
    }
    return overshoots;
  }
}
