import { addTo } from '../../core/maps.js';
import type { Accounts } from '../../network/accounts.js';
import { largestFirst } from '../../payment/payment.js';
import type { Hub } from './hub.js';
import { Terms } from './terms.js';

/**
 * A quantized swap that names no tokens to receive aims at all that the payer trusts. No token is both
 * given and received, so those that the payer offers are left out.
 */
export function withSwapTargets(terms: Terms, hub: Hub, accounts: Accounts): Terms {
  const { payer, options } = terms;
  if (!terms.isSwap || !options.quantized || options.toTokens.length > 0) return terms;
  const named = options.fromTokens.map((token) => hub.rows.avatarOf(token));
  const offered = new Set(named.length > 0 ? named : largestHolding(terms, hub, accounts));
  const toTokens = hub
    .trusteesOf(payer)
    .filter((token) => hub.trusts(payer, token) && terms.mayReceive(token) && !offered.has(token));
  return new Terms(hub, payer, payer, { ...options, toTokens });
}

/** The avatar of whose token the payer can spend most, or none. */
function largestHolding(terms: Terms, hub: Hub, accounts: Accounts): number[] {
  const totals = new Map<number, bigint>();
  for (const token of hub.tokensOf(terms.payer)) {
    if (terms.maySpend(token))
      addTo(totals, hub.rows.avatarOf(token), hub.balanceOf(terms.payer, token));
  }
  return [...totals]
    .sort((left, right) => largestFirst(left[1], right[1]) || accounts.compare(left[0], right[0]))
    .slice(0, 1)
    .map(([avatar]) => avatar);
}
