/** One transfer. The model numbers the parties and tokens, and the searches only compare them. */
export interface Step {
  readonly from: number;
  readonly to: number;
  readonly token: number;
  value: bigint;
}

/** Steps in an order that the Hub accepts, and what they bring to the payee. */
export interface Payment {
  readonly value: bigint;
  readonly steps: readonly Step[];
}

export const NO_PAYMENT: Payment = { value: 0n, steps: [] };

/** `Infinity` where there is no limit. */
export interface Limits {
  readonly maxSteps: number;
  readonly maxHops: number;
}

export interface Goal extends Limits {
  readonly value: bigint;
  readonly prune: boolean;
}

/** Why an answer is not larger. */
export type LimitedBy = 'value' | 'network' | 'max_transfers' | 'max_hops' | 'timeout' | 'cancel';

export const NO_LIMITS: Limits = { maxSteps: Infinity, maxHops: Infinity };

export function hasLimits({ maxSteps, maxHops }: Limits): boolean {
  return maxSteps < Infinity || maxHops < Infinity;
}

/** More value, or the same in fewer steps. */
export function isBetter(payment: Payment, other: Payment): boolean {
  if (payment.value !== other.value) return payment.value > other.value;
  return payment.steps.length < other.steps.length;
}

/** For `sort`: the larger amount first. */
export function largestFirst(left: bigint, right: bigint): number {
  return left > right ? -1 : left < right ? 1 : 0;
}
