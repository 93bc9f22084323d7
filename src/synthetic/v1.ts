// A seeded stand-in for Circles v1, of which no full dump is public. At 130,000 safes it has that
// network's published shape: about 1.08M trust rows, 350,000 balances and five hops between accounts.
//
// Accounts lie in a row, cut into communities. Each has a heavy-tailed weight, and seeks links in
// proportion to it, with partners drawn in proportion to theirs (a Chung-Lu model with blocks).
import { ADDRESS_BYTES } from '../core/address.js';
import { WEI_PER_CRC } from '../core/amount.js';
import { PathfinderError } from '../core/errors.js';
import { Random } from '../core/random.js';
import type { BalanceColumns, V1Table, TrustColumns } from '../models/v1/table.js';
import { AmountColumn } from '../network/amount-column.js';

export const MAX_SYNTHETIC_SAFES = 5_000_000;

/** A newcomer signed up, and nobody has trusted them yet. */
const [MEMBER, NEWCOMER, ORGANIZATION, FAKE] = [0, 1, 2, 3];

const FAKE_COMMUNITY_SHARE = 0.25;
const NEWCOMER_SHARE = 0.14;
const ORGANIZATION_SHARE = 0.012;
const MOST_WEIGHT = 2400;
const LINKS_PER_WEIGHT = 0.8;
const MUTUAL_SHARE = 0.62;
/** Of the links that a member seeks, these stay in the community, and these in the region. */
const LOCAL_SHARE = 0.72;
const REGIONAL_SHARE = 0.12;
const REGION_SAFES = 2500;
/** The chance that a truster holds some of a token, less for one that very many accept. */
const HOLDING_SHARE = 0.545;
const TRUSTERS_AT_HALF_SHARE = 10;
const SIGNUP_BONUS_CRC = 50;

interface Community {
  readonly start: number;
  readonly end: number;
  readonly isFake: boolean;
}

interface Population {
  readonly roles: Uint8Array;
  readonly communities: readonly Community[];
  /** Each account, repeated as often as its weight. Its own begin at `firstTicket[account]`. */
  readonly tickets: readonly number[];
  readonly firstTicket: Int32Array;
}

/** The same options give the same table, on every platform. */
export function generateNetwork({ safes, seed }: { safes: number; seed: number }): V1Table {
  if (!Number.isInteger(safes) || safes < 1 || safes > MAX_SYNTHETIC_SAFES) {
    const message = `safes must be a whole number from 1 to ${MAX_SYNTHETIC_SAFES}`;
    throw new PathfinderError('INVALID_ARGUMENT', message);
  }
  if (!Number.isSafeInteger(seed)) {
    throw new PathfinderError('INVALID_ARGUMENT', 'seed must be a whole number');
  }
  const random = new Random(seed);
  const population = drawPopulation(random, safes);
  const { roles } = population;
  const trusts = drawPercents(random, roles, drawLinks(random, population));
  return {
    kind: 'v1',
    addresses: new Uint8Array(safes * ADDRESS_BYTES).map(() => random.between(0, 256)),
    organizations: Int32Array.from(roles.keys()).filter((safe) => roles[safe] === ORGANIZATION),
    trusts,
    balances: drawBalances(random, roles, trusts),
  };
}

function drawPopulation(random: Random, safes: number): Population {
  const roles = new Uint8Array(safes);
  const communities: Community[] = [];
  const tickets: number[] = [];
  const firstTicket = new Int32Array(safes + 1);
  const mostWeight = Math.min(MOST_WEIGHT, Math.ceil(safes / 16));
  for (let start = 0, end; start < safes; start = end) {
    const isFake = start > 0 && random.chance(FAKE_COMMUNITY_SHARE);
    const size = isFake ? random.between(5, 24) : random.heavyTailed(18, 12 + safes / 30);
    end = Math.min(safes, start + Math.floor(size));
    communities.push({ start, end, isFake });
    for (let safe = start; safe < end; safe++) {
      roles[safe] = isFake ? FAKE : safe < start + 3 ? MEMBER : drawRole(random);
      const weight = roles[safe] === NEWCOMER || isFake ? 0 : random.heavyTailed(2.3, mostWeight);
      for (let i = 0; i < weight; i++) tickets.push(safe);
      firstTicket[safe + 1] = tickets.length;
    }
  }
  return { roles, communities, tickets, firstTicket };
}

function drawRole(random: Random): number {
  if (random.chance(ORGANIZATION_SHARE)) return ORGANIZATION;
  return random.chance(NEWCOMER_SHARE) ? NEWCOMER : MEMBER;
}

/** Every trust as `token * safes + truster`, sorted, each once. */
function drawLinks(random: Random, population: Population): Float64Array {
  const { roles, communities, tickets, firstTicket } = population;
  const safes = roles.length;
  const links: number[] = [];
  const trust = (truster: number, token: number): void => {
    if (roles[token] !== ORGANIZATION) links.push(token * safes + truster);
  };
  const connect = (safe: number, partner: number): void => {
    trust(partner, safe);
    if (roles[safe] === ORGANIZATION || random.chance(MUTUAL_SHARE)) trust(safe, partner);
  };
  const someoneIn = (start: number, end: number): number =>
    tickets[random.between(firstTicket[Math.max(0, start)], firstTicket[Math.min(safes, end)])];

  for (const { start, end, isFake } of communities) {
    const drawPartner = (): number => {
      if (isFake) return random.between(start, end);
      const reach = random.fraction();
      if (reach < LOCAL_SHARE) return someoneIn(start, end);
      const radius = reach < LOCAL_SHARE + REGIONAL_SHARE ? REGION_SAFES : safes;
      return someoneIn(start - radius, end + radius);
    };
    for (let safe = start; safe < end; safe++) {
      trust(safe, safe);
      if (roles[safe] === NEWCOMER) continue;
      // It takes three trusts to join Circles.
      const weight = firstTicket[safe + 1] - firstTicket[safe];
      const wanted = isFake ? (end - start) / 3 : Math.max(3, weight * LINKS_PER_WEIGHT);
      for (let i = 0; i < wanted; i++) connect(safe, drawPartner());
    }
    // Fake accounts vouch for each other, and hang on the few real ones that they have fooled.
    for (let i = isFake ? random.between(1, 4) : 0; i > 0; i--) {
      connect(random.between(start, end), someoneIn(0, safes));
    }
  }
  const sorted = new Float64Array(links).sort();
  let count = 0;
  for (const link of sorted) if (count === 0 || link !== sorted[count - 1]) sorted[count++] = link;
  return sorted.subarray(0, count);
}

function drawPercents(random: Random, roles: Uint8Array, links: Float64Array): TrustColumns {
  const token = new Int32Array(links.length);
  const truster = new Int32Array(links.length);
  const percent = new Uint8Array(links.length);
  for (let row = 0; row < links.length; row++) {
    token[row] = Math.floor(links[row] / roles.length);
    truster[row] = links[row] - token[row] * roles.length;
    const isFull = token[row] === truster[row] || roles[truster[row]] === ORGANIZATION;
    // 50% is the wallet's default.
    if (isFull || random.chance(0.1)) percent[row] = 100;
    else percent[row] = random.chance(0.95) ? 50 : 5 * random.between(0, 20);
  }
  return { token, truster, percent };
}

/** Everyone holds their own token, and some hold tokens that they trust. */
function drawBalances(random: Random, roles: Uint8Array, trusts: TrustColumns): BalanceColumns {
  const trusterCount = new Int32Array(roles.length);
  for (const token of trusts.token) trusterCount[token]++;
  const [holders, tokens]: number[][] = [[], []];
  const amount = AmountColumn.empty(3 * roles.length);
  trusts.token.forEach((token, row) => {
    const holder = trusts.truster[row];
    const share = HOLDING_SHARE / (1 + trusterCount[token] / TRUSTERS_AT_HALF_SHARE);
    const isShop = roles[holder] === ORGANIZATION;
    if (holder !== token && !random.chance(isShop ? 2 * share : share)) return;
    holders.push(holder);
    tokens.push(token);
    if (holder !== token) amount.push(drawWei(random, 1, random.heavyTailed(60, 5000)));
    else if (roles[holder] === NEWCOMER) amount.push(BigInt(SIGNUP_BONUS_CRC) * WEI_PER_CRC);
    else amount.push(drawWei(random, SIGNUP_BONUS_CRC, random.heavyTailed(1000, 12_000)));
  });
  return { holder: new Int32Array(holders), token: new Int32Array(tokens), amount };
}

/** Income accrues by the second, so real amounts have digits down to the wei. */
function drawWei(random: Random, leastCrc: number, mostCrc: number): bigint {
  const gwei = random.between(leastCrc * 1e9, mostCrc * 1e9);
  return BigInt(gwei) * 10n ** 9n + BigInt(random.between(0, 1e9));
}
