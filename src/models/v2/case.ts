// One request for the v2 Hub.
//
// While a payment is planned, two sorts of party have numbers below zero. The sink has one, since in
// a swap it is not where the payment starts. And each way through a router has one, by token and
// group: the router must pass on the very token that it got, which no account in the middle must.
import type { CancellationCheck } from '../../core/cancellation.js';
import type { Residual } from '../../flow/residual.js';
import type { Network } from '../../network/network.js';
import { pairKey } from '../../network/nodes.js';
import { orderSteps } from '../../payment/order.js';
import type { Payment, Step } from '../../payment/payment.js';
import type { Overshoot } from '../../payment/problem.js';
import type { Case } from '../model.js';
import { RELAY, STEP_COSTS } from '../shared/node-kinds.js';
import { legsOf } from '../shared/pairing.js';
import type { TransferStep } from '../types.js';
import { checkPayment } from './check.js';
import { MAX_BALANCE } from './demurrage.js';
import type { Hub } from './hub.js';
import { layRequest } from './request-arcs.js';
import { GROUP, STATIC_WRAPPER } from './rows.js';
import { QUANTUM, type Terms } from './terms.js';
import { type Unwrappable, encodePayment } from './transactions.js';

const SINK = -1;

export class V2Case implements Case {
  readonly network: Network;
  readonly ends: readonly [number, number];
  readonly kinds: Uint8Array;
  readonly costs = STEP_COSTS;
  readonly arcsPerStep = [2];
  readonly mostValue = MAX_BALANCE;
  readonly quantum: bigint | undefined;
  readonly close: () => void;
  readonly #hub: Hub;
  readonly #terms: Terms;
  readonly #hubAddress: string;
  /** By `pairKey` of group and token. */
  readonly #routerStops = new Map<number, number>();
  readonly #routerAt = new Map<number, number>();
  readonly #wrappers = new Map<string, Unwrappable>();

  /** The network must be marked. `close` must roll it back. */
  constructor(
    network: Network,
    hub: Hub,
    terms: Terms,
    hubAddress: string,
    close: () => void,
    checkCancelled: CancellationCheck,
  ) {
    this.network = network;
    this.ends = layRequest(network, hub, terms, checkCancelled);
    this.kinds = network.nodes.kinds;
    this.quantum = terms.options.quantized ? QUANTUM : undefined;
    this.close = close;
    this.#hub = hub;
    this.#terms = terms;
    this.#hubAddress = hubAddress;
  }

  /** The v2 Hub has no limits that a flow's capacities do not show. */
  overshoots(): Overshoot[] {
    return [];
  }

  surePart(payment: Payment): Payment {
    return payment;
  }

  toPayment(flow: Residual, value: bigint, checkCancelled: CancellationCheck): Payment {
    const { payer, payee } = this.#terms;
    const steps = new MergedSteps();
    for (const { from, to, token, value, slot } of legsOf(this.network.nodes, flow, {
      checkCancelled,
    })) {
      checkCancelled();
      if (this.kinds[flow.headOf(slot)] === RELAY && from !== payer) {
        const stop = this.#routerStop(to, token);
        steps.add({ from, to: stop, token, value });
        steps.add({ from: stop, to, token, value });
      } else {
        steps.add({ from, to: to === payee ? SINK : to, token, value });
      }
    }
    return { value, steps: orderSteps(steps.list, checkCancelled) };
  }

  finish({ value, steps }: Payment, checkCancelled: CancellationCheck): TransferStep[] {
    const accountAt = (stop: number): number =>
      stop === SINK ? this.#terms.payee : (this.#routerAt.get(stop) ?? stop);
    // What one holder sends one router for several groups can go at once, at the first of those steps.
    const merged = new MergedSteps();
    for (const step of steps) {
      checkCancelled();
      merged.add({ ...step, from: accountAt(step.from), to: accountAt(step.to) });
    }
    checkPayment(this.#hub, this.#terms, { value, steps: merged.list });
    return merged.list.map((step) => {
      checkCancelled();
      return this.#present(step);
    });
  }

  encode(steps: readonly TransferStep[]): ReturnType<typeof encodePayment> {
    const { accounts } = this.network;
    return encodePayment({
      hub: this.#hubAddress,
      payer: accounts.format(this.#terms.payer),
      payee: accounts.format(this.#terms.payee),
      steps,
      wrappers: this.#wrappers,
      groups: new Set(steps.filter(({ mint }) => mint === 'collateral').map(({ to }) => to)),
      day: this.#hub.today,
    });
  }

  #routerStop(group: number, token: number): number {
    const stop = this.#routerStops.get(pairKey(group, token)) ?? SINK - 1 - this.#routerStops.size;
    this.#routerStops.set(pairKey(group, token), stop);
    this.#routerAt.set(stop, this.#hub.rows.routerOf(group));
    return stop;
  }

  #present({ from, to, token, value }: Step): TransferStep {
    const { accounts } = this.network;
    const { rows } = this.#hub;
    const tokenOwner = accounts.format(token);
    const unwrapsTo =
      rows.avatarOf(token) === token ? undefined : accounts.format(rows.avatarOf(token));
    if (unwrapsTo) {
      const isStatic = rows.typeOf(token) === STATIC_WRAPPER;
      const units = isStatic
        ? this.#hub.staticUnitsOf(from, token)
        : this.#hub.balanceOf(from, token);
      this.#wrappers.set(tokenOwner, { avatar: unwrapsTo, isStatic, units });
    }
    const mint = this.#partInMint(from, to);
    return {
      from: accounts.format(from),
      to: accounts.format(to),
      tokenOwner,
      value,
      ...(unwrapsTo && { unwrapsTo }),
      ...(mint && { mint }),
    };
  }

  #partInMint(from: number, to: number): TransferStep['mint'] {
    const { rows } = this.#hub;
    if (rows.typeOf(to) === GROUP) return 'collateral';
    if (rows.typeOf(from) === GROUP) return 'minted';
    return rows.groupsByRouter.has(to) ? 'router' : undefined;
  }
}

/** Adds a step to an earlier one with the same parties and token. */
class MergedSteps {
  readonly list: Step[] = [];
  readonly #byKey = new Map<string, Step>();

  add(step: Step): void {
    const key = `${step.from} ${step.to} ${step.token}`;
    const earlier = this.#byKey.get(key);
    if (earlier) return void (earlier.value += step.value);
    this.#byKey.set(key, step);
    this.list.push(step);
  }
}
