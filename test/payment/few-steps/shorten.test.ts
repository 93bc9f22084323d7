import { expect, it } from 'vitest';
import { graphFromEdges } from '../../../src/index.js';
import { randomCase } from '../../support/random-cases.js';
import { PAIR, account, edge, forSeeds } from '../../support/random-networks.js';

const ownTokenGraph = (rows: number[][]) =>
  graphFromEdges(rows.map(([from, to, capacity]) => edge(from, to, from, BigInt(capacity))));

it('leaves out a short thin route that the wide ones make needless', () => {
  const graph = graphFromEdges([
    edge(0, 2, 2, 3n),
    edge(2, 1, 2, 3n),
    edge(0, 1, 1, 20n),
    edge(0, 3, 3, 40n),
    edge(3, 4, 3, 40n),
    edge(4, 1, 4, 40n),
  ]);
  expect(graph.computeTransfer({ ...PAIR, value: 55n }).transferSteps).toHaveLength(4);
});

it('needs hardly more steps without prune, below the maximum', () => {
  let [plain, pruned] = [0, 0];
  forSeeds(60, (random) => {
    const ask = randomCase(random);
    const value = (ask().maxFlowValue * 2n) / 3n;
    plain += ask({ value }).transferSteps.length;
    pruned += ask({ value, prune: true }).transferSteps.length;
  });
  expect(pruned).toBeGreaterThan(100);
  expect(plain).toBeLessThanOrEqual(1.08 * pruned);
});

it.each([
  [2, 3],
  [3, 2],
])('takes the wider of two equally short routes, by way of %i', (wide, thin) => {
  const graph = ownTokenGraph([
    [0, thin, 900],
    [thin, 4, 70],
    [4, 1, 900],
    [0, wide, 80],
    [wide, 5, 80],
    [5, 1, 80],
    // Wider still, but longer.
    [4, 6, 900],
    [thin, 7, 900],
    [7, 6, 900],
    [6, 1, 900],
  ]);
  const { transferSteps } = graph.computeTransfer({ ...PAIR, value: 5n });
  expect(transferSteps.map(({ to }) => to.toLowerCase())).toEqual([wide, 5, 1].map(account));
});
