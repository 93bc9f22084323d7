// Applies a change to a v2 network's overlay, at a cost that follows the rows that it touches.
import type { Network } from '../../network/network.js';
import { ChangeAddresses } from '../shared/change-addresses.js';
import { ACCOUNT, RELAY } from '../shared/node-kinds.js';
import { type Pools, UNLIMITED } from '../shared/pools.js';
import { dayOf } from './demurrage.js';
import type { Hub } from './hub.js';
import { type ChangeColumns, blockAfter, readRows } from './read-rows.js';
import { GROUP, UNREGISTERED, forEachRegistration } from './rows.js';
import { NO_ROUTER, type V2Change } from './schema.js';
import { watchAvatar, watchConsent, watchPair, watchParty } from './stakes.js';

/** Reads the change's rows, and adds the accounts that it brings. Nothing after that can fail. */
export function prepare(
  network: Network,
  hub: Hub,
  change: V2Change,
): { columns: ChangeColumns; accounts: ChangeAddresses } {
  const columns = readRows(change, blockAfter(hub.rows.block, change));
  const accounts = new ChangeAddresses(network, columns.addresses);
  accounts.addAll();
  return { columns, accounts };
}

/** Each part of the change is settled by itself. Returns the change in the number of edges. */
export function applyRows(
  network: Network,
  hub: Hub,
  pools: Pools,
  columns: ChangeColumns,
  { at }: ChangeAddresses,
): number {
  const { rows } = hub;
  let gained = 0;
  const settle = (watch: () => void, change: () => void): void => {
    if (!network.isOutgrown) watch();
    change();
    gained += pools.settle();
  };
  const register = (account: number, type: number, link: number): void => {
    if (rows.isRegisteredAs(account, type, link)) return;
    const watch = (): void => {
      watchAvatar(hub, pools, account);
      // An account is no party while it is some group's router.
      const groupsOf = (router: number): number => rows.groupsByRouter.get(router)?.size ?? 0;
      if (groupsOf(rows.routerOf(account)) === 1) watchParty(hub, pools, rows.routerOf(account));
      if (type === GROUP && link !== NO_ROUTER && groupsOf(link) === 0)
        watchParty(hub, pools, link);
    };
    if (type === GROUP || rows.typeOf(account) === GROUP) {
      const [relay, group] = [
        network.nodes.find(RELAY, account),
        network.nodes.find(ACCOUNT, account),
      ];
      network.setArc(relay, group, type === GROUP ? UNLIMITED : 0);
    }
    settle(watch, () => rows.register(account, type, link));
  };
  const setConsent = (account: number, consents: boolean): void => {
    if (rows.consents(account) === consents) return;
    settle(
      () => watchConsent(hub, pools, account),
      () => rows.setConsent(account, consents),
    );
  };

  const horizon = hub.horizon + columns.block.timestamp - rows.block.timestamp;
  // Every balance falls at midnight, and a new snapshot is the quickest way to lay them all.
  if (dayOf(horizon) !== hub.today) network.outgrow();
  settle(
    () =>
      rows.forEachExpiryBetween(hub.horizon, horizon, (truster, trustee) =>
        watchPair(hub, pools, truster, trustee),
      ),
    () => (rows.block = columns.block),
  );
  for (const index of columns.unregistered) register(at(index), UNREGISTERED, NO_ROUTER);
  for (const index of columns.notConsenting) setConsent(at(index), false);
  forEachRegistration(columns, (index, type, link) =>
    register(at(index), type, link === NO_ROUTER ? link : at(link)),
  );
  for (const index of columns.consenting) setConsent(at(index), true);

  const { trusts, balances, approvals } = columns;
  trusts.expiry.forEach((expiry, row) => {
    const [truster, trustee] = [at(trusts.truster[row]), at(trusts.trustee[row])];
    settle(
      () => watchPair(hub, pools, truster, trustee),
      () => rows.setTrust(truster, trustee, expiry),
    );
  });
  balances.day.forEach((day, row) => {
    const [holder, token, amount] = [
      at(balances.holder[row]),
      at(balances.token[row]),
      balances.amount.get(row),
    ];
    settle(
      () => pools.watch(holder, token),
      () => rows.balances.set(holder, token, amount > 0n ? { amount, day } : undefined),
    );
  });
  approvals.approved.forEach((isApproved, row) =>
    rows.approvals.set(
      at(approvals.router[row]),
      at(approvals.operator[row]),
      isApproved ? true : undefined,
    ),
  );
  return gained;
}
