import { expect, onTestFinished, test, vi } from 'vitest';
import { Thread } from '../../../src/engine/threads/thread.js';

const DIED = { code: 'INTERNAL', message: 'The worker that ran this request has died' };

function start(script = 'echo-worker.js') {
  const onDeath = vi.fn();
  const thread = new Thread<Record<string, (input?: unknown) => unknown>>(
    new URL(`../../support/${script}`, import.meta.url),
    { handlers: { double: (n: number) => 2 * n }, onDeath },
  );
  onTestFinished(() => thread.stop());
  return { thread, onDeath };
}

test('calls go both ways, and one that waits holds up no other', async () => {
  const { thread, onDeath } = start();
  const waiting = thread.call('hang').catch((error: unknown) => error);
  expect(await thread.call('askBack', 21)).toBe(42);
  await thread.stop();
  expect(await waiting).toMatchObject(DIED);
  expect(onDeath).not.toHaveBeenCalled();
});

test('bytes move, and an error keeps its code and message', async () => {
  const { thread } = start();
  const bytes = Uint8Array.of(1, 2);
  expect(await thread.call('echo', { bytes })).toEqual({ bytes: Uint8Array.of(1, 2) });
  expect(bytes.length).toBe(0);
  await expect(thread.call('refuse')).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  await expect(thread.call('fail')).rejects.toMatchObject({ code: 'INTERNAL', message: 'a bug' });
});

test.each([
  ['exits', 'echo-worker.js', 'exit'],
  ['throws in a notice', 'echo-worker.js', 'fail'],
  ['never comes up', 'no-such-worker.js', 'echo'],
])('a thread that %s fails its open calls and later ones', async (_, script, notice) => {
  const { thread, onDeath } = start(script);
  const open = thread.call('hang');
  thread.notify(notice);
  await expect(open).rejects.toMatchObject(DIED);
  await expect(thread.call('echo')).rejects.toMatchObject(DIED);
  await thread.stop();
  expect(onDeath).toHaveBeenCalledOnce();
});
