// What rules a v2 payment out before any search.
import type { NoRouteCause } from '../types.js';
import type { Hub } from './hub.js';
import type { Terms } from './terms.js';

export function whyRuledOut(hub: Hub, terms: Terms): NoRouteCause | undefined {
  for (const end of ['payer', 'payee'] as const) {
    if (hub.isExcluded(terms[end])) return `${end}_excluded`;
    if (!hub.isAvatar(terms[end])) return `${end}_unregistered`;
    if (!hub.isParty(terms[end])) return `${end}_only_mints`;
  }
  if (terms.isSwap && terms.options.toTokens.length === 0) return 'swap_without_tokens';
  if (hub.consents(terms.payer) && !hub.consents(terms.payee)) return 'payee_without_consent';
  return undefined;
}
