import { expect, onTestFinished, test, vi } from 'vitest';
import { buildGraph } from '../../dist/engine/build-graph.js';
import { Thread } from '../../dist/engine/threads/thread.js';
import { buildSnapshot } from '../../dist/models/build-snapshot.js';
import { generateNetwork } from '../../dist/synthetic/v1.js';

vi.mock('node:os', () => ({ availableParallelism: () => 2 }));

/** The same network, with its trusts repeated until the builder wants a second thread. */
function inflated(table: ReturnType<typeof generateNetwork>) {
  const { token, truster, percent } = table.trusts;
  const repeat = (column: ArrayLike<number>) =>
    new Int32Array(400_000).map((_, row) => column[row % column.length]);
  const trusts = {
    token: repeat(token),
    truster: repeat(truster),
    percent: new Uint8Array(repeat(percent)),
  };
  return { ...table, trusts };
}

test('a network is the same whichever thread packs its lists', async () => {
  const call = vi.spyOn(Thread.prototype, 'call');
  onTestFinished(() => call.mockRestore());
  const table = inflated(generateNetwork({ safes: 400, seed: 3 }));
  const { network } = await buildGraph(() => table, {});
  expect(call).toHaveBeenCalledOnce();
  expect(network).toEqual(buildSnapshot(table).network);
});
