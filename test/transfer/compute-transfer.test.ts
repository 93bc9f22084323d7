import { expect, test, vi } from 'vitest';
import { Residual } from '../../src/flow/residual.js';
import { graphFromEdges } from '../../src/index.js';

const [from, to] = ['1', '2'].map((digit) => `0x${digit.repeat(40)}`);

test('a search that is cancelled or out of time leaves its memory to the next one', () => {
  const graph = graphFromEdges([{ from, to, tokenOwner: from, capacity: 5n }]);
  const reset = vi.spyOn(Residual.prototype, 'reset');
  for (const options of [{ isCancelled: () => true }, { timeoutMs: 0 }]) {
    expect(() => graph.computeTransfer({ from, to }, options)).toThrow('before any payable answer');
  }
  expect(graph.computeTransfer({ from, to }).maxFlowValue).toBe(5n);
  expect(new Set(reset.mock.contexts).size).toBe(1);
});
