import { parseAddress } from '../../core/address.js';
import { Accounts, packAccounts } from '../../network/accounts.js';
import { EVERY_ACCOUNT, packNodes } from '../../network/nodes.js';
import { NO_ROWS } from '../../network/row-index.js';
import { blankArcs } from '../../network/snapshot.js';
import type { Layout, ModelSnapshot, Settings } from '../model.js';
import type { Block } from '../shared/block.js';
import { ACCOUNT, POOL, RELAY } from '../shared/node-kinds.js';
import { PoolCensus, type PoolSizes, UNLIMITED } from '../shared/pools.js';
import { Hub, type Policy } from './hub.js';
import { GROUP, Rows, type V2Columns, packRows } from './rows.js';
import { stakeOf } from './stakes.js';
import type { V2Table } from './table.js';

export interface V2Snapshot extends ModelSnapshot {
  readonly kind: 'v2';
  readonly block: Block;
  readonly hub: string | undefined;
  readonly settings: Settings;
  readonly rows: V2Columns;
  readonly poolSizes: PoolSizes;
}

export function policyOf(
  { excluded = [], lookAheadSeconds = 0 }: Settings,
  accounts: Accounts,
): Policy {
  const found = excluded.map((address, at) =>
    accounts.find(parseAddress(address, `excluded[${at}]`)),
  );
  return { excluded: new Set(found.filter((account) => account >= 0)), lookAheadSeconds };
}

export function layOutV2(table: V2Table, settings: Settings): Layout<V2Snapshot> {
  const accountColumns = packAccounts(table.addresses);
  const accounts = new Accounts(accountColumns);
  const { count } = accounts;
  const columns = packRows(table, count);
  const hub = new Hub(new Rows(columns, table.block), policyOf(settings, accounts));

  // By kind: every account has itself, a pool and a relay. Holdings and limits are laid by requests alone.
  const nodes = packNodes(count, [
    EVERY_ACCOUNT,
    EVERY_ACCOUNT,
    NO_ROWS,
    NO_ROWS,
    NO_ROWS,
    EVERY_ACCOUNT,
  ]);
  const arcs = blankArcs(columns.balances.key.length + columns.trusts.key.length + 2 * count);
  let arcCount = 0;
  const add = (
    tailKind: number,
    tail: number,
    headKind: number,
    head: number,
    width: number,
  ): void => {
    arcs.tail[arcCount] = nodes.byKind[tailKind].first + tail;
    arcs.head[arcCount] = nodes.byKind[headKind].first + head;
    arcs.width[arcCount++] = width;
  };
  const census = new PoolCensus(count);
  /** By token, the last account whose stake in it was laid, plus one. */
  const laidFor = new Int32Array(count);
  const addStake = (account: number, token: number): void => {
    if (laidFor[token] === account + 1) return;
    laidFor[token] = account + 1;
    const { gives, takes, taker } = stakeOf(hub, account, token);
    if (gives > 0) {
      add(ACCOUNT, account, POOL, token, gives);
      census.addGiver(token);
    }
    if (takes > 0) {
      add(POOL, token, taker, account, takes);
      census.addTaker(token, gives > 0);
    }
  };
  for (let account = 0; account < count; account++) {
    for (const token of hub.tokensOf(account)) addStake(account, token);
    for (const token of hub.trusteesOf(account)) addStake(account, token);
    if (columns.types[account] === GROUP) add(RELAY, account, ACCOUNT, account, UNLIMITED);
  }
  return {
    kind: 'v2',
    network: { accounts: accountColumns, nodes, arcs },
    edgeCount: census.edgeCount,
    block: table.block,
    hub: table.hub,
    settings,
    rows: columns,
    poolSizes: census.sizes,
  };
}
