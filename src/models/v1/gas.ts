import type { TransferStep } from '../types.js';

// Fitted to the compiled Hub under the Prague rules (test/models/v1/hub/gas.slow.test.ts), then rounded up.
// Storage is most of the cost, and a slot is dear only the first time that a transaction writes it.
const GAS_PER_PAYMENT = 205_000;
const GAS_PER_STEP = 20_500;
/** The Hub keeps a tally for each account, to check that it ends even. */
const GAS_PER_INTERMEDIARY = 100_000;
/** Assumes the worst: the receiver held none of the token before. */
const GAS_PER_CREDITED_BALANCE = 24_500;
const GAS_PER_TOKEN = 4_600;

/**
 * A gas limit with which a whole transaction that sends these steps to `transferThrough` succeeds.
 * The payer is charged less, because the Hub clears its tallies and earns a refund.
 */
export function estimateGas(steps: readonly TransferStep[]): number {
  if (steps.length === 0) return 0;
  const distinct = (keyOf: (step: TransferStep) => string): number =>
    new Set(steps.map(keyOf)).size;
  const intermediaries = distinct((step) => step.to) - 1;
  return (
    GAS_PER_PAYMENT +
    GAS_PER_STEP * steps.length +
    GAS_PER_INTERMEDIARY * intermediaries +
    GAS_PER_CREDITED_BALANCE * distinct((step) => step.to + step.tokenOwner) +
    GAS_PER_TOKEN * distinct((step) => step.tokenOwner)
  );
}
