import { expect, it, vi } from 'vitest';
import type { Random } from '../../src/core/random.js';
import { graphFromEdges } from '../../src/index.js';
import { MODELS, randomCase } from '../support/random-cases.js';
import { PAIR, edge, forSeeds } from '../support/random-networks.js';
import { WIDE_GRAPHS } from '../support/wide-graphs.js';

// The bound is kept from the planner: one that is too low could end the very search that exceeds it.
const bounds = vi.hoisted(() => [] as (bigint | undefined)[]);
vi.mock('../../src/payment/hop-bound.js', async (original) => {
  const { hopBound } = await original<typeof import('../../src/payment/hop-bound.js')>();
  return {
    hopBound: (...args: Parameters<typeof hopBound>) => void bounds.push(hopBound(...args)),
  };
});

/** Returns how many answers were above zero and reached their bound. */
function judgeHopLimits(random: Random, ask: ReturnType<typeof randomCase>) {
  let reached = 0;
  for (const maxHops of [1, 2, 3, 4, 5]) {
    bounds.length = 0;
    const { maxFlowValue } = ask({ maxHops });
    const [bound] = bounds;
    if (bound === undefined) continue;
    expect(maxFlowValue).toBeLessThanOrEqual(bound);
    const withinSteps = ask({ maxHops, maxTransfers: random.between(2, 20) });
    expect(withinSteps.maxFlowValue).toBeLessThanOrEqual(bound);
    if (bound > 0n && maxFlowValue === bound) reached++;
  }
  return reached;
}

it('leaves out the arcs that lie only on longer routes', () => {
  const route = (amount: bigint, ...stops: number[]) =>
    stops.slice(1).map((to, at) => edge(stops[at], to, 10 + stops[at] + to, amount));
  const graph = graphFromEdges([
    ...route(1n, 0, 1),
    ...route(10n, 0, 2, 1),
    ...route(100n, 0, 3, 4, 1),
  ]);
  bounds.length = 0;
  for (const maxHops of [1, 2]) graph.computeTransfer({ ...PAIR, maxHops });
  expect(bounds).toEqual([1n, 11n]);
});

it.each(Object.keys(MODELS))('with all the rules of %s, no answer exceeds the bound', (model) => {
  let reached = 0;
  // On v2 a case is quick, and the ways to mint are rare.
  forSeeds(model === 'v2' ? 400 : 60, (random) => {
    reached += judgeHopLimits(random, randomCase(random, MODELS[model]));
  });
  expect(reached).toBeGreaterThan(5);
});

it.each(Object.keys(WIDE_GRAPHS))('nor does one where long routes cross in %s', (model) => {
  let reached = 0;
  forSeeds(8, (random) => {
    const graph = WIDE_GRAPHS[model](random, 30);
    reached += judgeHopLimits(random, (more) => graph.computeTransfer({ ...PAIR, ...more }));
  });
  expect(reached).toBeGreaterThan(0);
});
