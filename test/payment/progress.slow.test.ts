import { expect, it } from 'vitest';
import { type Transfer, graphFromEdges } from '../../src/index.js';
import { randomCase } from '../support/random-cases.js';
import { PAIR, edge, forSeeds } from '../support/random-networks.js';

it('reports payable answers that improve, and ends at the plain value', () => {
  let early = 0;
  forSeeds(400, (random) => {
    const ask = randomCase(random);
    const request = {
      value: random.chance(0.5) ? (ask().maxFlowValue * 9n) / 10n : undefined,
      maxTransfers: random.chance(0.5) ? random.between(1, 12) : undefined,
      maxHops: random.chance(0.2) ? random.between(1, 5) : undefined,
      prune: random.chance(0.3),
    };
    const lines: Transfer[] = [];
    const last = ask(request, { onProgress: (line) => lines.push(line) });
    early += lines.length;
    expect(lines.length).toBeLessThanOrEqual(16);
    expect(last.maxFlowValue).toBe(ask(request).maxFlowValue);
    [...lines, last].forEach((line, at) => {
      expect(line.final).toBe(line === last);
      const before = lines[at - 1] ?? { maxFlowValue: 0n, transferSteps: [] };
      const saved = before.transferSteps.length - line.transferSteps.length;
      expect(line.maxFlowValue).toBeGreaterThanOrEqual(before.maxFlowValue);
      if (line.maxFlowValue === before.maxFlowValue)
        expect(saved).toBeGreaterThanOrEqual(line.final ? 0 : 1);
    });
  });
  expect(early).toBeGreaterThan(400);
});

it('gives its best payable answer, or an error, wherever it is cancelled', () => {
  const outcomes = new Set<string>();
  forSeeds(400, (random) => {
    const ask = randomCase(random);
    const request = { maxTransfers: random.chance(0.5) ? 5 : undefined, prune: random.chance(0.3) };
    const whole = ask(request);
    let polls = random.between(0, 8);
    let transfer;
    try {
      transfer = ask(request, { isCancelled: () => polls-- <= 0 });
    } catch (error) {
      expect(error).toMatchObject({ code: 'CANCELLED' });
      return outcomes.add('error');
    }
    outcomes.add(transfer.limitedBy!);
    if (transfer.limitedBy === 'cancel') expect(transfer.maxFlowValue).toBeGreaterThan(0n);
    else expect(transfer.maxFlowValue).toBe(whole.maxFlowValue);
  });
  expect([...outcomes]).toEqual(expect.arrayContaining(['error', 'cancel', 'network']));
});

const twoRoutes = graphFromEdges([edge(0, 1, 1, 1n), edge(0, 2, 0, 5n), edge(2, 1, 2, 5n)]);

it('throws when the time is up before there is an answer', () => {
  expect(() => twoRoutes.computeTransfer(PAIR, { timeoutMs: 0 })).toThrow(
    expect.objectContaining({ code: 'TIMEOUT' }),
  );
});

it('gives its best answer when the time runs out later', ({ onTestFinished }) => {
  const { now } = performance;
  onTestFinished(() => void (performance.now = now));
  const onProgress = () => (performance.now = () => Infinity);
  const transfer = twoRoutes.computeTransfer(PAIR, { timeoutMs: 1e9, onProgress });
  expect(transfer).toMatchObject({ maxFlowValue: 1n, limitedBy: 'timeout', final: true });
});

it('lets a callback ask the same graph, or throw, and stays right', () => {
  const inner: bigint[] = [];
  const onProgress = () => inner.push(twoRoutes.computeTransfer(PAIR).maxFlowValue);
  expect(twoRoutes.computeTransfer(PAIR, { onProgress }).maxFlowValue).toBe(6n);
  expect(new Set(inner)).toEqual(new Set([6n]));
  expect(() =>
    twoRoutes.computeTransfer(PAIR, { onProgress: () => twoRoutes.updateEdges([]) }),
  ).toThrow(/from a callback/);
  expect(twoRoutes.computeTransfer(PAIR).maxFlowValue).toBe(6n);
});

it('gives up making a very large answer once it is cancelled, but never takes one back', () => {
  const graph = graphFromEdges(
    Array.from({ length: 600 }, (_, at) => at + 2).flatMap((via) => [
      edge(0, via, via, 1n),
      edge(via, 1, via, 1n),
    ]),
  );
  const ask = (pollsLeft: number) => {
    const values: bigint[] = [];
    const last = graph.computeTransfer(PAIR, {
      isCancelled: () => (polls++, pollsLeft-- <= 0),
      onProgress: (line) => values.push(line.maxFlowValue),
    });
    return [...values, last.maxFlowValue, last.limitedBy];
  };
  let polls = 0;
  expect(ask(Infinity)).toEqual([1n, 600n, 600n, 'network']);
  const all = polls;
  expect(ask(all >> 2)).toEqual([1n, 1n, 'cancel']);
  expect(ask(all - 1)).toEqual([1n, 600n, 600n, 'cancel']);
  expect(() => graph.computeTransfer(PAIR, { isCancelled: () => polls++ > all + all / 4 })).toThrow(
    expect.objectContaining({ code: 'CANCELLED' }),
  );
});
