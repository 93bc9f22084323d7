// What `Safes.stakeOf` gives, for all rows at once and with no bigint. Arcs are numbered as the rows:
// balances, then trusts, then one from each pool to its owner.
import type { ArcTable } from '../../flow/build-adjacency.js';
import { widthOf } from '../../flow/network.js';
import type { AmountColumn } from '../../network/amount-column.js';
import { amountsOf } from '../../network/columns.js';
import { secondThreadFor } from '../../network/second-thread.js';
import { PoolCensus, type Tally, UNLIMITED } from '../shared/pools.js';
import { Safes, type SafesColumns } from './safes.js';

/** The accounts from `begin` up to `end`. */
interface Share {
  readonly columns: SafesColumns;
  readonly arcs: ArcTable;
  readonly begin: number;
  readonly end: number;
}

export function layPoolArcs(columns: SafesColumns, arcs: ArcTable): PoolCensus {
  const { first, key } = columns.trusts;
  const [middle, end] = [first.findIndex((row) => 2 * row >= key.length), first.length - 1];
  const beside = secondThreadFor(arcs.width.length);
  const finishRest = beside(layShareOfPoolArcs, { columns, arcs, begin: middle, end });
  const census = new PoolCensus(end);
  census.add(layShareOfPoolArcs({ columns, arcs, begin: 0, end: middle }));
  census.add(finishRest());
  return census;
}

export function layShareOfPoolArcs({ columns, arcs, begin, end }: Share): Tally {
  const [safes, amounts] = [new Safes(columns), amountsOf(columns.amounts)];
  const census = new PoolCensus(columns.isOrganization.length);
  for (let account = begin; account < end; account++) {
    layArcsOf(account, safes, columns, amounts, arcs, census);
  }
  return census;
}

function layArcsOf(
  account: number,
  safes: Safes,
  { balances, trusts, percent, isOrganization }: SafesColumns,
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
    else width[arc] = safes.limitWidth(account, token, percent[row], own, held);
    if (width[arc] > 0) census.addTaker(token, isHeld);
  }
}
