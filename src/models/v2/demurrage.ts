// The Hub's demurrage, to the wei. Balances fall once a day, at midnight UTC, by 7% a year.

/** 2020-10-15 00:00 UTC. */
export const DAY_ZERO = 1_602_720_000;
export const SECONDS_PER_DAY = 86_400;

/** The start of 2200. A time in milliseconds lies beyond it, and much later nothing is left of a balance. */
export const MAX_TIMESTAMP = 7_258_118_400;

/** The Hub keeps a balance in 192 bits. */
export const MAX_BALANCE = 2n ** 192n - 1n;

/** What a day leaves of a balance, over 2^64. */
const GAMMA = 18_443_079_296_116_538_654n;
/** Beyond a century of days, factors are worked out each time. */
const MOST_CACHED_DAYS = 36_500;
const factors = new Map<number, bigint>();

export function dayOf(timestamp: number): number {
  return Math.floor((timestamp - DAY_ZERO) / SECONDS_PER_DAY);
}

/** What `days` leave of an amount. Discounting in several goes would round differently. */
export function discount(amount: bigint, days: number): bigint {
  return days > 0 ? (factorFor(days) * amount) >> 64n : amount;
}

/** The fewest units of a static wrapper that yield `amount` on `day`. */
export function unitsWorth(amount: bigint, day: number): bigint {
  const factor = factorFor(day);
  return ((amount << 64n) + factor - 1n) / factor;
}

/** `GAMMA` to the power of `days`, over 2^64. The Hub squares at 127 bits, and so must we. */
function factorFor(days: number): bigint {
  const known = factors.get(days);
  if (known !== undefined) return known;
  let power = 1n << 128n;
  for (let rest = days, base = GAMMA << 63n; rest > 0; rest >>= 1, base = (base * base) >> 127n) {
    if (rest & 1) power = (power * base) >> 127n;
  }
  if (days <= MOST_CACHED_DAYS) factors.set(days, power >> 64n);
  return power >> 64n;
}
