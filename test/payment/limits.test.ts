import { describe, expect, it } from 'vitest';
import { type Edge, graphFromEdges, graphFromSafes } from '../../src/index.js';
import { Hub, effectiveEdges } from '../support/model.js';
import { randomCase } from '../support/random-cases.js';
import {
  PAIR,
  anyAmounts,
  edge,
  forSeeds,
  randomEdges,
  randomSafes,
} from '../support/random-networks.js';
import { splitsIntoRoutes } from '../support/route-split.js';

describe('maxTransfers', () => {
  //  0 ══► 1 has 10;  0 ══► 2 ══► 3 ══► 1 has 25
  it.each([
    [0, 0n],
    [2, 10n],
    [3, 25n],
    [4, 35n],
  ])('gives up the best route per step when %i steps do better without', (maxTransfers, value) => {
    const edges = [edge(0, 1, 1, 10n), edge(0, 2, 0, 25n), edge(2, 3, 2, 25n), edge(3, 1, 3, 25n)];
    expect(graphFromEdges(edges).computeTransfer({ ...PAIR, maxTransfers }).maxFlowValue).toBe(
      value,
    );
  });
});

/** The fewest hops over edges that each carry `value`. */
function distance(edges: Edge[], value: bigint) {
  const hops = new Map([[PAIR.from, 0]]);
  for (const [node, soFar] of hops) {
    for (const { from, to, capacity } of edges) {
      if (from === node && capacity >= value && !hops.has(to)) hops.set(to, soFar + 1);
    }
  }
  return hops.get(PAIR.to) ?? Infinity;
}

describe('prune', () => {
  it('keeps the value and never adds steps', () => {
    let saved = 0;
    forSeeds(200, (random) => {
      const ask = randomCase(random);
      const value = (ask().maxFlowValue * BigInt(random.between(50, 120))) / 120n;
      const request = {
        value: random.chance(0.7) ? value : undefined,
        maxTransfers: random.chance(0.3) ? 6 : undefined,
      };
      const [plain, pruned] = [ask(request), ask({ ...request, prune: true })];
      expect([pruned.maxFlowValue, pruned.limitedBy]).toEqual([
        plain.maxFlowValue,
        plain.limitedBy,
      ]);
      expect(pruned.transferSteps.length).toBeLessThanOrEqual(plain.transferSteps.length);
      saved += plain.transferSteps.length - pruned.transferSteps.length;
    });
    expect(saved).toBeGreaterThan(30);
  });

  it('takes no more steps than the shortest route that carries the amount', () => {
    forSeeds(300, (random) => {
      const amounts = anyAmounts(random);
      const safes = random.chance(0.5) ? randomSafes(random, 9, amounts) : undefined;
      const edges = safes
        ? new Hub(safes).edges()
        : effectiveEdges(randomEdges(random, 12, 50, amounts));
      const graph = safes ? graphFromSafes(safes) : graphFromEdges(edges);
      for (const { capacity: value } of edges.slice(0, 5)) {
        const hops = distance(edges, value);
        if (hops === Infinity) continue;
        const transfer = graph.computeTransfer({ ...PAIR, value, prune: true });
        expect([transfer.maxFlowValue, transfer.transferSteps.length]).toEqual([value, hops]);
      }
    });
  });
});

describe('maxHops', () => {
  //  0 ► 1 has 1;  0 ► 2 ► 1 has 10;  0 ► 3 ► 4 ► 1 has 100
  const threeRoutes = [
    edge(0, 1, 1, 1n),
    edge(0, 2, 2, 10n),
    edge(2, 1, 2, 10n),
    edge(0, 3, 3, 100n),
    edge(3, 4, 3, 100n),
    edge(4, 1, 4, 100n),
  ];

  it.each([
    [{ maxHops: 0 }, 0n, 'max_hops'],
    [{ maxHops: 1 }, 1n, 'max_hops'],
    [{ maxHops: 2 }, 11n, 'max_hops'],
    [{ maxHops: 3 }, 111n, 'network'],
    [{ maxHops: 2, maxTransfers: 2 }, 10n, 'max_transfers'],
    [{ maxHops: 2, maxTransfers: 5 }, 11n, 'max_hops'],
  ])('with %o gives %i', (limits, maxFlowValue, limitedBy) => {
    const transfer = graphFromEdges(threeRoutes).computeTransfer({ ...PAIR, ...limits });
    expect(transfer).toMatchObject({ maxFlowValue, limitedBy });
  });

  it('finds money exactly when some route is short enough, also among pools and edges', () => {
    forSeeds(200, (random) => {
      const amounts = anyAmounts(random);
      const safes = randomSafes(random, 12, amounts);
      safes.trusts = safes.trusts.filter(() => random.chance(0.4));
      safes.balances = safes.balances.filter(
        (row) => row.holder === row.tokenOwner || random.chance(0.2),
      );
      const updates = randomEdges(random, 12, random.between(0, 8), amounts);
      const graph = graphFromSafes(safes);
      graph.updateEdges(updates);
      const shortest = distance(effectiveEdges([...new Hub(safes).edges(), ...updates]), 1n);
      for (const maxHops of [1, 2, 3, 4]) {
        const { maxFlowValue, transferSteps } = graph.computeTransfer({ ...PAIR, maxHops });
        expect(maxFlowValue > 0n).toBe(shortest <= maxHops);
        expect(splitsIntoRoutes(transferSteps, maxHops)).toBe(true);
      }
    });
  });
});

it('tells two large parts that are not connected from two that only just are', () => {
  const length = 10_000;
  const chain = (node: (index: number) => number) =>
    Array.from({ length }, (_, index) => [node(index), node(index + 1)]);
  const graph = graphFromEdges([
    ...chain((index) => 2 * index).map(([from, to]) => edge(from, to, from, 9n)),
    ...chain((index) => 2 * index + 1).map(([to, from]) => edge(from, to, from, 9n)),
  ]);
  const ask = (request: object) => {
    const { maxFlowValue, limitedBy } = graph.computeTransfer({ ...PAIR, ...request });
    return [maxFlowValue, limitedBy];
  };
  const requests = [{ value: 5n }, { maxTransfers: 2 * length }];
  expect(requests.map(ask)).toEqual([
    [0n, 'network'],
    [0n, 'network'],
  ]);
  graph.updateEdges([edge(2 * length, 2 * length + 1, 2 * length, 7n)]);
  expect(requests.map(ask)).toEqual([
    [5n, 'value'],
    [0n, 'max_transfers'],
  ]);
});
