// "Why not more?" in plain sentences, for the command line and the explorer alike.
import type { NoRouteReason, TransferStep } from '../models/types.js';
import { CAUSES, type CauseWording, isEndMistyped } from './causes.js';
import type { Bottleneck, Transfer, TransferRequest } from './types.js';

/** Writes wei as a number of CRC, without the unit. */
type CrcFormat = (wei: bigint) => string;

type Ends = Pick<TransferRequest, 'from' | 'to' | 'quantized' | 'maxTransfers' | 'maxHops'>;

const MINT_NOTES: Readonly<Record<NonNullable<TransferStep['mint']>, string>> = {
  router: 'to the router, for a mint',
  collateral: 'collateral for a mint',
  minted: 'newly minted',
};

export const MISTYPED_SENTENCE =
  'The address looks mistyped: its mix of capital and small letters fails the checksum.';

export function describeBottleneck(bottleneck: Bottleneck, crc: CrcFormat): string {
  const amount = `${crc(bottleneck.amount)} CRC`;
  if (bottleneck.kind === 'others') {
    if (bottleneck.count === 0) return `The Hub cannot count beyond ${amount}.`;
    return bottleneck.count === 1
      ? `One smaller bottleneck lets ${amount} through.`
      : `${bottleneck.count} smaller bottlenecks let ${amount} through together.`;
  }
  const tokenOf = (account: string): string =>
    account === bottleneck.tokenOwner ? 'their own token' : `${bottleneck.tokenOwner}’s token`;
  switch (bottleneck.kind) {
    case 'holding':
      return `${bottleneck.holder} has only ${amount} of ${tokenOf(bottleneck.holder)} to spend.`;
    case 'trust':
      return `${bottleneck.truster} accepts only ${amount} of ${tokenOf(bottleneck.truster)}.`;
    case 'edge':
      return `${bottleneck.from} can send only ${amount} of ${tokenOf(bottleneck.from)} to ${bottleneck.to}.`;
  }
}

/** A few words on a step's part in an unwrap or a mint. Empty for an ordinary step. */
export function describeStep({ unwrapsTo, mint }: TransferStep): string {
  const notes = [unwrapsTo && `unwrapped to ${unwrapsTo}`, mint && MINT_NOTES[mint]];
  return notes.filter((note) => note).join(', ');
}

function describeNoRoute(reason: NoRouteReason, cause: string = reason, ends?: Ends): string {
  // A newer server may know causes that a page does not.
  const known: Partial<Record<string, CauseWording>> = CAUSES;
  const { sentence } = known[cause] ?? CAUSES[reason];
  return ends && isEndMistyped(reason, ends) ? `${sentence} ${MISTYPED_SENTENCE}` : sentence;
}

/** Why a final answer that was asked to `explain` itself is not larger. */
export function describeLimit(transfer: Transfer, crc: CrcFormat, ends?: Ends): string {
  if (transfer.noRoute) return describeNoRoute(transfer.noRoute, transfer.cause, ends);
  const { networkMaximum, stepsNeeded } = transfer;
  const steps = stepsNeeded === 1 ? '1 step' : `${stepsNeeded} steps`;
  const andSteps = stepsNeeded ? ` A limit of ${steps} would no longer hold it back.` : '';
  const andMaximum = (lead: string): string =>
    networkMaximum === undefined ? '' : ` ${lead} ${crc(networkMaximum)} CRC.`;
  // `networkMaximum` is free of all limits, not only of the one that is blamed.
  const andWithout = (otherLimit: number | undefined): string =>
    ends?.quantized || otherLimit !== undefined
      ? andMaximum('The network could carry up to')
      : andMaximum('Without it, the most is');
  switch (transfer.limitedBy) {
    case 'value':
      return `The whole amount arrives.${andMaximum('The network could carry up to')}`;
    case 'max_transfers':
      return `The step limit holds this payment back.${andWithout(ends?.maxHops)}${andSteps}`;
    case 'max_hops':
      return `The hop limit holds this payment back.${andWithout(ends?.maxTransfers)}`;
    case 'timeout':
      return 'The search ran out of time, so more may be possible.';
    case 'cancel':
      return 'The search was cancelled, so more may be possible.';
    default:
      if (ends?.quantized) {
        return `No more whole quanta of 96 CRC were found.${andMaximum('In any amounts, the most is')}`;
      }
      return 'This is all that the network can carry from the payer to the payee.';
  }
}
