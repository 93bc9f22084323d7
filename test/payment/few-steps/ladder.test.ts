import { expect, it } from 'vitest';
import { graphFromEdges, graphFromSafes } from '../../../src/index.js';
import { PAIR, edge, forSeeds, randomEdges, randomSafes } from '../../support/random-networks.js';

it('never pays less under a higher step limit', () => {
  let rises = 0;
  forSeeds(6, (random) => {
    const amount = () => BigInt(random.heavyTailed(1000, 1e6));
    const graph = random.chance(0.5)
      ? graphFromSafes(randomSafes(random, 16, amount))
      : graphFromEdges(randomEdges(random, 24, 250, amount));
    let most = 0n;
    for (const maxTransfers of [2, 3, 4, 7, 9, 10, 11, 12, 19, 20, 21, 31]) {
      const { maxFlowValue } = graph.computeTransfer({ ...PAIR, maxTransfers });
      expect(maxFlowValue).toBeGreaterThanOrEqual(most);
      if (maxFlowValue > most) rises++;
      most = maxFlowValue;
    }
  });
  expect(rises).toBeGreaterThan(25);
});

it('fills a limit of hundreds of steps with the widest routes', () => {
  const routes = Array.from({ length: 200 }, (_, at) => at + 2);
  const graph = graphFromEdges(
    routes.flatMap((via) => [edge(0, via, via, BigInt(via)), edge(via, 1, via + 500, 1000n)]),
  );
  const widest = routes.slice(-75).reduce((sum, via) => sum + via);
  expect(graph.computeTransfer({ ...PAIR, maxTransfers: 151 }).maxFlowValue).toBe(BigInt(widest));
});
