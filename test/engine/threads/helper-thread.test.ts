import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { secondThreadOf } from '../../../src/engine/threads/helper-thread.js';
import { buildSnapshot } from '../../../src/models/build-snapshot.js';
import { Graph } from '../../../src/models/graph.js';
import { generateNetwork } from '../../../src/synthetic/v1.js';
import { listEdges } from '../../../src/models/v1/read-rows.js';
import { sharedColumn } from '../../../src/network/columns.js';
import { indexPairs } from '../../../src/network/row-index.js';
import * as secondThread from '../../../src/network/second-thread.js';

afterEach(() => vi.restoreAllMocks());

async function startWorker() {
  const worker = new Worker(
    new URL('../../../dist/engine/threads/helper-worker.js', import.meta.url),
  );
  onTestFinished(async () => void (await worker.terminate()));
  await once(worker, 'online');
  return worker;
}

const pairs = () => ({
  owner: Int32Array.of(1, 0, 1),
  ownerCount: 2,
  key: Int32Array.of(1, 1, 0),
  keyCount: 2,
  entryOfRow: sharedColumn(Int32Array, 3),
});

/** Leaves every job to the worker, by waiting until it has claimed it. */
function patientWith(worker: Worker): secondThread.SecondThread {
  const posted = vi.spyOn(worker, 'postMessage');
  return (job, input) => {
    const finish = secondThreadOf(worker)(job, input);
    Atomics.wait(posted.mock.lastCall![0].state, 0, 0, 20_000);
    expect(posted.mock.lastCall![0].state[0]).not.toBe(0);
    return finish;
  };
}

test('a network is the same whichever thread does the jobs', async () => {
  const safes = generateNetwork({ safes: 400, seed: 3 });
  const edited = new Graph(buildSnapshot(safes));
  const edges = listEdges(safes, edited.edgeCount);
  const [from, to] = [1, 2].map((account) => edited.model.network.accounts.format(account));
  edited.update({ kind: 'edges', edges: [{ from, to, tokenOwner: from, capacity: 5n }] });
  const tables = [safes, edges, edited.toTable()];
  const expected = tables.map((table) => buildSnapshot(table));
  const worker = await startWorker();
  const used = vi.spyOn(secondThread, 'secondThreadFor').mockReturnValue(patientWith(worker));
  expect(tables.map((table) => buildSnapshot(table))).toEqual(expected);
  expect(used).toHaveBeenCalled();
});

test('the starter does a job itself if the thread is not there', async () => {
  const worker = await startWorker();
  await worker.terminate();
  const input = pairs();
  expect(secondThreadOf(worker)(indexPairs, input)()).toEqual(indexPairs(pairs()));
  expect([...input.entryOfRow]).toEqual([2, 0, 1]);
});

test('a job that fails in the thread fails for its starter', async () => {
  const worker = await startWorker();
  const death = once(worker, 'error');
  const finish = patientWith(worker)(indexPairs, { ...pairs(), ownerCount: -2 });
  expect(finish).toThrow('the second thread failed in indexPairs');
  expect(String(await death)).toContain('RangeError');
});
