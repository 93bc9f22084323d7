// "Why not more?" in plain sentences, for the command line and the explorer alike.
import { looksMistyped } from '../core/address.js';
import type { NoRouteReason, TransferStep } from '../models/types.js';
import type { Bottleneck, Transfer, TransferRequest } from './types.js';
import { NOTES } from '../models/v2/no-route.js';

/** Writes wei as a number of CRC, without the unit. */
type CrcFormat = (wei: bigint) => string;

type Ends = Pick<TransferRequest, 'from' | 'to' | 'quantized' | 'maxTransfers' | 'maxHops'>;

const NO_ROUTE_SENTENCES: Readonly<Record<NoRouteReason, string>> = {
  same_account: 'The payer and the payee are the same account.',
  payer_unknown: 'The payer is not in this network.',
  payee_unknown: 'The payee is not in this network.',
  payer_holds_nothing: 'The payer holds no tokens that this payment can spend.',
  payer_tokens_not_accepted: 'Nobody can take any of the tokens that the payer can spend.',
  payee_accepts_nothing:
    'The payee cannot take any token that others hold and this payment allows.',
  not_connected:
    'The payer can send and the payee can receive, but no chain of trust connects the two.',
};

const V2_SENTENCES: readonly (readonly [note: string, sentence: string])[] = [
  [NOTES.payerExcluded, 'The payer is excluded from routing.'],
  [NOTES.payeeExcluded, 'The payee is excluded from routing.'],
  [NOTES.payerUnregistered, 'The payer is not a registered avatar.'],
  [NOTES.payeeUnregistered, 'The payee is not a registered avatar.'],
  [NOTES.payerMints, 'The payer is a group or a router, which only takes part in mints.'],
  [NOTES.payeeMints, 'The payee is a group or a router, which only takes part in mints.'],
  [
    NOTES.swapLacksTokens,
    'The payer and the payee are the same account. A swap needs the tokens to receive.',
  ],
  [
    NOTES.payeeLacksConsent,
    'The payer has consented flow switched on, and can pay only those who have it too.',
  ],
];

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

function describeNoRoute(reason: NoRouteReason, debug: string, ends: Ends | undefined): string {
  const isMistyped =
    ends !== undefined &&
    ((reason === 'payer_unknown' && looksMistyped(ends.from)) ||
      (reason === 'payee_unknown' && looksMistyped(ends.to)));
  const sentence =
    V2_SENTENCES.find(([note]) => debug.startsWith(note))?.[1] ?? NO_ROUTE_SENTENCES[reason];
  return sentence + (isMistyped ? ` ${MISTYPED_SENTENCE}` : '');
}

/** Why a final answer that was asked to `explain` itself is not larger. */
export function describeLimit(transfer: Transfer, crc: CrcFormat, ends?: Ends): string {
  if (transfer.noRoute) return describeNoRoute(transfer.noRoute, transfer.debug, ends);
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
