// All that the searches know of a model: a flow network, what its arcs cost in steps, and how a
// flow becomes a payment.
import type { CancellationCheck } from '../core/cancellation.js';
import type { FlowNetwork } from '../flow/network.js';
import type { Residual } from '../flow/residual.js';
import type { Payment } from './payment.js';
import type { StepCosts } from './step-costs.js';

/** An arc of the whole network. */
export interface Arc {
  readonly arc: number;
  readonly tail: number;
  readonly head: number;
}

/** A slot whose flow is within its capacity, and yet cannot be paid as it stands. */
export interface Overshoot {
  readonly slot: number;
  /** By how much its flow must fall. */
  readonly excess: bigint;
  /** A flow that is payable however it comes about. */
  readonly safeFlow: bigint;
  /** The slots leading into it from which the excess is best taken, in that order. */
  readonly feeders?: readonly number[];
}

/** Lives for one request. */
export interface Problem {
  readonly network: FlowNetwork;
  readonly ends: readonly [source: number, sink: number];
  /** By node, as `costs` numbers them. */
  readonly kinds: Uint8Array;
  readonly costs: StepCosts;
  /** How many arcs a step commonly spans, in ascending order. */
  readonly arcsPerStep: readonly number[];
  /** If given, each arc into the sink must carry a multiple of this amount. */
  readonly quantum?: bigint;
  /** Empty for a flow that is payable. */
  overshoots(flow: Residual): readonly Overshoot[];
  /** The flow as ordered steps. If it has overshoots, only a part of it that is payable. */
  toPayment(flow: Residual, value: bigint, checkCancelled: CancellationCheck): Payment;
  /** A part of the payment that no later repair can take away. */
  surePart(payment: Payment): Payment;
}
