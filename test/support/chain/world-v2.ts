import { GNOSIS } from '../../../src/chain/options.js';
import type { Random } from '../../../src/core/random.js';
import { dayOf, discount } from '../../../src/models/v2/demurrage.js';
import type { Evm } from '../evm.js';
import { BASE_ROUTER, deployHubV2, type HubV2 } from '../hub-v2/index.js';
import { linesOfV2 } from './rows.js';
import { accountsOf, CRC, partOf, pick, shownBy, type World } from './world.js';

const LOOK_AHEAD_SECONDS = 120;

export async function startV2World(evm: Evm): Promise<World & { hub: HubV2 }> {
  const accounts = accountsOf(14);
  const [people, groups] = [accounts.slice(0, 10), accounts.slice(10, 13)];
  const founders = people.slice(0, 4);
  const hub = await deployHubV2(evm);
  await hub.setUp({
    humans: founders,
    groups: [{ address: groups[0], router: BASE_ROUTER }],
    wrappers: [false, true].map((isStatic, at) => {
      return { address: `0x${`e${at}`.repeat(20)}`, avatar: founders[at], static: isStatic };
    }),
    trusts: founders.flatMap((trustee) =>
      [groups[0], BASE_ROUTER, founders.at(founders.indexOf(trustee) - 1)!].map((truster) => ({
        truster,
        trustee,
      })),
    ),
    balances: founders.map((holder) => ({ holder, token: holder, amount: 100n * CRC })),
  });
  /** A reorg may have taken some of them away. */
  const wrappers = [0, 1].map((at) => {
    return { address: `0x${`e${at}`.repeat(20)}`, avatar: founders[at], isStatic: at === 1 };
  });

  /** The token's owner, unless the one who is drawn has some. */
  async function holding(random: Random, token: string, owner = token) {
    const other = pick(random, accounts);
    const holder = (await hub.balanceOf(other, token)) ? other : owner;
    return { holder, amount: partOf(random, await hub.balanceOf(holder, token)) };
  }

  async function trust(random: Random) {
    const { timestamp } = await evm.head();
    const expiry = pick(random, [undefined, undefined, undefined, 0, timestamp + 200_000]);
    return hub.calls.trust(pick(random, [...people, ...groups]), pick(random, accounts), expiry);
  }

  async function wealthOf(account: string) {
    const balances = await hub.balancesOf(account, [...people, ...groups]);
    return balances.reduce((sum, one) => sum + one);
  }

  return {
    ...{ evm, hub, accounts, source: GNOSIS.v2.source },
    actions: {
      'sign-up': (random) =>
        (random.chance(0.8) ? hub.registerHuman : hub.registerOrganization)(pick(random, people)),
      group: (random) =>
        hub.registerGroup({
          address: pick(random, groups),
          router: pick(random, [BASE_ROUTER, undefined]),
        }),
      trust: async (random) => evm.send(await trust(random)),
      async 'trusts in one block'(random) {
        const truster = pick(random, founders);
        const others = accounts.filter((one) => one !== truster);
        const trustees = [pick(random, others), pick(random, others), pick(random, others)];
        const trusts = trustees.map((trustee) => hub.calls.trust(truster, trustee));
        await evm.sendTogether([hub.calls.trust(truster, trustees[0], 0), ...trusts]);
      },
      consent: (random) => hub.setConsent(pick(random, people), random.chance(0.3)),
      approval: (random) =>
        hub.approve(
          pick(random, [BASE_ROUTER, groups[0]]),
          pick(random, people),
          random.chance(0.7),
        ),
      mint: (random) => hub.write(pick(random, people), 'personalMint'),
      async 'group mint'(random) {
        const collateral = pick(random, founders);
        const { holder, amount } = await holding(random, collateral);
        return hub.groupMint(holder, groups[0], collateral, amount / 4n);
      },
      async transfer(random) {
        const token = pick(random, people);
        const { holder, amount } = await holding(random, token);
        return hub.transfer(holder, pick(random, accounts), token, amount);
      },
      async batch(random) {
        const [holder, to] = [pick(random, founders), pick(random, accounts)];
        const amounts = (await hub.balancesOf(holder, founders)).map((all) => all / 9n);
        // A transfer of nothing may name any id.
        const ids = [...founders.map(BigInt), BigInt(wrappers[0].address), 2n ** 200n];
        return hub.write(
          holder,
          'safeBatchTransferFrom',
          holder,
          to,
          ids,
          [...amounts, 0n, 0n],
          '0x',
        );
      },
      async 'new wrapper'(random) {
        const [avatar, isStatic] = [pick(random, founders.slice(2)), random.chance(0.5)];
        const isThere = (one: { avatar: string; static: boolean }) =>
          one.avatar === avatar && one.static === isStatic;
        if ((await hub.rows()).wrappers.some(isThere)) throw new Error('it has one');
        wrappers.push({ address: await hub.createWrapper(avatar, isStatic), avatar, isStatic });
      },
      async wrap(random) {
        const { avatar, isStatic } = pick(random, wrappers);
        const { holder, amount } = await holding(random, avatar);
        return hub.wrap(holder, avatar, amount / 2n, isStatic);
      },
      async 'unwrap or pass on'(random) {
        const { address, avatar } = pick(random, wrappers);
        const { holder, amount } = await holding(random, address, avatar);
        return random.chance(0.4)
          ? hub.unwrap(holder, address, amount)
          : hub.transfer(holder, pick(random, accounts), address, amount);
      },
    },
    lines: async () => linesOfV2(await hub.rows()),
    async compareWith(server) {
      const rows = await hub.rows();
      const horizon = rows.block.timestamp + LOOK_AHEAD_SECONDS;
      const isStatic = (token: string) =>
        rows.wrappers.find((one) => one.address === token)?.static;
      const balances = rows.balances.map(({ holder, token, amount, day = 0 }) => {
        const worth = discount(amount, dayOf(horizon) - (isStatic(token) ? 0 : day));
        return accounts.includes(holder) && worth > 0n && `balance ${holder} ${token} ${worth}`;
      });
      const trusts = rows.trusts.map(({ truster, trustee, expiry }) => {
        const counts = accounts.includes(truster) && (expiry ?? Infinity) > horizon;
        return counts && `trust ${truster} ${trustee} ${expiry ?? 'ever'}`;
      });
      const actual = [...balances, ...trusts].filter((line) => line !== false).sort();
      return { shown: await shownBy(server, accounts), actual };
    },
    async pay(from, to, { transactions }) {
      const before = await wealthOf(to);
      await hub.sendAs(from, transactions);
      return (await wealthOf(to)) - before;
    },
  };
}
