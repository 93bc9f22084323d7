// The promises of `maxTransfers`, on every model.
import { expect, it } from 'vitest';
import { randomCase } from '../support/random-cases.js';
import { PAIR, forSeeds } from '../support/random-networks.js';
import { WIDE_GRAPHS } from '../support/wide-graphs.js';
import { edgesWorld } from '../support/worlds/edges.js';

it('is strict, and every amount up to its maximum is delivered', () => {
  forSeeds(300, (random) => {
    const ask = randomCase(random);
    const limits = {
      maxTransfers: random.between(0, 12),
      maxHops: random.chance(0.3) ? random.between(1, 5) : undefined,
    };
    const most = ask(limits).maxFlowValue;
    for (const value of [most, (most * 97n) / 100n, most / 2n, most > 0n ? most - 1n : 0n]) {
      const prune = random.chance(0.3);
      expect(ask({ ...limits, value, prune })).toMatchObject({
        maxFlowValue: value,
        limitedBy: 'value',
      });
    }
  });
});

it('reaches the unlimited value whenever that answer fits, and else takes the blame', () => {
  let blamed = 0;
  forSeeds(300, (random) => {
    const ask = randomCase(random);
    const { maxFlowValue, transferSteps, limitedBy } = ask();
    expect(ask({ maxTransfers: transferSteps.length })).toMatchObject({
      maxFlowValue,
      limitedBy,
    });
    const tight = ask({ maxTransfers: transferSteps.length >> 1 });
    expect(tight.limitedBy).toBe(tight.maxFlowValue < maxFlowValue ? 'max_transfers' : limitedBy);
    if (tight.limitedBy === 'max_transfers') blamed++;
  });
  expect(blamed).toBeGreaterThan(100);
});

it.each(Object.keys(WIDE_GRAPHS))('never pays less across the upper rungs, on %s', (model) => {
  const limits = [30, 31, 44, 45, 46, 63, 64, 65, 99, 100, 101, 102, 110];
  let rises = 0;
  forSeeds(6, (random) => {
    const graph = WIDE_GRAPHS[model](random, 150);
    const maxHops = random.chance(0.5) ? random.between(4, 7) : undefined;
    let most = 0n;
    for (const maxTransfers of [...limits, undefined]) {
      const { maxFlowValue, limitedBy } = graph.computeTransfer({ ...PAIR, maxHops, maxTransfers });
      expect(maxFlowValue, `within ${maxTransfers} steps`).toBeGreaterThanOrEqual(most);
      if (maxTransfers !== undefined) expect(limitedBy).toBe('max_transfers');
      if (maxFlowValue > most) rises++;
      most = maxFlowValue;
    }
  });
  expect(rises).toBeGreaterThan(60);
});

it('never pays more under a step limit than under a hop limit alone', () => {
  let bound = 0;
  forSeeds(150, (random) => {
    const ask = randomCase(random, edgesWorld, random.between(10, 26));
    const maxHops = random.between(3, 6);
    const { maxFlowValue, limitedBy, transferSteps } = ask({ maxHops });
    if (limitedBy !== 'max_hops') return;
    bound++;
    const values = [0, 2, 5, 200].map(
      (spare) => ask({ maxHops, maxTransfers: transferSteps.length + spare }).maxFlowValue,
    );
    expect([...values, maxFlowValue]).toEqual(
      [...values, maxFlowValue].sort((a, b) => Number(a - b)),
    );
  });
  expect(bound).toBeGreaterThan(40);
});
