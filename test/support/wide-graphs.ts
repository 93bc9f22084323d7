// Sparse networks in which payer and payee have many friends. The most that they can move takes about
// two steps for each account, on long routes that cross.
import type { Random } from '../../src/core/random.js';
import { graphFromEdges, graphFromSafes, graphFromV2 } from '../../src/index.js';
import { account, edge, randomEdges, safesOf } from './random-networks.js';

const FRIENDS_SHARE = 0.4;
/** Some amounts are above one quantum, and some below. */
const V2_UNIT = 10n ** 18n / 4n;

function wideEdges(random: Random, size: number) {
  const amount = () => BigInt(random.between(100, 1000));
  const friends = Array.from({ length: FRIENDS_SHARE * size }, (_, at) => [
    edge(0, 2 + at, 2 + at, amount()),
    edge(size - 1 - at, 1, 1, amount()),
  ]);
  return [...randomEdges(random, size, 5 * size, amount), ...friends.flat()];
}

/** The payer holds many tokens, and the payee accepts many others. */
function wideRows(random: Random, size: number) {
  const amount = () => BigInt(random.between(100, 1000));
  const anyone = () => random.between(2, size);
  const everyone = Array.from({ length: size }, (_, at) => at);
  const friends = everyone.slice(0, FRIENDS_SHARE * size);
  const trusts = [
    ...friends.map((at) => [1, size - 1 - at]),
    ...Array.from({ length: 4 * size }, () => [anyone(), anyone()]),
  ];
  const balances = [
    ...everyone.map((holder) => [holder, holder, amount()] as const),
    ...friends.map((at) => [0, 2 + at, amount()] as const),
    ...Array.from({ length: size }, () => [anyone(), anyone(), amount()] as const),
  ];
  return { everyone, trusts: trusts.filter(([truster, token]) => truster !== token), balances };
}

export const WIDE_GRAPHS = {
  'an edge list': (random: Random, size: number) => graphFromEdges(wideEdges(random, size)),
  v1(random: Random, size: number) {
    const { trusts, balances } = wideRows(random, size);
    const percent = () => (random.chance(0.5) ? 50 : 100);
    return graphFromSafes(
      safesOf(
        trusts.map(([truster, token]) => [truster, token, percent()]),
        balances.map((row) => [...row]),
      ),
    );
  },
  v2(random: Random, size: number) {
    const { everyone, trusts, balances } = wideRows(random, size);
    return graphFromV2({
      block: 1,
      timestamp: 1_780_000_000,
      humans: everyone.map(account),
      trusts: trusts.map(([truster, token]) => ({
        truster: account(truster),
        trustee: account(token),
      })),
      balances: balances.map(([holder, token, amount]) => ({
        holder: account(holder),
        token: account(token),
        amount: amount * V2_UNIT,
      })),
    });
  },
};
