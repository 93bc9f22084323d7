import { Abi } from 'ox';
import type { Random } from '../../../src/core/random.js';
import { contractAt, type Evm } from '../evm.js';
import { deployHub } from '../hub-v1.js';
import { accountsOf, partOf, pick, shownBy, type World } from './world.js';

const NOBODY = `0x${'00'.repeat(20)}`;
const tokenAbi = Abi.from([
  'function balanceOf(address) view returns (uint256)',
  'function transfer(address, uint256) returns (bool)',
  'function transferFrom(address, address, uint256) returns (bool)',
  'function update()',
]);

export async function startV1World(evm: Evm): Promise<World> {
  const accounts = accountsOf(14);
  const joiners = accounts.slice(0, -1);
  // With basic income, which the rig's own Hub does not pay.
  const hub = await deployHub(evm, {}, { bonus: 10n ** 20n, issuance: 10n ** 14n });
  await evm.sendTogether(accounts.slice(0, 4).map((one) => hub.transaction(one, 'signup')));

  async function tokens() {
    const addresses = await Promise.all(joiners.map((one) => hub.read<string>('userToToken', one)));
    return joiners
      .map((owner, at) => ({ owner, token: contractAt(evm, tokenAbi, addresses[at]) }))
      .filter(({ token }) => token.address !== NOBODY);
  }
  const trust = (random: Random, truster: string, trustee: string) =>
    hub.transaction(truster, 'trust', trustee, BigInt(pick(random, [0, 10, 50, 50, 100, 100])));

  async function lines() {
    const people = await tokens();
    const rows = accounts.flatMap((account) => [
      hub.read('organizations', account).then((is) => is && `organization ${account}`),
      ...people.flatMap(({ owner, token }) => [
        token.read('balanceOf', account).then((sum) => sum && `balance ${account} ${owner} ${sum}`),
        hub.read('limits', account, owner).then((is) => is && `trust ${account} ${owner} ${is}`),
      ]),
    ]);
    return ((await Promise.all(rows)).filter(Boolean) as string[]).sort();
  }

  async function wealthOf(account: string) {
    const sums = (await tokens()).map(({ token }) => token.read<bigint>('balanceOf', account));
    return (await Promise.all(sums)).reduce((sum, one) => sum + one);
  }

  async function transfer(random: Random) {
    const { owner, token } = pick(random, await tokens());
    const other = pick(random, accounts);
    const holder = (await token.read('balanceOf', other)) ? other : owner;
    const amount = partOf(random, await token.read('balanceOf', holder));
    return token.write(holder, 'transfer', pick(random, accounts), amount);
  }

  return {
    evm,
    accounts,
    source: { hubVersion: 'v1', chainId: 100, hubAddress: hub.address },
    actions: {
      'sign-up': (random) =>
        hub.write(pick(random, joiners), random.chance(0.8) ? 'signup' : 'organizationSignup'),
      trust: (random) => evm.send(trust(random, pick(random, joiners), pick(random, accounts))),
      async 'trusts in one block'(random) {
        const { owner } = pick(random, await tokens());
        const others = accounts.filter((one) => one !== owner);
        const trustees = [pick(random, others), pick(random, others), pick(random, others)];
        await evm.sendTogether([...trustees, trustees[0]].map((one) => trust(random, owner, one)));
      },
      transfer,
      'another transfer': transfer,
      mint: async (random) => pick(random, await tokens()).token.write(accounts[0], 'update'),
      async "a stranger's zero transfer"(random) {
        const { token } = pick(random, await tokens());
        const [from, to] = [`0x${'51'.repeat(20)}`, `0x${'52'.repeat(20)}`];
        return token.write(from, 'transferFrom', from, to, 0n);
      },
    },
    lines,
    async compareWith(server) {
      const isShown = ([kind, account, other]: string[]) =>
        kind === 'balance' || (kind === 'trust' && account !== other);
      const actual = (await lines()).filter((line) => isShown(line.split(' ')));
      return { shown: await shownBy(server, accounts), actual };
    },
    async pay(from, to, { calldata, gasEstimate }) {
      const before = await wealthOf(to);
      await evm.send({ from, to: hub.address, data: calldata, gas: gasEstimate });
      return (await wealthOf(to)) - before;
    },
  };
}
