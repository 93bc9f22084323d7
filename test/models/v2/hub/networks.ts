// Small synthetic v2 networks, in which every rule of the Hub matters often.
import { WEI_PER_CRC } from '../../../../src/core/amount.js';
import type { V2Balance, V2Trust } from '../../../../src/models/v2/schema.js';
import { BASE_ROUTER, startOfDay } from '../../../support/hub-v2/index.js';
import { addressOf, seededRandom } from '../../v1/hub/networks.js';

export type NetworkV2 = ReturnType<typeof randomNetworkV2>;

export function randomNetworkV2(seed: number) {
  const { below, pick } = seededRandom(seed);
  const some = <T>(items: T[], percentage: number) => items.filter(() => below(100) < percentage);
  let taken = 0;
  // Scattered, so that the order of addresses says nothing about their roles.
  const fresh = (count: number) =>
    Array.from({ length: count }, () => addressOf((++taken * 97 + seed) % 251));

  const today = 1900 + below(400);
  const timestamp = startOfDay(today) + pick([0, below(86_400), 86_399]);
  const [humans, shops, [ownRouter, stranger]] = [fresh(10 + below(4)), fresh(2), fresh(2)];
  const routers = [BASE_ROUTER, ownRouter];
  const groups = fresh(4).map((address, index) => ({
    address,
    router: [BASE_ROUTER, BASE_ROUTER, ownRouter].at(index),
  }));
  const groupTokens = groups.map(({ address }) => address);
  const members = [...humans, ...shops];
  const tokens = [...humans, ...groupTokens];
  const consenting = [...humans.slice(0, 4), ...some([...shops, ...groupTokens], 15)];
  const wrappers = [false, true].flatMap((isStatic) =>
    some(tokens, 40).map((avatar) => ({ address: fresh(1)[0], avatar, static: isStatic })),
  );

  const trusts = new Map<string, V2Trust>();
  function trust(truster: string, trustees: string[]) {
    for (const trustee of trustees.filter((other) => other !== truster)) {
      const expiry = below(6) === 0 ? timestamp + pick([-86_400, -1, 0, 1, 1]) : undefined;
      trusts.set(truster + trustee, { truster, trustee, expiry });
    }
  }
  for (const member of members) {
    trust(member, [...some([...humans, stranger], 14), ...some(groupTokens, 45)]);
  }
  for (const avatar of consenting) trust(avatar, some(consenting, 65));
  for (const group of groupTokens) trust(group, some(tokens, 40));
  for (const router of routers) trust(router, some(tokens, 75));

  const balances: V2Balance[] = [];
  function give(holder: string, held: string[]) {
    for (const token of held) {
      const amount = BigInt(below(pick([60, 400]))) * WEI_PER_CRC + BigInt(1 + below(1e9));
      balances.push({ holder, token, amount, day: today - pick([0, 1, 30, 411]) });
    }
  }
  const wrapped = wrappers.map(({ address }) => address);
  for (const holder of [...members, stranger]) {
    const others = tokens.filter((token) => token !== holder);
    give(holder, [...(humans.includes(holder) ? [holder] : []), ...some(others, 14)]);
    give(holder, some(wrapped, 20));
  }
  for (const holder of [...routers, ...groupTokens]) give(holder, some(tokens, 5));

  return {
    block: 1,
    timestamp,
    humans,
    organizations: [...shops, ...routers],
    groups,
    consenting,
    wrappers,
    trusts: [...trusts.values()],
    balances,
    approvals: routers.flatMap((router) =>
      some(members, 75).map((operator) => ({ router, operator })),
    ),
  };
}

export const tokensOf = ({ humans, groups }: NetworkV2) => [
  ...humans,
  ...groups.map(({ address }) => address),
];
