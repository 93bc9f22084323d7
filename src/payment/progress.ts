import {
  type CancellationCheck,
  NEVER_CANCELLED,
  cancellationCheck,
} from '../core/cancellation.js';
import { fitPayment } from './fit.js';
import { type Limits, NO_PAYMENT, type Payment, isBetter } from './payment.js';

export type Interruption = 'timeout' | 'cancel';

export interface ProgressOptions {
  /** On the clock of `performance.now`. */
  readonly deadline: number;
  readonly isCancelled?: () => boolean;
}

/** In steps or arcs. A smaller job takes a few milliseconds at most, and is always finished. */
export const LARGE_JOB = 1000;
/** Past this many early answers, a listener has seen enough of the trend. */
const MAX_REPORTS = 16;
/** Enough to make 50,000 steps out of a flow, and to check them. */
const GRACE_MS = 1000;

/** The best payable answer of a search so far, who hears of it, and whether the search must stop. */
export class Progress {
  best = NO_PAYMENT;
  /** The best answer that is small, or has been reported: one that is quick to present. */
  quickToPresent = NO_PAYMENT;
  interruption: Interruption | undefined;
  listener: ((payment: Payment) => void) | undefined;
  readonly #options: ProgressOptions;
  #reported = NO_PAYMENT;
  #reportCount = 0;

  constructor(options: ProgressOptions) {
    this.#options = options;
  }

  readonly shouldStop = (): boolean => {
    if (this.interruption) return true;
    if (this.#options.isCancelled?.()) this.interruption = 'cancel';
    else if (performance.now() >= this.#options.deadline) this.interruption = 'timeout';
    return this.interruption !== undefined;
  };

  /** After a timeout the caller still waits for the best answer, so that gets a little longer. */
  cancellationCheckFor(size: number): CancellationCheck {
    if (size < LARGE_JOB) return NEVER_CANCELLED;
    return cancellationCheck(() => {
      if (!this.shouldStop()) return false;
      return (
        this.interruption === 'cancel' || performance.now() > this.#options.deadline + GRACE_MS
      );
    });
  }

  /** `fitPayment`, given up when this search must be. */
  fit(payment: Payment, value: bigint, limits: Limits): Payment {
    return fitPayment(payment, value, limits, {
      checkCancelled: this.cancellationCheckFor(payment.steps.length),
    });
  }

  /** For a search whose answers are not this one's. It stops when this one must. */
  aside(): Progress {
    return new Progress({ deadline: Infinity, isCancelled: this.shouldStop });
  }

  offer(payment: Payment): void {
    if (isBetter(payment, this.best)) this.best = payment;
    if (payment.steps.length < LARGE_JOB && isBetter(payment, this.quickToPresent))
      this.quickToPresent = payment;
  }

  /** Whether it is worth making a payment out of a flow of this value, just to report it. */
  wants(value: bigint): boolean {
    return this.#isListening() && 2n * value > 3n * this.#reported.value;
  }

  /** Reports the best answer if it is news. For when more work lies ahead. */
  report(): void {
    if (!this.#isListening() || !isBetter(this.best, this.#reported)) return;
    this.#reported = this.best;
    this.#reportCount++;
    this.listener?.(this.best);
    this.quickToPresent = this.best;
  }

  #isListening(): boolean {
    return this.listener !== undefined && this.#reportCount < MAX_REPORTS;
  }
}
