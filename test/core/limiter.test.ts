import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Limiter } from '../../src/core/limiter.js';

function tasksOn(limiter: Limiter) {
  const started: string[] = [];
  const ends = new Map<string, () => void>();
  const give = (name: string, signal?: AbortSignal) =>
    limiter.run(() => {
      started.push(name);
      return new Promise<void>((resolve) => ends.set(name, resolve));
    }, signal);
  const end = async (name: string) => {
    ends.get(name)!();
    await nextTurn();
  };
  return { started, give, end };
}

it('starts tasks in their order, as others end or the bound rises', async () => {
  const limiter = new Limiter(2.9);
  const { started, give, end } = tasksOn(limiter);
  for (const name of 'abcde') void give(name);
  await nextTurn();
  expect([started.join(''), limiter.running, limiter.waiting]).toEqual(['ab', 2, 3]);
  await end('b');
  expect(started.join('')).toBe('abc');
  limiter.concurrency = 1;
  await end('a');
  expect(started.join('')).toBe('abc');
  limiter.concurrency = 3;
  await nextTurn();
  expect(started.join('')).toBe('abcde');
});

it('goes on after a failure, and drops a task that is aborted while it waits', async () => {
  const limiter = new Limiter();
  const { started, give, end } = tasksOn(limiter);
  const abort = new AbortController();
  await expect(limiter.run(() => JSON.parse('{'))).rejects.toThrow(SyntaxError);
  const [, dropped] = [give('a', abort.signal), give('b', abort.signal), give('c')];
  abort.abort(new Error('gone'));
  await expect(dropped).rejects.toThrow('gone');
  await end('a');
  expect(started).toEqual(['a', 'c']);
});

it('is settled when the tasks given before have ended, whatever came later', async () => {
  const limiter = new Limiter(3);
  const { give, end } = tasksOn(limiter);
  let isSettled = false;
  for (const name of 'ab') void give(name);
  void limiter.settled().then(() => (isSettled = true));
  void give('c');
  await nextTurn();
  await end('b');
  expect(isSettled).toBe(false);
  await end('a');
  expect(isSettled).toBe(true);
});
