import type { TransferStep } from '../types.js';

// Fitted to the compiled Hub under the Prague rules (test/models/v2/hub/gas.slow.test.ts), then rounded up.
// It assumes the worst: senders consent and have demurrage to burn, and receivers hold nothing yet.
/** Includes the call to a payee that is a contract, as a Safe is. */
const GAS_PER_PAYMENT = 75_000;
const GAS_PER_STEP = 23_500;
const GAS_PER_VERTEX = 4_000;
const GAS_PER_CREDITED_BALANCE = 22_500;
const GAS_PER_DEBITED_BALANCE = 10_000;
/** Burning demurrage lowers the token's total supply. */
const GAS_PER_TOKEN = 6_000;
/** Mostly room for a treasury that moves the collateral on to a vault, as the standard one does. */
const GAS_PER_MINT = 50_000;
const GAS_PER_GROUP = 50_000;

/**
 * A gas limit with which a whole transaction that sends these edges to `operateFlowMatrix` succeeds.
 * An edge into one of `groups` is a mint. Each address must have one spelling.
 */
export function estimateGas(edges: readonly TransferStep[], groups: ReadonlySet<string>): number {
  const distinct = (keysOf: (edge: TransferStep) => string | string[]): number =>
    new Set(edges.flatMap(keysOf)).size;
  return (
    GAS_PER_PAYMENT +
    GAS_PER_STEP * edges.length +
    GAS_PER_VERTEX * distinct(({ from, to, tokenOwner }) => [from, to, tokenOwner]) +
    GAS_PER_CREDITED_BALANCE * distinct(({ to, tokenOwner }) => to + tokenOwner) +
    GAS_PER_DEBITED_BALANCE * distinct(({ from, tokenOwner }) => from + tokenOwner) +
    GAS_PER_TOKEN * distinct(({ tokenOwner }) => tokenOwner) +
    GAS_PER_MINT * edges.filter(({ to }) => groups.has(to)).length +
    GAS_PER_GROUP * groups.size
  );
}
