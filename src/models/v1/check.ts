// Holds an answer against the v1 Hub's rules, from the rows and with none of the search's state.
import { type CancellationCheck, NEVER_CANCELLED } from '../../core/cancellation.js';
import { addTo } from '../../core/maps.js';
import { pairKey } from '../../network/nodes.js';
import type { Payment, Step } from '../../payment/payment.js';
import { checkNetting, failCheck } from '../shared/check.js';
import { type Ceiling, oneStepLimit } from './hub-rules.js';

/** What may flow, before a payment has moved anything. */
export interface Allowances {
  holding(from: number, token: number): bigint;
  /** Undefined where only the holding and the limit bind. */
  edge(from: number, to: number, token: number): bigint | undefined;
  limit(to: number, token: number): bigint;
  /** Where a ceiling sets the limit, which then falls with every step. */
  ceiling?(to: number, token: number): Ceiling | undefined;
}

/** Throws `INTERNAL` unless the payment is payable as it stands. */
export function checkPayment(
  allowed: Allowances,
  payer: number,
  payee: number,
  payment: Payment,
  checkCancelled: CancellationCheck = NEVER_CANCELLED,
): void {
  const senders = new Set([payer]);
  const replay = new Replay(allowed);
  payment.steps.forEach((step, index) => {
    checkCancelled();
    senders.add(step.from);
    if (step.from === payee) failCheck(`step ${index} leaves the payee`);
    if (senders.has(step.to)) failCheck(`step ${index} reaches an account that has already sent`);
    if (!replay.take(step)) failCheck(`step ${index} exceeds a balance or a limit`);
  });
  checkNetting(payment, payer, payee);
}

/** What the steps so far have taken from each holding, carried on each edge and brought to each limit. */
class Replay {
  readonly #allowed: Allowances;
  readonly #spent = new Map<number, bigint>();
  readonly #carried = new Map<string, bigint>();
  readonly #received = new Map<number, bigint>();

  constructor(allowed: Allowances) {
    this.#allowed = allowed;
  }

  take({ from, to, token, value }: Step): boolean {
    const allowed = this.#allowed;
    if (addTo(this.#spent, pairKey(from, token), value) > allowed.holding(from, token))
      return false;
    const edge = allowed.edge(from, to, token);
    if (edge !== undefined && addTo(this.#carried, `${from} ${to} ${token}`, value) > edge)
      return false;
    const received = addTo(this.#received, pairKey(to, token), value);
    const rule = allowed.ceiling?.(to, token);
    if (!rule) return received <= allowed.limit(to, token);
    // The receiver has sent nothing yet, so its ceiling is at least what it began with.
    return value <= oneStepLimit(rule.ceiling, rule.held + received - value, rule.percent);
  }
}
