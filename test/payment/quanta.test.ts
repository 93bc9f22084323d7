import { expect, it } from 'vitest';
import { Random } from '../../src/core/random.js';
import { randomCase } from '../support/random-cases.js';
import { PAIR, forSeeds } from '../support/random-networks.js';
import { V2World, v2World } from '../support/worlds/v2.js';

const QUANTUM = 96n * 10n ** 18n;

it('delivers whole quanta of each token, and every number of them up to the most', () => {
  let [quanta, gathered] = [0n, 0];
  forSeeds(120, (random) => {
    const ask = randomCase(random, v2World);
    const limits = {
      quantized: true,
      maxTransfers: random.chance(0.5) ? random.between(1, 9) : undefined,
    };
    const { maxFlowValue: most, transferSteps } = ask(limits);
    expect(most).toBeLessThanOrEqual(ask().maxFlowValue);
    for (let value = QUANTUM; value <= most; value += QUANTUM) {
      expect(ask({ ...limits, value: value + 5n })).toMatchObject({
        maxFlowValue: value,
        limitedBy: 'value',
      });
    }
    quanta += most / QUANTUM;
    if (transferSteps.some(({ value }) => value % QUANTUM !== 0n)) gathered++;
  });
  expect(quanta).toBeGreaterThan(80n);
  expect(gathered).toBeGreaterThan(5);
});

it('keeps to maxHops, and blames a limit only if more is found without it', () => {
  forSeeds(150, (random) => {
    const ask = randomCase(random, v2World);
    const most = ask({ quantized: true }).maxFlowValue;
    const { maxFlowValue, limitedBy, transferSteps } = ask({ quantized: true, maxHops: 2 });
    expect(limitedBy).toBe(maxFlowValue < most ? 'max_hops' : 'network');
    const ends = [transferSteps[0]?.from, transferSteps.at(-1)?.to];
    expect(transferSteps.filter(({ from, to }) => from !== ends[0] && to !== ends[1])).toEqual([]);
  });
});

it('says so when the value is less than a quantum', () => {
  const world = new V2World(new Random(1), 4);
  const { maxFlowValue, debug } = world
    .load()
    .computeTransfer({ ...PAIR, quantized: true, value: 5n });
  expect([maxFlowValue, debug]).toEqual([0n, expect.stringContaining('less than one quantum')]);
});
