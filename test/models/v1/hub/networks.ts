// Small synthetic networks, made to hit the awkward corners of the Hub's rules.
import { WEI_PER_CRC } from '../../../../src/core/amount.js';
import { Random } from '../../../../src/core/random.js';
import type { Network } from '../../../support/hub-v1.js';

/** Calldata costs less for zero bytes, so these addresses have none. */
export function addressOf(index: number) {
  const distinct = [index % 255, Math.floor(index / 255)].map((byte) => byte + 1);
  return `0x${'a7'.repeat(18)}${Buffer.from(distinct).toString('hex')}`;
}

export function seededRandom(seed: number) {
  const random = new Random(seed);
  const below = (bound: number) => random.between(0, bound);
  return { below, pick: <T>(items: readonly T[]) => items[below(items.length)] };
}

export function randomNetwork(seed: number): Network {
  const { below, pick } = seededRandom(seed);
  // Odd wei, so that the Hub's integer divisions round.
  const amountUpTo = (crc: number) => BigInt(below(crc)) * WEI_PER_CRC + BigInt(1 + below(1e9));
  const accounts = Array.from({ length: 9 + below(10) }, (_, index) => addressOf(index));
  const organizations = accounts.slice(0, 1 + below(3));
  const people = accounts.slice(organizations.length);
  const trustPercentage = 20 + below(25);
  const network: Network = { people, organizations, trusts: [], balances: [] };

  for (const account of accounts) {
    const isPerson = people.includes(account);
    const own = isPerson && below(12) > 0 ? amountUpTo(pick([40, 400])) : 0n;
    if (own > 0n) network.balances.push({ holder: account, tokenOwner: account, amount: own });

    for (const tokenOwner of people.filter((person) => person !== account)) {
      let held = below(4) === 0 ? amountUpTo(60) : 0n;
      if (below(100) < trustPercentage) {
        const percent = pick(isPerson ? [0, 1, 10, 33, 50, 50, 50, 75, 99, 100] : [0, 100, 100]);
        network.trusts.push({ truster: account, tokenOwner, percent });
        const ceiling = (own * BigInt(percent)) / 100n;
        const nearCeiling = [ceiling - 1n, ceiling, ceiling + 1n, (ceiling * 9n) / 10n];
        if (below(2) === 0) held = pick([...nearCeiling, (ceiling * 2n) / 3n, ceiling / 2n]);
      }
      if (held > 0n) network.balances.push({ holder: account, tokenOwner, amount: held });
    }
  }
  return network;
}

/** A new person and a new organization, and rows that are added, changed and removed. */
export function randomChange(network: Network, seed: number): Network {
  const { below, pick } = seededRandom(seed);
  const count = network.people.length + network.organizations.length;
  const [person, organization] = [count, count + 1].map(addressOf);
  const people = [...network.people, person];
  const organizations = [...network.organizations, organization];
  const amount = () => BigInt(below(200)) * WEI_PER_CRC + BigInt(1 + below(1e9));
  const some = <T>(rows: T[]) => rows.filter(() => below(8) === 0);
  const trusts = some(network.trusts).map((row) => ({ ...row, percent: 0 }));
  const balances = some(network.balances).map((row) => ({ ...row, amount: pick([0n, amount()]) }));
  balances.push({ holder: person, tokenOwner: person, amount: amount() });

  for (const account of [...people, ...organizations]) {
    const others = people.filter((other) => other !== account);
    for (const tokenOwner of [pick(others), pick(others)]) {
      const percent = organizations.includes(account) ? 100 : pick([10, 50, 100]);
      trusts.push({ truster: account, tokenOwner, percent });
    }
    balances.push({ holder: account, tokenOwner: pick(people), amount: amount() });
  }
  return { people: [person], organizations: [organization], trusts, balances };
}
