import { expect, it, onTestFinished, vi } from 'vitest';
import { graphFromV2 } from '../../../src/index.js';
import { Hub } from '../../../src/models/v2/hub.js';
import { PAIR, account } from '../../support/random-networks.js';

/** People who all trust each other, and hold 1,000 wei of everyone's token. */
function clique(size: number, first = 0) {
  const humans = Array.from({ length: size }, (_, index) => account(first + index));
  const pairs = humans.flatMap((one) => humans.map((other) => [one, other]));
  return {
    block: 1,
    timestamp: 1_800_000_000,
    humans,
    trusts: pairs.map(([truster, trustee]) => ({ truster, trustee })),
    balances: pairs.map(([holder, token]) => ({ holder, token, amount: 1000n })),
  };
}

it.each(['real', 'simulated'])('looks at few of the steps that %s consent allows', (kind) => {
  const size = 60;
  const rows = clique(size);
  const graph = graphFromV2({ ...rows, consenting: kind === 'real' ? rows.humans : [] });
  const request = { ...PAIR, simulatedConsent: kind === 'real' ? [] : rows.humans };
  const trusts = vi.spyOn(Hub.prototype, 'trusts');
  onTestFinished(() => trusts.mockRestore());
  for (const value of [5n, 1000n * BigInt(size)]) {
    trusts.mockClear();
    expect(graph.computeTransfer({ ...request, value }).maxFlowValue).toBe(value);
    expect(trusts.mock.calls.length).toBeLessThan(8 * size ** 2);
  }
});

it('finds the one way between two consenting cliques', () => {
  const [near, far] = [clique(12), clique(12, 12)];
  const humans = [...near.humans, ...far.humans];
  const bridge = [
    { truster: account(5), trustee: account(17) },
    { truster: account(17), trustee: account(7) },
  ];
  const graph = graphFromV2({
    ...near,
    humans,
    consenting: humans,
    trusts: [...near.trusts, ...far.trusts, ...bridge],
    balances: [...near.balances, ...far.balances],
  });
  const { maxFlowValue, bottlenecks } = graph.computeTransfer({
    from: account(0),
    to: account(20),
    explain: true,
  });
  expect(maxFlowValue).toBe(1000n);
  expect(bottlenecks).toHaveLength(1);
});

it('can be cancelled wherever it is in laying a request, and leaves no trace of it', () => {
  const rows = clique(24);
  const graph = graphFromV2(rows);
  const request = { ...PAIR, simulatedConsent: rows.humans };
  const [plain, consented] = [PAIR, request].map((asked) => graph.computeTransfer(asked));
  let cancelled = 0;
  for (let stopAt = 0, hasStopped = true; hasStopped; stopAt++) {
    let polls = 0;
    try {
      const transfer = graph.computeTransfer(request, { isCancelled: () => polls++ >= stopAt });
      hasStopped = transfer.limitedBy === 'cancel';
      if (!hasStopped) expect(transfer.maxFlowValue).toBe(consented.maxFlowValue);
    } catch (error) {
      expect(error).toMatchObject({ code: 'CANCELLED' });
      cancelled++;
    }
    expect(graph.computeTransfer(PAIR)).toEqual(plain);
    expect(graph.computeTransfer(request)).toEqual(consented);
  }
  expect(cancelled).toBeGreaterThan(8);
  expect(() => graph.computeTransfer(request, { timeoutMs: 0 })).toThrow('the time ran out');
});
