// The getters of Hub v2 and of its wrappers.
import { minAmount } from '../../core/amount.js';
import type { ChainSource } from '../../models/ledger/saved-ledger.js';
import type { RowKey } from '../../models/ledger/tables.js';
import type { Block } from '../../models/shared/block.js';
import { DAY_ZERO, dayOf, discount, MAX_BALANCE } from '../../models/v2/demurrage.js';
import { amountIn, datedAmount, dayIn, FOR_EVER } from '../../models/v2/ledger-tables.js';
import { V2_TABLES, WRAPPER_TYPE } from '../../models/v2/ledger-tables.js';
import { calldata, numberAt } from '../decoders/abi.js';
import type { MutableTables } from '../ledger/mutable-tables.js';
import { wrongReply } from '../node/faults.js';
import type { GetterCall, Getters } from './getters.js';

const { consenting, wrappers, trusts, balances } = V2_TABLES;

export class V2Getters implements Getters {
  readonly probe: GetterCall;
  readonly #source: ChainSource;

  constructor(source: ChainSource) {
    this.#source = source;
    this.probe = {
      to: source.hubAddress,
      data: calldata('inflationDayZero()'),
      valueIn: (answer) => BigInt(numberAt(answer, 0) === BigInt(DAY_ZERO)),
    };
  }

  callFor(tables: MutableTables, row: RowKey, { timestamp }: Block): GetterCall {
    const { table, first, second } = row;
    const to = this.#source.hubAddress;
    if (table === balances) return this.#balanceCall(tables, row, dayOf(timestamp));
    if (table === trusts) {
      const ours = tables.get(trusts, first, second);
      const valueIn = (answer: string): bigint => {
        const expiry = minAmount(numberAt(answer, 1), FOR_EVER);
        // An expired trust may have been dropped.
        return expiry < timestamp && ours === 0n ? 0n : expiry;
      };
      return { to, data: calldata('trustMarkers(address,address)', first, second), valueIn };
    }
    const data =
      table === consenting
        ? calldata('advancedUsageFlags(address)', first)
        : calldata('isApprovedForAll(address,address)', first, second);
    return { to, data, valueIn: (answer) => numberAt(answer, 0) & 1n };
  }

  #balanceCall(tables: MutableTables, { first, second }: RowKey, today: number): GetterCall {
    const ours = tables.get(balances, first, second);
    const avatar = tables.partnerOf(wrappers, 'first', second);
    if (avatar && tables.get(wrappers, second, avatar) === WRAPPER_TYPE.static) {
      const valueIn = (answer: string): bigint => balanceThat(numberAt(answer, 0));
      const balanceThat = (units: bigint): bigint =>
        units === amountIn(ours) ? ours : datedAmount(checked(units), today);
      return { to: second, data: calldata('balanceOf(address)', first), valueIn };
    }
    const valueIn = (answer: string): bigint =>
      storedBalance(numberAt(answer, 0), numberAt(answer, 1), today, dayIn(ours));
    return avatar
      ? { to: second, data: calldata('balanceOfOnDay(address,uint64)', first, today), valueIn }
      : {
          to: this.#source.hubAddress,
          data: calldata('balanceOfOnDay(address,uint256,uint64)', first, second, today),
          valueIn,
        };
  }
}

/**
 * The Hub gives today's balance and what demurrage has taken, but not since when. That is the day
 * from which the discount comes out as it says. For a speck of a balance, several do.
 */
function storedBalance(balance: bigint, lost: bigint, today: number, likelyDay: number): bigint {
  const amount = checked(balance + lost);
  if (discount(amount, today - likelyDay) === balance) return datedAmount(amount, likelyDay);
  let [earliest, latest] = [0, today];
  while (earliest < latest) {
    const day = (earliest + latest + 1) >> 1;
    if (discount(amount, today - day) > balance) latest = day - 1;
    else earliest = day;
  }
  if (discount(amount, today - latest) === balance) return datedAmount(amount, latest);
  throw wrongReply('a balance that no day explains');
}

function checked(amount: bigint): bigint {
  if (amount > MAX_BALANCE) throw wrongReply('a balance of more than there can be');
  return amount;
}
