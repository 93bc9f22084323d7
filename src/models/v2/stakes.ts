// The part of the v2 network that is the same for every request:
//
//   holder ──balance──► pool ──► acceptor
//                       pool ──► relay ──► group ──► pool of the group's token      a mint by router
//
// A consenting holder may not give to just anyone, so it has no arc to a pool. Its arcs, the payer's
// wrappers and the payer's own mints are laid by each request that can use them.
import { ACCOUNT, RELAY } from '../shared/node-kinds.js';
import { NO_STAKE, type Pools, type Stake, UNLIMITED, widthOfAmount } from '../shared/pools.js';
import type { Hub } from './hub.js';
import { GROUP } from './rows.js';

type Watcher = Pick<Pools, 'watch'>;

export function stakeOf(hub: Hub, account: number, token: number): Stake {
  if (!hub.hasToken(token)) return NO_STAKE;
  if (hub.rows.typeOf(account) === GROUP) {
    const gives = account === token && hub.mints(account) ? UNLIMITED : 0;
    return { gives, takes: hub.takesByRouter(account, token) ? UNLIMITED : 0, taker: RELAY };
  }
  if (!hub.isParty(account)) return NO_STAKE;
  return {
    gives: hub.consents(account) ? 0 : widthOfAmount(hub.balanceOf(account, token)),
    takes: hub.trusts(account, token) ? UNLIMITED : 0,
    taker: ACCOUNT,
  };
}

/** Watches every stake that depends on the account's balance of the token or its trust in it. */
export function watchPair(hub: Hub, pools: Watcher, account: number, token: number): void {
  pools.watch(account, token);
  const groups = hub.rows.groupsByRouter.get(account);
  if (!groups) return;
  for (const group of hub.trustersOf(token, (truster) => groups.has(truster)))
    pools.watch(group, token);
}

/** A party's consent bears only on what it gives. A group's or a router's ends its mints. */
export function watchConsent(hub: Hub, pools: Watcher, account: number): void {
  if (hub.isParty(account))
    return hub.tokensOf(account).forEach((token) => pools.watch(account, token));
  for (const minter of [account, ...(hub.rows.groupsByRouter.get(account) ?? [])]) {
    for (const token of hub.trusteesOf(minter)) pools.watch(minter, token);
  }
}

/** Watches every stake that depends on whether the account is a router. */
export function watchParty(hub: Hub, pools: Pools, account: number): void {
  for (const token of [...hub.tokensOf(account), ...hub.trusteesOf(account)])
    watchPair(hub, pools, account, token);
}

/** Watches every stake that depends on what the account is registered as. */
export function watchAvatar(hub: Hub, pools: Pools, account: number): void {
  const { balances, trusts } = hub.rows;
  watchParty(hub, pools, account);
  for (const other of [...balances.ownersOf(account), ...trusts.ownersOf(account)])
    pools.watch(other, account);
}
