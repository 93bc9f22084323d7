// A request's answers with no limit on steps or hops. Each is worked out on a cleared draft and handed
// back as a value, so it does not matter what the draft held before, or holds afterwards.
import type { Draft } from './draft.js';
import { TUNING } from './few-steps/tuning.js';
import { fill, fillToMaximum, recover } from './maximum.js';
import { type Goal, NO_LIMITS, type Payment, hasLimits } from './payment.js';
import type { Arc } from './problem.js';
import type { Progress } from './progress.js';

export interface Flow {
  readonly payment: Payment;
  /** Whether some arc had to be held below its capacity. */
  readonly isRepaired: boolean;
}

export interface MaximumFlow extends Flow {
  /** For the search within the goal's limits. None if it has no limits. */
  readonly fullestArcs: readonly Arc[];
}

export class UnlimitedFlows {
  readonly #draft: Draft;
  readonly #goal: Goal;
  readonly #progress: Progress;
  #maximum: MaximumFlow | undefined;

  constructor(draft: Draft, goal: Goal, progress: Progress) {
    this.#draft = draft;
    this.#goal = goal;
    this.#progress = progress;
  }

  /** A flow of the goal's value, or else the maximum. */
  forValue(): Flow {
    const draft = this.#draft;
    const progress = this.#progress;
    const { value } = this.#goal;
    draft.clear();
    const most = fill(draft, value, progress, { reportsProgress: !hasLimits(this.#goal) });
    if (draft.value === value || progress.interruption) return this.#flowOfDraft();
    if (most < value) {
      // The value made no difference, so this is the very flow that `fillToMaximum` starts with.
      recover(draft, most, progress);
      this.#maximum = this.#maximumOfDraft();
    }
    // Otherwise repairs took back part of the value, and a flow that aims higher may go another way.
    const { payment, isRepaired } = this.maximum();
    return { payment: progress.fit(payment, value, NO_LIMITS), isRepaired };
  }

  maximum(): MaximumFlow {
    if (!this.#maximum) {
      fillToMaximum(this.#draft, this.#progress);
      this.#maximum = this.#maximumOfDraft();
    }
    return this.#maximum;
  }

  #flowOfDraft(): Flow {
    const isRepaired = this.#draft.restrictedSlots().length > 0;
    return { payment: this.#draft.toPayment(this.#progress), isRepaired };
  }

  #maximumOfDraft(): MaximumFlow {
    const { mostFlowArcs } = TUNING.ladder;
    const fullestArcs = hasLimits(this.#goal) ? this.#draft.fullestArcs(mostFlowArcs) : [];
    return { ...this.#flowOfDraft(), fullestArcs };
  }
}
