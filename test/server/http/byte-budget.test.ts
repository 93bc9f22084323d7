import { beforeEach, expect, test } from 'vitest';
import { ByteBudget } from '../../../src/server/http/byte-budget.js';

const MB = 2 ** 20;
let budget: ByteBudget;
let closed: string[];

beforeEach(() => {
  budget = new ByteBudget(10 * MB);
  closed = [];
});

function holding(name: string, bytes: number, stalledMs = 0) {
  const share = budget.shareFor({
    stalledMs: () => stalledMs,
    disconnect: () => closed.push(name),
  });
  share.hold(bytes);
  return share;
}

test('the clients that have stalled longest make room, however much a reader holds', () => {
  holding('tiny', 100, 9000);
  holding('recent', MB, 200);
  const old = holding('old', 2 * MB, 5000);
  holding('older', MB, 6000);
  holding('reader', 8 * MB, 5);
  expect(closed).toEqual(['older', 'old']);
  old.release(2 * MB);
  old.hold(MB);
  expect([budget.bytes, budget.evictions]).toEqual([9 * MB + 100, 2]);
});

test('where none has stalled, the one that holds most does', () => {
  holding('large', 8 * MB);
  holding('small', 3 * MB);
  expect(closed).toEqual(['large']);
});

test('what need not be held is refused, unless it is small or a stalled client makes room', () => {
  holding('busy', 9 * MB);
  holding('stalled', MB, 5000);
  expect([holding('a', 0).tryHold(100), closed]).toEqual([true, []]);
  expect([holding('b', 0).tryHold(MB / 2), closed]).toEqual([true, ['stalled']]);
  expect([holding('c', 0).tryHold(MB), closed]).toEqual([false, ['stalled']]);
  expect(budget.bytes).toBe(9.5 * MB + 100);
});
