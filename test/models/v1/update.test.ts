import { describe, expect, it } from 'vitest';
import { type Edge, graphFromSafes } from '../../../src/index.js';
import { buildSnapshot } from '../../../src/models/build-snapshot.js';
import { Graph } from '../../../src/models/graph.js';
import { v1TableOf } from '../../../src/models/v1/read-rows.js';
import { computeTransfer } from '../../../src/transfer/compute-transfer.js';
import { Hub, type SafesNetwork, edgeListMaximum, effectiveEdges } from '../../support/model.js';
import {
  PAIR,
  account,
  anyAmounts,
  edge,
  forSeeds,
  randomEdges,
  randomSafes,
  safesOf,
  shuffled,
  smallAmounts,
} from '../../support/random-networks.js';
import { SafesWorld } from '../../support/worlds/v1.js';

const graphOf = (safes: SafesNetwork) => new Graph(buildSnapshot(v1TableOf(safes)));

//      ┌─50─► 2 ─┐   0 holds 100 of its own token, of which 2 and 3 take 50 each.
//  0 ──┤         ├─► 1
//      └─50─► 3 ─┘
const twoFriends = safesOf(
  [
    [2, 0, 50],
    [3, 0, 50],
    [1, 2, 100],
    [1, 3, 100],
  ],
  [
    [0, 0, 100n],
    [2, 2, 100n],
    [3, 3, 100n],
  ],
  [1],
);

/** Everyone holds 5 of one token and, as an organization, accepts it. */
function crowd(size: number) {
  const members = Array.from({ length: size }, (_, index) => index);
  return safesOf(
    members.map((i) => [i, 9000, 100]),
    members.map((i) => [i, 9000, 5n]),
    members,
  );
}

describe('an edge set on safes', () => {
  it('changes no answer if it is restated, or deleted where there is none', () => {
    forSeeds(40, (random) => {
      const safes = randomSafes(random, 8, anyAmounts(random));
      const graph = graphFromSafes(safes);
      const [count, answer] = [graph.edgeCount, graph.computeTransfer(PAIR)];
      expect(
        graph.updateEdges([...new Hub(safes).edges(), edge(0, 50, 2, 0n), edge(51, 1, 0, 0n)]),
      ).toBe(count);
      expect(graph.computeTransfer(PAIR)).toEqual(answer);
    });
  });

  it("leaves a holding at its balance until it is among the holding's largest edges", () => {
    const graph = graphFromSafes(twoFriends);
    const after = (...edges: Edge[]) => (
      graph.updateEdges(edges),
      graph.computeTransfer(PAIR).maxFlowValue
    );
    expect(after(edge(0, 2, 0, 40n))).toBe(90n);
    expect(after(edge(0, 3, 0, 40n))).toBe(40n);
    expect(after(edge(0, 2, 0, 50n), edge(0, 3, 0, 50n))).toBe(100n);
  });

  it("goes back to the Hub's rules with a row that bears on it, and with no other", () => {
    const graph = graphFromSafes(twoFriends);
    graph.updateEdges([edge(0, 2, 0, 10n)]);
    const [holder, other] = [account(0), account(3)];
    graph.updateRows({ balances: [{ holder: other, tokenOwner: other, amount: 100n }] });
    expect(graph.computeTransfer(PAIR).maxFlowValue).toBe(60n);
    graph.updateRows({ balances: [{ holder, tokenOwner: holder, amount: 80n }] });
    expect(graph.computeTransfer(PAIR).maxFlowValue).toBe(80n);
  });

  it('agrees with the plain model where a token has enough holders for subpools', () => {
    forSeeds(10, (random) => {
      const amounts = smallAmounts(random);
      const holders = Array.from({ length: 24 }, (_, index) => index + 2);
      const shops = [1, 30, 31];
      const safes = safesOf(
        [
          ...holders.map((i): [number, number, number] => [i, 0, 100]),
          ...shops.map((i): [number, number, number] => [i, 40, 100]),
          [1, 41, 100],
        ],
        [
          [0, 0, 9000n],
          [30, 41, 90n],
          [31, 41, 200n],
          ...holders.map((i): [number, number, bigint] => [i, 40, amounts()]),
        ],
        [...holders, ...shops],
      );
      const world = new SafesWorld(random, safes, amounts, true);
      world.setEdges(
        shops.flatMap((to) =>
          shuffled(random, holders)
            .slice(0, 3)
            .map((from) => edge(from, to, 40, amounts() / 3n)),
        ),
      );
      const graph = world.load();
      const transfer = graph.computeTransfer(PAIR);
      world.judge(PAIR, transfer);
      expect(transfer.maxFlowValue).toBe(world.bounds(PAIR)[0]);
    });
  });

  it('costs far fewer arcs than holders times acceptors', () => {
    const graph = graphOf(crowd(900));
    const edges = Array.from({ length: 900 }, (_, i) => edge(i, (i + 1) % 900, 9000, 2n));
    expect(graph.update({ kind: 'edges', edges })).toBe(900 * 900);
    expect(graph.snapshot.network.outgoing.arc.length).toBeLessThan((900 * 900) / 10);
    expect(computeTransfer(graph, PAIR).maxFlowValue).toBe(5n);
    expect(computeTransfer(graph, { ...PAIR, maxHops: 1 }).maxFlowValue).toBe(2n);
  });

  it('is refused, with nothing changed, where millions of edges would each need an arc', () => {
    const graph = graphFromSafes(crowd(1500));
    const raised = Array.from({ length: 2700 }, (_, i) => edge(i, 9001, 9000, 9n));
    graph.updateRows({
      balances: raised.map(({ from, tokenOwner }) => ({ holder: from, tokenOwner, amount: 5n })),
    });
    const count = graph.edgeCount;
    expect(() => graph.updateEdges(raised)).toThrow(/above the balance or trust behind them/);
    expect([graph.edgeCount, graph.getAccount(account(9001))]).toEqual([count, undefined]);
  });

  it('finds routes within maxHops on added edges', () => {
    const graph = graphFromSafes(twoFriends);
    const detours = Array.from({ length: 400 }, (_, i) =>
      [0, 1, 2, 3, 4, 5].map((k) => 10 + 6 * i + k),
    );
    graph.updateEdges(
      detours.flatMap(([u, v, p, q, r, s]) =>
        [
          [0, u],
          [u, v],
          [v, 1],
          [0, p],
          [p, q],
          [q, v],
          [u, r],
          [r, s],
          [s, 1],
        ].map(([from, to]) => edge(from, to, to === 1 ? from : to, 10n)),
      ),
    );
    expect(graph.computeTransfer({ ...PAIR, maxHops: 3 }).maxFlowValue).toBe(4100n);
  });
});

describe('an update stored in version 1 of the logs', () => {
  it('puts the tokens that it names under the edge-list rule, and a fold changes nothing', () => {
    forSeeds(40, (random) => {
      const amounts = anyAmounts(random);
      const safes = randomSafes(random, 8, amounts);
      const rows = new Hub(safes).edges();
      const graph = graphOf(safes);
      for (const edges of [
        randomEdges(random, 10, 4, () => (random.chance(0.3) ? 0n : amounts())),
        rows.slice(),
      ]) {
        rows.push(...edges);
        expect(graph.update({ kind: 'edges', edges, listsTokens: true })).toBe(
          effectiveEdges(rows).length,
        );
        const answer = computeTransfer(graph, PAIR);
        graph.fold();
        expect([graph.edgeCount, computeTransfer(graph, PAIR)]).toEqual([
          effectiveEdges(rows).length,
          answer,
        ]);
      }
      expect(computeTransfer(graph, PAIR).maxFlowValue).toBe(
        edgeListMaximum(rows, PAIR.from, PAIR.to),
      );
    });
  });

  it("keeps a token's other edges when a row brings it back under the Hub's rules", () => {
    const graph = graphOf(twoFriends);
    graph.update({ kind: 'edges', edges: [edge(0, 2, 0, 30n)], listsTokens: true });
    expect(computeTransfer(graph, PAIR).maxFlowValue).toBe(50n);
    graph.update({
      kind: 'v1',
      trusts: [{ truster: account(3), tokenOwner: account(0), percent: 60 }],
    });
    expect(computeTransfer(graph, PAIR).maxFlowValue).toBe(90n);
  });

  it("holds when an edge is set to what the Hub gives, and when a truster's balance moves", () => {
    const graph = graphOf(twoFriends);
    graph.update({ kind: 'edges', edges: [edge(0, 2, 0, 30n)], listsTokens: true });
    graph.update({ kind: 'edges', edges: [edge(0, 2, 0, 50n)] });
    expect(computeTransfer(graph, PAIR).maxFlowValue).toBe(50n);
    const friend = account(3);
    graph.update({ kind: 'v1', balances: [{ holder: friend, tokenOwner: friend, amount: 120n }] });
    expect(computeTransfer(graph, PAIR).maxFlowValue).toBe(50n);
  });

  it('is refused where that version refused it', () => {
    const graph = graphOf(crowd(1500));
    expect(() =>
      graph.update({ kind: 'edges', edges: [edge(0, 1, 9000, 1n)], listsTokens: true }),
    ).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
    expect([graph.edgeCount, computeTransfer(graph, PAIR).maxFlowValue]).toEqual([1500 * 1500, 5n]);
  });
});

it('refuses bad rows with their place, and changes nothing', () => {
  const graph = graphFromSafes(twoFriends);
  const good = { truster: account(9), tokenOwner: account(0), percent: 1 };
  expect(() => graph.updateRows({ trusts: [good, { ...good, percent: 101 }] })).toThrow(
    'trusts[1].percent',
  );
  expect(() => graph.updateRows({ humans: [account(9)] })).toThrow(
    'cannot take rows of the v2 Hub',
  );
  expect(() => graph.updateRows({ trust: [good] } as never)).toThrow('did you mean "trusts"');
  expect([graph.getAccount(account(9)), graph.computeTransfer(PAIR).maxFlowValue]).toEqual([
    undefined,
    100n,
  ]);
});

it('takes rows that go straight into a new snapshot as it takes them in parts', () => {
  const trusts = Array.from({ length: 10_100 }, (_, index) => ({
    truster: account(2 + (index % 101)),
    tokenOwner: account(Math.floor(index / 101)),
    percent: 80,
  }));
  const [whole, inParts] = [graphOf(twoFriends), graphOf(twoFriends)];
  for (const graph of [whole, inParts]) {
    graph.update({ kind: 'edges', edges: [edge(0, 2, 0, 7n), edge(2, 1, 2, 60n)] });
  }
  whole.update({ kind: 'v1', trusts });
  for (let at = 0; at < trusts.length; at += 1010) {
    inParts.update({ kind: 'v1', trusts: trusts.slice(at, at + 1010) });
  }
  expect([whole.overlaySize, whole.edgeCount]).toEqual([0, inParts.edgeCount]);
  expect(computeTransfer(whole, PAIR)).toEqual(computeTransfer(inParts, PAIR));
  expect(computeTransfer(whole, PAIR).maxFlowValue).toBe(100n);
});
