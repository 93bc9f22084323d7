// The promise of `maxHops`: the steps split into routes of at most that many hops.
import { expect, it } from 'vitest';
import type { Random } from '../../src/core/random.js';
import { MODELS, randomCase } from '../support/random-cases.js';
import { PAIR, forSeeds } from '../support/random-networks.js';
import { longestWay, splitsIntoRoutes } from '../support/route-split.js';
import { WIDE_GRAPHS } from '../support/wide-graphs.js';

//  Into m lead one short way and one long way, and so they do out of it.
it.each([
  [5n, 5n, true],
  [6n, 4n, true],
  [4n, 6n, false],
])('the judge of %i on the short ways and %i on the long ones says %s', (short, long, splits) => {
  const steps = ['sm', 'sa', 'am', 'mb', 'bt', 'mt'].map(([from, to]) => ({
    from,
    to,
    value: /[ab]/.test(from + to) ? long : short,
  }));
  expect([2, 3, 4].map((hops) => splitsIntoRoutes(steps, hops))).toEqual([false, splits, true]);
});

/**
 * Judges every answer to several requests, early ones too. Counts as `bound` a network whose unlimited
 * answer breaks the limit, and as `tangled` an answer that has a longer way along its steps.
 */
function judgeRequests(random: Random, ask: ReturnType<typeof randomCase>, isV2: boolean, counts) {
  const unlimited = ask();
  const maxHops = Math.max(
    2,
    Math.min(9, longestWay(unlimited.transferSteps)) - random.between(1, 5),
  );
  const judge = ({ transferSteps }) => {
    expect(splitsIntoRoutes(transferSteps, maxHops)).toBe(true);
    if (longestWay(transferSteps) > maxHops) counts.tangled++;
  };
  if (!splitsIntoRoutes(unlimited.transferSteps, maxHops)) counts.bound++;
  const requests = [
    { prune: random.chance(0.5) },
    { value: (unlimited.maxFlowValue * BigInt(random.between(30, 100))) / 100n },
    { maxTransfers: random.between(3, 30), prune: random.chance(0.3) },
    ...(isV2 ? [{ quantized: true }, { quantized: true, maxTransfers: 20 }] : []),
  ];
  for (const request of requests) judge(ask({ ...request, maxHops }, { onProgress: judge }));
}

it.each(Object.keys(MODELS))(
  'with all the rules of %s, answers split into short routes',
  (model) => {
    const counts = { bound: 0, tangled: 0 };
    forSeeds(100, (random) => {
      judgeRequests(random, randomCase(random, MODELS[model]), model === 'v2', counts);
    });
    expect(counts.bound).toBeGreaterThan(10);
  },
);

it.each(Object.keys(WIDE_GRAPHS))('where long routes cross in %s, answers split too', (model) => {
  const counts = { bound: 0, tangled: 0 };
  forSeeds(70, (random) => {
    const graph = WIDE_GRAPHS[model](random, 60);
    const ask = (more = {}, options = {}) => graph.computeTransfer({ ...PAIR, ...more }, options);
    judgeRequests(random, ask, model === 'v2', counts);
  });
  expect(counts.bound).toBeGreaterThan(15);
  expect(counts.tangled).toBeGreaterThan(15);
});
