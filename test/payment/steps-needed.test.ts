import { expect, it } from 'vitest';
import { graphFromEdges } from '../../src/index.js';
import { randomCase } from '../support/random-cases.js';
import { PAIR, edge, forSeeds } from '../support/random-networks.js';
import { v2World } from '../support/worlds/v2.js';

//  0 ══► 1 has 10;  0 ══► 2 ══► 3 ══► 1 has 25
it.each([
  [{ maxTransfers: 2, value: 20n }, 3],
  [{ maxTransfers: 2 }, 4],
  [{ maxTransfers: 0, value: 5n }, 1],
  [{ maxTransfers: 4 }, undefined],
  [{ maxTransfers: 2, explain: false }, undefined],
])('with %o names %s steps', (request, stepsNeeded) => {
  const edges = [edge(0, 1, 1, 10n), edge(0, 2, 0, 25n), edge(2, 3, 2, 25n), edge(3, 1, 3, 25n)];
  const transfer = graphFromEdges(edges).computeTransfer({ ...PAIR, explain: true, ...request });
  expect(transfer.stepsNeeded).toBe(stepsNeeded);
});

it('names a limit that really gets the value, whenever the limit is to blame', () => {
  let named = 0;
  forSeeds(60, (random) => {
    const ask = randomCase(random);
    const most = ask().maxFlowValue;
    const value = random.chance(0.5) ? (most * 9n) / 10n : undefined;
    const maxTransfers = random.between(0, 6);
    const { stepsNeeded, limitedBy } = ask({ value, maxTransfers, explain: true });
    expect(stepsNeeded !== undefined).toBe(limitedBy === 'max_transfers');
    if (stepsNeeded === undefined) return;
    named++;
    expect(stepsNeeded).toBeGreaterThan(maxTransfers);
    expect(ask({ value, maxTransfers: stepsNeeded }).maxFlowValue).toBeGreaterThanOrEqual(
      value ?? most,
    );
  });
  expect(named).toBeGreaterThan(20);
});

it.each([
  ['a hop limit', false, true],
  ['quanta', true, false],
  ['quanta and a hop limit', true, true],
])('with %s, names a limit that gets what no step limit gets', (_, quantized, limitsHops) => {
  let [named, belowMaximum] = [0, 0];
  forSeeds(quantized ? 250 : 100, (random) => {
    const ask = randomCase(random, quantized ? v2World : undefined);
    const others = { quantized, maxHops: limitsHops ? random.between(2, 4) : undefined };
    const share = BigInt(random.between(60, 101));
    const value = random.chance(0.5) ? (ask(others).maxFlowValue * share) / 100n : undefined;
    const free = ask({ ...others, value });
    const maxTransfers = random.between(0, free.transferSteps.length + 1);
    const held = ask({ ...others, value, maxTransfers, explain: true });
    expect(held.stepsNeeded !== undefined).toBe(held.limitedBy === 'max_transfers');
    if (held.stepsNeeded === undefined) return;
    named++;
    if (free.maxFlowValue < (value ?? held.networkMaximum!)) belowMaximum++;
    expect(held.stepsNeeded).toBeGreaterThan(maxTransfers);
    const { maxFlowValue } = ask({ ...others, value, maxTransfers: held.stepsNeeded });
    expect(maxFlowValue).toBeGreaterThanOrEqual(free.maxFlowValue);
  });
  expect(named).toBeGreaterThan(30);
  expect(belowMaximum).toBeGreaterThan(3);
});
