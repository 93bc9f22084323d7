// What `Hub.stakeOf` gives, for all rows at once and with no bigint. Arcs are numbered as the rows:
// balances, then trusts, then one from each pool to its owner.
import type { ArcTable } from '../../flow/build-adjacency.js';
import { widthOf } from '../../flow/network.js';
import type { AmountColumn } from '../../network/amount-column.js';
import { amountsOf } from '../../network/columns.js';
import { PoolCensus, UNLIMITED } from '../shared/pools.js';
import { Hub, type V1Columns } from './hub.js';

export function layPoolArcs(columns: V1Columns, arcs: ArcTable): PoolCensus {
  const [hub, amounts] = [new Hub(columns), amountsOf(columns.amounts)];
  const accountCount = columns.isOrganization.length;
  const census = new PoolCensus(accountCount);
  for (let account = 0; account < accountCount; account++) {
    layArcsOf(account, hub, columns, amounts, arcs, census);
  }
  return census;
}

function layArcsOf(
  account: number,
  hub: Hub,
  { balances, trusts, percent, isOrganization }: V1Columns,
  amounts: AmountColumn,
  { tail, head, width }: ArcTable,
  census: PoolCensus,
): void {
  const firstPool = isOrganization.length;
  const balancesEnd = balances.first[account + 1];
  let own = 0;
  for (let row = balances.first[account]; row < balancesEnd; row++) {
    const held = amounts.approximate(row);
    if (balances.key[row] === account) own = held;
    tail[row] = account;
    head[row] = firstPool + balances.key[row];
    width[row] = widthOf(held);
    census.addGiver(balances.key[row]);
  }
  const ownerArc = amounts.length + percent.length + account;
  tail[ownerArc] = firstPool + account;
  head[ownerArc] = account;
  width[ownerArc] = UNLIMITED;
  census.addTaker(account, own > 0);

  let heldRow = balances.first[account];
  for (let row = trusts.first[account], end = trusts.first[account + 1]; row < end; row++) {
    const token = trusts.key[row];
    const arc = amounts.length + row;
    while (heldRow < balancesEnd && balances.key[heldRow] < token) heldRow++;
    const isHeld = heldRow < balancesEnd && balances.key[heldRow] === token;
    const held = isHeld ? amounts.approximate(heldRow) : 0;
    tail[arc] = firstPool + token;
    head[arc] = account;
    if (isOrganization[account]) width[arc] = UNLIMITED;
    else width[arc] = hub.limitWidth(account, token, percent[row], own, held);
    if (width[arc] > 0) census.addTaker(token, isHeld);
  }
}
