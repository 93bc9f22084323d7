import { expect, it } from 'vitest';
import { graphFromEdges, graphFromSafes } from '../../src/index.js';
import { randomCase } from '../support/random-cases.js';
import { PAIR, account, edge, forSeeds, safesOf } from '../support/random-networks.js';

const lowerCased = (value: unknown) =>
  JSON.parse(
    JSON.stringify(value, (_, v) => (typeof v === 'bigint' ? Number(v) : v)),
    (_, v) => (typeof v === 'string' ? v.toLowerCase() : v),
  );

it('lists bottlenecks, largest first, that add up to the unlimited maximum', () => {
  forSeeds(400, (random) => {
    const ask = randomCase(random);
    const request = { maxTransfers: random.chance(0.5) ? 3 : undefined, explain: true };
    const { bottlenecks = [], networkMaximum, noRoute } = ask(request);
    const amounts = bottlenecks.filter(({ kind }) => kind !== 'others').map(({ amount }) => amount);
    expect(networkMaximum).toBe(ask().maxFlowValue);
    expect(bottlenecks.reduce((sum, { amount }) => sum + amount, 0n)).toBe(networkMaximum);
    expect(amounts).toEqual(amounts.toSorted((a, b) => Number(b - a)));
    expect(noRoute !== undefined).toBe(networkMaximum === 0n);
  });
});

it('names the holding that is used up and the trust limit that is full', () => {
  const [payer, payee, other] = [0, 1, 2].map(account);
  const graph = graphFromSafes({
    trusts: [{ truster: payee, tokenOwner: other, percent: 50 }],
    balances: [
      { holder: payer, tokenOwner: payee, amount: 7n },
      { holder: payer, tokenOwner: other, amount: 500n },
      { holder: payee, tokenOwner: payee, amount: 100n },
    ],
  });
  expect(lowerCased(graph.computeTransfer({ ...PAIR, explain: true }).bottlenecks)).toEqual([
    { kind: 'trust', truster: payee, tokenOwner: other, amount: 50 },
    { kind: 'holding', holder: payer, tokenOwner: payee, amount: 7 },
  ]);
});

it('names a full edge', () => {
  const edges = [edge(0, 1, 0, 3n), edge(0, 2, 0, 9n), edge(3, 1, 0, 9n)];
  expect(
    lowerCased(graphFromEdges(edges).computeTransfer({ ...PAIR, explain: true }).bottlenecks),
  ).toEqual([{ kind: 'edge', ...PAIR, tokenOwner: account(0), amount: 3 }]);
});

it('sums what it does not list', () => {
  const edges = Array.from({ length: 25 }, (_, i) => edge(0, 1, i + 2, BigInt(i + 1)));
  const { bottlenecks } = graphFromEdges(edges).computeTransfer({ ...PAIR, explain: true });
  expect(bottlenecks).toHaveLength(21);
  expect(bottlenecks!.at(-1)).toEqual({ kind: 'others', count: 5, amount: 15n });
});

it.each([
  [0, 0, 'same_account'],
  [9, 0, 'payer_unknown'],
  [0, 9, 'payee_unknown'],
  [1, 0, 'payer_holds_nothing'],
  [2, 0, 'payer_tokens_not_accepted'],
  [0, 2, 'payee_accepts_nothing'],
  [0, 4, 'not_connected'],
])('says why %i cannot pay %i: %s', (from, to, noRoute) => {
  const graph = graphFromSafes(
    safesOf(
      [
        [1, 0, 100],
        [4, 3, 100],
      ],
      [
        [0, 0, 10n],
        [2, 2, 10n],
        [3, 3, 10n],
      ],
      [1, 4],
    ),
  );
  const transfer = graph.computeTransfer({ from: account(from), to: account(to), explain: true });
  expect(transfer).toMatchObject({ noRoute, networkMaximum: 0n, bottlenecks: [] });
});
