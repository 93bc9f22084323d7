// The trusts and balances of the synthetic v2 network, with their expiries, amounts and days.
import { WEI_PER_CRC } from '../../core/amount.js';
import type { Random } from '../../core/random.js';
import { dayOf, SECONDS_PER_DAY } from '../../models/v2/demurrage.js';
import type { V2Table } from '../../models/v2/table.js';
import { AmountColumn } from '../../network/amount-column.js';
import { indexColumn, NumberColumn, valuesOf } from '../../network/number-column.js';
import { effectiveRows } from '../../network/row-index.js';

const EXPIRED_SHARE = 0.03;
const EXPIRING_SHARE = 0.04;
const SECONDS_PER_YEAR = 365 * SECONDS_PER_DAY;
/** The chance that an avatar holds some of a token that it accepts. */
const HOLDING_SHARE = 0.55;
/** Of the holdings of a token that has a wrapper. */
const WRAPPED_SHARE = 0.2;
const DUST_SHARE = 0.08;
const MOST_CRC = 100_000;
const MOST_IDLE_DAYS = 550;

export class SyntheticRows {
  readonly #random: Random;
  readonly #now: number;
  readonly #wrappersOf = new Map<number, number[]>();
  readonly #trusts = {
    truster: indexColumn(),
    trustee: indexColumn(),
    expiry: new NumberColumn<Float64Array>(Float64Array),
  };
  readonly #holdings = { holder: indexColumn(), token: indexColumn(), leastCrc: indexColumn() };

  constructor(random: Random, now: number, { address, avatar }: V2Table['wrappers']) {
    this.#random = random;
    this.#now = now;
    avatar.forEach((owner, row) => {
      this.#wrappersOf.set(owner, [...(this.#wrappersOf.get(owner) ?? []), address[row]]);
    });
  }

  trust(truster: number, trustee: number, expiry = this.#drawExpiry()): void {
    this.#trusts.truster.push(truster);
    this.#trusts.trustee.push(trustee);
    this.#trusts.expiry.push(expiry);
  }

  /** A holding of `leastCrc` or more, unless it has been spent down to dust. */
  hold(holder: number, token: number, leastCrc: number): void {
    this.#holdings.holder.push(holder);
    this.#holdings.token.push(token);
    this.#holdings.leastCrc.push(leastCrc);
  }

  /** A trust, and perhaps some of the token that has come in by it. */
  accept(truster: number, trustee: number): void {
    const random = this.#random;
    this.trust(truster, trustee);
    if (!random.chance(HOLDING_SHARE)) return;
    const wrappers = this.#wrappersOf.get(trustee);
    const isWrapped = wrappers && random.chance(WRAPPED_SHARE);
    this.hold(truster, isWrapped ? wrappers[random.between(0, wrappers.length)] : trustee, 12);
  }

  wrapOwn(human: number): void {
    for (const wrapper of this.#wrappersOf.get(human) ?? []) this.hold(human, wrapper, 50);
  }

  columns(addressCount: number): Pick<V2Table, 'trusts' | 'balances'> {
    const { truster, trustee, expiry } = valuesOf(this.#trusts);
    const { holder, token, leastCrc } = valuesOf(this.#holdings);
    const trusts = effectiveRows([truster, trustee], addressCount, () => true);
    const holdings = effectiveRows([holder, token], addressCount, () => true);
    const amount = AmountColumn.empty(holdings.length);
    for (const row of holdings) amount.push(this.#drawAmount(leastCrc[row]));
    return {
      trusts: {
        truster: trusts.map((row) => truster[row]),
        trustee: trusts.map((row) => trustee[row]),
        expiry: new Float64Array(trusts.length).map((_, at) => expiry[trusts[at]]),
      },
      balances: {
        holder: holdings.map((row) => holder[row]),
        token: holdings.map((row) => token[row]),
        amount,
        day: holdings.map(() => this.#drawDay()),
      },
    };
  }

  #drawExpiry(): number {
    const fate = this.#random.fraction();
    if (fate >= EXPIRED_SHARE + EXPIRING_SHARE) return Infinity;
    const seconds = this.#random.between(1, SECONDS_PER_YEAR);
    return this.#now + (fate < EXPIRED_SHARE ? -seconds : seconds);
  }

  #drawAmount(leastCrc: number): bigint {
    const random = this.#random;
    const crc = random.chance(DUST_SHARE) ? 0 : random.heavyTailed(leastCrc, MOST_CRC);
    const fraction =
      BigInt(random.between(0, 1e9)) * 1_000_000_000n + BigInt(random.between(1, 1e9));
    return BigInt(crc) * WEI_PER_CRC + fraction;
  }

  /** Most balances have moved lately, and some have lain for over a year. */
  #drawDay(): number {
    const idleness = this.#random.fraction();
    return dayOf(this.#now) - Math.floor(idleness * idleness * idleness * MOST_IDLE_DAYS);
  }
}
