import { callEncoder } from '../shared/abi.js';
import type { TransferStep } from '../types.js';

const transferThrough = callEncoder<{
  tokenOwners: string[];
  senders: string[];
  receivers: string[];
  values: bigint[];
}>(
  'transferThrough(address[] tokenOwners, address[] senders, address[] receivers, uint256[] values)',
);

/** The ABI-encoded call of the Hub's `transferThrough`, as `0x` hex. The payer must send it. */
export function encodeTransferThrough(steps: readonly TransferStep[]): string {
  return transferThrough({
    tokenOwners: steps.map((step) => step.tokenOwner),
    senders: steps.map((step) => step.from),
    receivers: steps.map((step) => step.to),
    values: steps.map((step) => step.value),
  });
}
