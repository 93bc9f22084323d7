// Why nothing at all can be paid: each cause, the broader reason that an answer's `noRoute` gives for
// it, a note for its `debug`, and a sentence for people.
import { looksMistyped } from '../core/address.js';
import type { NoRouteCause, NoRouteReason } from '../models/types.js';

export interface CauseWording {
  readonly reason: NoRouteReason;
  readonly note: string;
  readonly sentence: string;
}

export const CAUSES: Readonly<Record<NoRouteCause, CauseWording>> = {
  same_account: {
    reason: 'same_account',
    note: 'from and to are the same account',
    sentence: 'The payer and the payee are the same account.',
  },
  swap_without_tokens: {
    reason: 'same_account',
    note: 'from and to are the same account, and a swap needs the tokens to receive',
    sentence: 'The payer and the payee are the same account. A swap needs the tokens to receive.',
  },
  payer_unknown: {
    reason: 'payer_unknown',
    note: 'from is an unknown account',
    sentence: 'The payer is not in this network.',
  },
  payer_unregistered: {
    reason: 'payer_unknown',
    note: 'from is not a registered avatar',
    sentence: 'The payer is not a registered avatar.',
  },
  payee_unknown: {
    reason: 'payee_unknown',
    note: 'to is an unknown account',
    sentence: 'The payee is not in this network.',
  },
  payee_unregistered: {
    reason: 'payee_unknown',
    note: 'to is not a registered avatar',
    sentence: 'The payee is not a registered avatar.',
  },
  payer_holds_nothing: {
    reason: 'payer_holds_nothing',
    note: 'no route: the payer holds nothing that it may spend',
    sentence: 'The payer holds no tokens that this payment can spend.',
  },
  payer_excluded: {
    reason: 'payer_holds_nothing',
    note: 'from is excluded from routing on this server',
    sentence: 'The payer is excluded from routing.',
  },
  payer_only_mints: {
    reason: 'payer_holds_nothing',
    note: 'from is a group or a router, which only takes part in mints',
    sentence: 'The payer is a group or a router, which only takes part in mints.',
  },
  payer_tokens_not_accepted: {
    reason: 'payer_tokens_not_accepted',
    note: "no route: nobody accepts the payer's tokens",
    sentence: 'Nobody can take any of the tokens that the payer can spend.',
  },
  payee_accepts_nothing: {
    reason: 'payee_accepts_nothing',
    note: 'no route: the payee accepts nothing that anyone else holds',
    sentence: 'The payee cannot take any token that others hold and this payment allows.',
  },
  payee_excluded: {
    reason: 'payee_accepts_nothing',
    note: 'to is excluded from routing on this server',
    sentence: 'The payee is excluded from routing.',
  },
  payee_only_mints: {
    reason: 'payee_accepts_nothing',
    note: 'to is a group or a router, which only takes part in mints',
    sentence: 'The payee is a group or a router, which only takes part in mints.',
  },
  not_connected: {
    reason: 'not_connected',
    note: 'no route: payer and payee are not connected',
    sentence:
      'The payer can send and the payee can receive, but no chain of trust connects the two.',
  },
  payee_without_consent: {
    reason: 'not_connected',
    note: 'no route: the payer has consented flow switched on, and the payee has not',
    sentence: 'The payer has consented flow switched on, and can pay only those who have it too.',
  },
};

/** Whether the reason is an end that the network does not know, whose address fails its checksum. */
export function isEndMistyped(
  reason: NoRouteReason,
  { from, to }: { readonly from: string; readonly to: string },
): boolean {
  if (reason === 'payer_unknown') return looksMistyped(from);
  return reason === 'payee_unknown' && looksMistyped(to);
}
