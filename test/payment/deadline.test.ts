import { expect, it, onTestFinished, vi } from 'vitest';
import { Residual } from '../../src/flow/residual.js';
import { graphFromEdges, graphFromV2 } from '../../src/index.js';
import { PAIR, account, edge } from '../support/random-networks.js';

const range = (first: number, count: number) =>
  Array.from({ length: count }, (_, index) => account(first + index));

it('polls between the many long paths that meet at one node', () => {
  const [chain, tokens] = [range(1, 300), range(400, 300)];
  const graph = graphFromV2({
    block: 1,
    timestamp: 1_800_000_000,
    humans: [PAIR.from, ...chain, ...tokens],
    trusts: [
      ...tokens.map((trustee) => ({ truster: chain[0], trustee })),
      ...chain.slice(1).map((truster, at) => ({ truster, trustee: chain[at] })),
    ],
    balances: [
      ...tokens.map((token) => ({ holder: PAIR.from, token, amount: 1n })),
      ...chain.map((holder) => ({ holder, token: holder, amount: 1000n })),
    ],
  });
  const pushes = vi.spyOn(Residual.prototype, 'pushAlong');
  onTestFinished(() => pushes.mockRestore());
  const transfer = graph.computeTransfer(
    { from: PAIR.from, to: chain.at(-1)! },
    { isCancelled: () => pushes.mock.calls.length > 0 },
  );
  expect(transfer.limitedBy).toBe('cancel');
  expect(transfer.maxFlowValue).toBeLessThan(5n);
});

it('gives up making a very large answer once its time is long past', () => {
  const graph = graphFromEdges(
    Array.from({ length: 600 }, (_, at) => at + 2).flatMap((via) => [
      edge(0, via, via, 1n),
      edge(via, 1, via, 1n),
    ]),
  );
  const clock = vi.spyOn(performance, 'now');
  const pushes = vi.spyOn(Residual.prototype, 'pushAlong');
  onTestFinished(() => void vi.restoreAllMocks());
  const valueWhenLateBy = (lateMs: number) => {
    pushes.mockClear();
    clock.mockImplementation(() => (pushes.mock.calls.length > 600 ? 1000 + lateMs : 0));
    return graph.computeTransfer(PAIR, { timeoutMs: 1000, onProgress: () => undefined });
  };
  expect(valueWhenLateBy(100)).toMatchObject({ maxFlowValue: 600n });
  expect(valueWhenLateBy(5000)).toMatchObject({ maxFlowValue: 1n, limitedBy: 'timeout' });
});
