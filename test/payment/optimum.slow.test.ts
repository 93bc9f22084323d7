// The step-limited search is a heuristic. These tests measure it against an integer program.
import loadHighs from 'highs';
import { expect, it } from 'vitest';
import { type Edge, graphFromEdges } from '../../src/index.js';
import { effectiveEdges, gatesOf } from '../support/model.js';
import { PAIR, forSeeds, randomEdges, smallAmounts } from '../support/random-networks.js';

const highs = await loadHighs();

/** The most value within `maxSteps`: `x` is an edge's flow, and `y` whether it is a step. */
function optimum(rows: Edge[], maxSteps: number): number {
  const { holdings, limits } = gatesOf(effectiveEdges(rows));
  const edges = effectiveEdges(rows).filter(({ from, to }) => to !== PAIR.from && from !== PAIR.to);
  const terms = (sign: string, test: (edge: Edge) => boolean) =>
    edges.map((edge, i) => (test(edge) ? ` ${sign} x${i}` : '')).join('');
  const between = new Set(edges.flatMap(({ from, to }) => [from, to]));
  between.delete(PAIR.from);
  between.delete(PAIR.to);
  const constraints = [
    ...edges.map(({ capacity }, i) => `x${i} - ${capacity} y${i} <= 0`),
    ...[...between].map(
      (node) => `${terms('+', (e) => e.to === node)}${terms('-', (e) => e.from === node)} = 0`,
    ),
    ...[...holdings].map(
      ([key, most]) => `${terms('+', (e) => e.from + e.tokenOwner === key)} <= ${most}`,
    ),
    ...[...limits].map(
      ([key, most]) =>
        `${terms('+', (e) => e.to + e.tokenOwner === key)} <= ${Math.min(1e6, Number(most))}`,
    ),
    `${edges.map((_, i) => `y${i}`).join(' + ')} <= ${maxSteps}`,
  ].filter((row) => /[xy]/.test(row));
  const solution = highs.solve(
    `Maximize\n0 x0${terms('+', (e) => e.to === PAIR.to)}\nSubject To\n${constraints.join('\n')}\nBinary\n${edges.map((_, i) => `y${i}`).join(' ')}\nEnd`,
  );
  expect(solution.Status).toBe('Optimal');
  return Math.round(solution.ObjectiveValue);
}

it('comes close to the most value within a step limit, and prunes to as few steps', () => {
  const shares: number[] = [];
  let [prunedSteps, allowedSteps] = [0, 0];
  forSeeds(60, (random) => {
    const edges = randomEdges(random, 12, 80, smallAmounts(random));
    const maxTransfers = random.between(2, 12);
    const best = optimum(edges, maxTransfers);
    const graph = graphFromEdges(edges);
    const value = Number(graph.computeTransfer({ ...PAIR, maxTransfers }).maxFlowValue);
    expect(value).toBeLessThanOrEqual(best);
    if (best === 0) return;
    shares.push(value / best);
    prunedSteps += graph.computeTransfer({ ...PAIR, value: BigInt(best), prune: true })
      .transferSteps.length;
    allowedSteps += maxTransfers;
  });
  expect(shares.length).toBeGreaterThan(50);
  expect(shares.reduce((a, b) => a + b) / shares.length).toBeGreaterThanOrEqual(0.99);
  expect(Math.min(...shares)).toBeGreaterThanOrEqual(0.9);
  expect(prunedSteps).toBeLessThanOrEqual(allowedSteps);
});
