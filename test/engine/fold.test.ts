import { expect, onTestFinished, test, vi } from 'vitest';
import { now } from '../../dist/engine/clock.js';
import { Engine } from '../../dist/engine/engine.js';
import { GraphThread } from '../../dist/engine/threads/graph-thread.js';
import { Thread } from '../../dist/engine/threads/thread.js';
import {
  A,
  account,
  B,
  C,
  CHAIN,
  csvOf,
  eventually,
  tempFile,
} from '../support/server-fixtures.js';

const edge = (to: string, wei: number) => ({ from: A, to, tokenOwner: to, capacity: BigInt(wei) });
/** Enough to start a fold, and too few to become a snapshot at once. */
const manyEdges = Array.from({ length: 1000 }, (_, i) => edge(account(100 + i), 1));

function setUp() {
  const logger = { debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() };
  const engine = new Engine({ threads: 1, queue: 1 }, logger);
  // The thread that folds is the only one to be closed before the end.
  const close = vi.spyOn(GraphThread.prototype, 'close');
  onTestFinished(async () => {
    close.mockRestore();
    await engine.close();
  });
  const maximum = async (to: string) => {
    const job = engine.query(
      { kind: 'transfer', request: { from: A, to } },
      { deadline: now() + 5e4 },
    );
    return JSON.parse(Buffer.from(await job.result).toString()).maxFlowValue;
  };
  return { engine, logger, maximum, close, hasFolded: () => close.mock.calls.length > 0 };
}

test('updates that arrive during a fold survive it', async () => {
  const { engine, logger, maximum, hasFolded } = setUp();
  let count = await engine.update({ kind: 'edges', edges: manyEdges }, 0);
  let last = 10_000;
  do
    expect(await engine.update({ kind: 'edges', edges: [edge(account(++last), 3)] }, 0)).toBe(
      ++count,
    );
  while (!hasFolded());
  expect(await engine.update({ kind: 'edges', edges: [edge(B, 1)] }, 0)).toBe(count + 1);
  expect([await maximum(account(10_001)), await maximum(account(last))]).toEqual(['3', '3']);
  expect(logger.error).not.toHaveBeenCalled();
});

test('a load during a fold wins', async () => {
  const { engine, maximum, hasFolded } = setUp();
  const snapshot = await engine.readFile({ path: tempFile(csvOf(CHAIN)) });
  await engine.update({ kind: 'edges', edges: manyEdges }, 0);
  await engine.install(snapshot, 0);
  await eventually(hasFolded).toBe(true);
  expect(await engine.update({ kind: 'edges', edges: [] }, 0)).toBe(2);
  expect(await maximum(C)).toBe('7');
});

test('a fold that ends as the engine closes leaves no thread running', async () => {
  // Every thread is sent the graph when it starts.
  const notify = vi.spyOn(Thread.prototype, 'notify');
  onTestFinished(() => notify.mockRestore());
  const { engine, close } = setUp();
  const closed = new Promise((resolve) => {
    close.mockImplementationOnce(function (this: { close(): Promise<void> }) {
      resolve(engine.close());
      return this.close();
    });
  });
  await engine.update({ kind: 'edges', edges: manyEdges }, 0);
  await closed;
  await expect(engine.update({ kind: 'edges', edges: [] }, 0)).rejects.toThrow();
  await expect(engine.toImage()).rejects.toThrow('closed');
  const threads = [...new Set(notify.mock.contexts)] as { isClosed: boolean }[];
  expect(threads.map(({ isClosed }) => isClosed)).not.toContain(false);
  expect(threads).toHaveLength(3);
});

test('a costly update reaches the workers as a snapshot, and later ones build on it', async () => {
  const { engine, maximum } = setUp();
  const replay = vi.spyOn(GraphThread.prototype, 'replay');
  onTestFinished(() => replay.mockRestore());
  const costly = Array.from({ length: 12_000 }, (_, i) => edge(account(100 + i), 2));
  expect(await engine.update({ kind: 'edges', edges: costly }, 0)).toBe(12_000);
  expect(replay).not.toHaveBeenCalled();
  expect(await engine.update({ kind: 'edges', edges: [edge(B, 5)] }, 0)).toBe(12_001);
  expect([await maximum(account(100)), await maximum(B)]).toEqual(['2', '5']);
});
