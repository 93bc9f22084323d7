// A seeded stand-in for Circles v2. At 16,000 avatars it has about the published size of that
// network in 2026: 250,000 trusts, 140,000 balances and 560 groups, with a few very busy avatars.
//
// Humans come first among the addresses, then organizations, groups, wrappers and strangers.
import { ADDRESS_BYTES } from '../../core/address.js';
import { PathfinderError } from '../../core/errors.js';
import { Random } from '../../core/random.js';
import { NO_ROUTER } from '../../models/v2/schema.js';
import type { V2Table } from '../../models/v2/table.js';
import { indexColumn } from '../../network/number-column.js';
import { drawFriendships, type Friendships } from './friends.js';
import { SyntheticRows } from './rows.js';

export const MIN_SYNTHETIC_AVATARS = 20;
export const MAX_SYNTHETIC_AVATARS = 1_000_000;

/** Noon UTC on 1 June 2026. */
const BLOCK = { number: 46_500_000, timestamp: 1_780_315_200 };

const ORGANIZATION_SHARE = 0.08;
const GROUP_SHARE = 0.035;
/** Addresses that are trusted or hold tokens, but have not registered. */
const STRANGER_SHARE = 0.01;
/** Of friendships. The others are trust in one direction. */
const MUTUAL_SHARE = 0.68;
const CONSENT_SHARE = 0.004;
/** Of humans, for the one large group. The others draw from a neighbourhood. */
const LARGE_GROUP_SHARE = 0.33;
const NEIGHBOURHOOD = 600;
/** Of the members of a group with a router, those whom the router serves. */
const ROUTED_SHARE = 0.7;

/** The addresses from `start` up to `end`. */
interface Range {
  readonly start: number;
  readonly end: number;
}

interface Cast {
  readonly humans: Range;
  /** The first is the router, and the second the treasury of the large group. */
  readonly organizations: Range;
  readonly groups: Range;
}

/** The same options give the same table, on every platform. No row repeats. */
export function generateV2Network({ avatars, seed }: { avatars: number; seed: number }): V2Table {
  checkOptions(avatars, seed);
  const random = new Random(seed);
  const cast = castOf(avatars);
  const wrappers = drawWrappers(random, cast);
  const firstStranger = avatars + wrappers.address.length;
  const addressCount = firstStranger + Math.ceil(avatars * STRANGER_SHARE);
  const rows = new SyntheticRows(random, BLOCK.timestamp, wrappers);

  const friendships = drawFriendships(random, cast.humans.end);
  addHumans(random, cast, friendships, rows);
  addOrganizations(random, cast, rows);
  const { groups, approvals } = addGroups(random, cast, rows);
  const consenting = addConsent(random, cast, friendships, rows);
  for (let stranger = firstStranger; stranger < addressCount; stranger++) {
    const host = pick(random, cast.humans);
    rows.trust(host, stranger);
    rows.hold(stranger, host, 1);
  }
  return {
    kind: 'v2',
    addresses: new Uint8Array(addressCount * ADDRESS_BYTES).map(() => random.between(0, 256)),
    block: BLOCK,
    humans: listOf(cast.humans),
    organizations: listOf(cast.organizations),
    consenting,
    groups,
    wrappers,
    approvals,
    ...rows.columns(addressCount),
  };
}

function checkOptions(avatars: number, seed: number): void {
  const [least, most] = [MIN_SYNTHETIC_AVATARS, MAX_SYNTHETIC_AVATARS];
  if (!Number.isInteger(avatars) || avatars < least || avatars > most) {
    const message = `avatars must be a whole number from ${least} to ${most}`;
    throw new PathfinderError('INVALID_ARGUMENT', message);
  }
  if (!Number.isSafeInteger(seed)) {
    throw new PathfinderError('INVALID_ARGUMENT', 'seed must be a whole number');
  }
}

function castOf(avatars: number): Cast {
  const firstGroup = avatars - Math.max(2, Math.round(avatars * GROUP_SHARE));
  const firstOrganization = firstGroup - Math.max(3, Math.round(avatars * ORGANIZATION_SHARE));
  return {
    humans: { start: 0, end: firstOrganization },
    organizations: { start: firstOrganization, end: firstGroup },
    groups: { start: firstGroup, end: avatars },
  };
}

/** The first human and the large group have both kinds, so that the smallest network does. */
function drawWrappers(random: Random, { humans, groups }: Cast): V2Table['wrappers'] {
  const [avatar, isStatic]: number[][] = [[], []];
  for (const [{ start, end }, share] of [
    [humans, 0.1],
    [groups, 0.4],
  ] as const) {
    for (let owner = start; owner < end; owner++) {
      for (const kind of [0, 1]) {
        if (owner !== start && !random.chance(share)) continue;
        avatar.push(owner);
        isStatic.push(kind);
      }
    }
  }
  return {
    address: listOf({ start: groups.end, end: groups.end + avatar.length }),
    avatar: Int32Array.from(avatar),
    isStatic: Uint8Array.from(isStatic),
  };
}

function addHumans(
  random: Random,
  cast: Cast,
  { first, friend }: Friendships,
  rows: SyntheticRows,
): void {
  for (let human = 0; human < cast.humans.end; human++) {
    if (random.chance(0.88)) rows.hold(human, human, 250);
    rows.wrapOwn(human);
    for (let link = first[human]; link < first[human + 1]; link++) {
      // An invitation is the inviter's trust. Later it is mostly the newcomer who asks.
      const [asker, other] = link === first[human] ? [friend[link], human] : [human, friend[link]];
      rows.accept(asker, other);
      if (random.chance(MUTUAL_SHARE)) rows.accept(other, asker);
    }
  }
}

/** Shops and the like, which accept their neighbours' tokens and often the large group's. */
function addOrganizations(random: Random, cast: Cast, rows: SyntheticRows): void {
  for (let shop = cast.organizations.start + 2; shop < cast.organizations.end; shop++) {
    const customers = drawNeighbours(random, cast.humans, random.heavyTailed(3, 3000));
    for (const customer of customers) rows.accept(shop, customer);
    if (random.chance(0.5)) rows.accept(shop, cast.groups.start);
  }
}

function addGroups(
  random: Random,
  cast: Cast,
  rows: SyntheticRows,
): Pick<V2Table, 'groups' | 'approvals'> {
  const { humans, organizations, groups } = cast;
  const [router, treasury] = [organizations.start, organizations.start + 1];
  const routers = indexColumn();
  const served = new Set<number>();
  for (let group = groups.start; group < groups.end; group++) {
    const isLarge = group === groups.start;
    const hasRouter = (group - groups.start) % 4 !== 1;
    routers.push(hasRouter ? router : NO_ROUTER);
    const members = isLarge
      ? listOf(humans).filter((human) => human % 8 === 0 || random.chance(LARGE_GROUP_SHARE - 0.1))
      : drawNeighbours(random, humans, random.heavyTailed(5, 2000));
    members.forEach((member, place) => {
      rows.trust(group, member);
      if (place === 0 || random.chance(0.7)) rows.accept(member, group);
      if (hasRouter && (place < 2 || random.chance(ROUTED_SHARE))) served.add(member);
      if (isLarge && random.chance(0.8)) rows.hold(treasury, member, 40);
    });
  }
  // Whoever pays the treasury in the group's token redeems it for collateral.
  rows.trust(treasury, groups.start);
  for (const member of served) rows.trust(router, member, Infinity);
  const operator = Int32Array.from(served);
  return {
    groups: { address: listOf(groups), router: routers.values },
    approvals: { router: operator.map(() => router), operator },
  };
}

/** Consent is of use only among avatars that all give it, so humans give it with their inviter. */
function addConsent(
  random: Random,
  cast: Cast,
  { first, friend }: Friendships,
  rows: SyntheticRows,
): Int32Array {
  const consenting = new Set<number>();
  const { end } = cast.humans;
  for (let pair = 0; pair < end * CONSENT_SHARE; pair++) {
    const human = random.between(Math.floor(end / 2), end);
    const inviter = friend[first[human]];
    consenting.add(human).add(inviter);
    rows.trust(human, inviter, Infinity);
    rows.trust(inviter, human, Infinity);
  }
  return Int32Array.from(consenting);
}

/** Up to `count` humans who joined at about the same time. */
function drawNeighbours(random: Random, humans: Range, count: number): Int32Array {
  const width = Math.min(humans.end, Math.max(NEIGHBOURHOOD, 2 * count));
  const start = random.between(0, humans.end - width + 1);
  const drawn = Array.from({ length: count }, () => random.between(start, start + width));
  return Int32Array.from(new Set(drawn));
}

function pick(random: Random, { start, end }: Range): number {
  return random.between(start, end);
}

function listOf({ start, end }: Range): Int32Array {
  return new Int32Array(end - start).map((_, place) => start + place);
}
