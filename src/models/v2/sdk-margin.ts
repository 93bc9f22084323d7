// The SDKs work out a static wrapper's worth less exactly than the Hub, and come out a little low.
// @circles-sdk/sdk throws on a path that spends more than its own figure. So an answer for them leaves
// a *margin* of a few wei in each of the payer's static wrappers.
import { parseAddress } from '../../core/address.js';
import { addTo } from '../../core/maps.js';
import type { Accounts } from '../../network/accounts.js';
import type { TransferStep } from '../types.js';
import type { Hub } from './hub.js';
import type { Options } from './options.js';
import { STATIC_WRAPPER } from './rows.js';

/** Their error grows with the day, from about 2^-54 of the worth in 2026. This lasts for decades. */
const marginOf = (worth: bigint): bigint => (worth >> 48n) + 1n;

export function lacksMargin(hub: Hub, accounts: Accounts, steps: readonly TransferStep[]): boolean {
  const unwraps = steps.filter(({ unwrapsTo }) => unwrapsTo);
  if (unwraps.length === 0) return false;
  const find = (address: string): number => accounts.find(parseAddress(address, 'address'));
  const spent = new Map<number, bigint>();
  for (const { tokenOwner, value } of unwraps) addTo(spent, find(tokenOwner), value);
  return staticBalancesOf(hub, find(unwraps[0].from)).some(
    ({ token, worth }) => (spent.get(token) ?? 0n) > worth - marginOf(worth),
  );
}

/** Takes the margins off, as simulated balances below zero. */
export function withMargin(hub: Hub, holder: number, options: Options): Options {
  const margins = staticBalancesOf(hub, holder).map(({ token, worth }) => ({
    holder,
    token,
    amount: -marginOf(worth),
  }));
  return { ...options, simulatedBalances: [...options.simulatedBalances, ...margins] };
}

function staticBalancesOf(hub: Hub, holder: number): { token: number; worth: bigint }[] {
  return hub
    .tokensOf(holder)
    .filter((token) => hub.rows.typeOf(token) === STATIC_WRAPPER)
    .map((token) => ({ token, worth: hub.balanceOf(holder, token) }))
    .filter(({ worth }) => worth > 0n);
}
