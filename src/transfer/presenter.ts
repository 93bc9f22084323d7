import type { Case } from '../models/model.js';
import { failCheck } from '../models/shared/check.js';
import { GAS_CAP } from '../models/transaction.js';
import type { Goal, Payment } from '../payment/payment.js';
import type { Progress } from '../payment/progress.js';
import type { Transfer } from './types.js';

const GAS_WARNING = `gasEstimate is over the ${GAS_CAP} that one transaction may use: allow fewer steps`;

export interface Presentation {
  readonly opened: Case;
  readonly goal: Goal;
  readonly progress: Progress;
  readonly wantsCalldata: boolean;
  readonly stamp: Pick<Transfer, 'graphBlock'>;
}

/** Makes the searches' payments into answers. Each is held against the model and the request first. */
export class Presenter {
  readonly #presentation: Presentation;
  /** The final answer is often the last early one. */
  #last: { readonly payment: Payment; readonly transfer: Transfer } | undefined;

  constructor(presentation: Presentation) {
    this.#presentation = presentation;
  }

  /** A very large payment is abandoned once the search is cancelled. */
  present(payment: Payment): Transfer {
    if (this.#last?.payment !== payment) this.#last = { payment, transfer: this.#make(payment) };
    return this.#last.transfer;
  }

  #make(payment: Payment): Transfer {
    const { opened, goal, progress, wantsCalldata, stamp } = this.#presentation;
    const steps = opened.finish(payment, progress.cancellationCheckFor(payment.steps.length));
    if (payment.value > goal.value) failCheck('it is more than was asked for');
    if (steps.length > goal.maxSteps) failCheck('it has too many steps');
    // An empty payment gets no calldata: the Hub would revert it.
    const encoded = wantsCalldata && steps.length > 0 ? opened.encode(steps) : undefined;
    return {
      maxFlowValue: payment.value,
      transferSteps: steps,
      debug: steps.length === 1 ? '1 step' : `${steps.length} steps`,
      ...encoded,
      ...(encoded && encoded.gasEstimate > GAS_CAP && { warning: GAS_WARNING }),
      final: false,
      ...stamp,
    };
  }
}
