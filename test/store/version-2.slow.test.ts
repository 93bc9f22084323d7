// State folders and streams that the release with version 2 of the logs has left.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { managerOf, natsForTest, replicaOf } from '../support/nats.js';
import type { TestServer } from '../support/server.js';
import {
  account,
  serverForTest,
  tempFolder,
  untilStatus,
  update,
} from '../support/server-fixtures.js';
import { restoreStreams } from './version-1/samples.js';
import { answersOf, releasedAnswers, SAMPLES, sampleUrl } from './version-2/samples.js';

/** Each puts a sample in place, and gives a way to start a server on it. */
const STORES = {
  async state(name: string) {
    const folder = tempFolder();
    copyFileSync(sampleUrl(`${name}.state`), join(folder, 'graph.state'));
    return () => serverForTest(['--state-dir', folder, '--threads', '1']);
  },
  async nats(name: string) {
    const nats = await natsForTest();
    await restoreStreams(await managerOf(nats), sampleUrl(`${name}.nats.json`).href);
    return () => replicaOf(nats);
  },
};

/** Adds two accounts that nobody else deals with. */
function grow(server: TestServer, kind: string) {
  const [one, other] = [101, 102].map(account);
  return kind === 'v2'
    ? server.call('update_rows', { humans: [one, other] })
    : update(server, [[one, other, one, 5]]);
}

describe.each(['state', 'nats'] as const)('in %s', (store) => {
  test.each(SAMPLES)('"%s" opens whole, also when it has grown', async (name) => {
    const start = await STORES[store](name);
    const released = releasedAnswers(name, store);
    const first = await start();
    await untilStatus(first, { ready: true });
    expect(await answersOf(first, name)).toMatchObject(released);

    const edges = await grow(first, released.kind);
    await first.stop();
    const second = await start();
    await untilStatus(second, { ready: true });
    const { changedAt, ...answers } = await answersOf(second, name);
    expect(changedAt).not.toBe(released.changedAt);
    expect({ ...answers, changedAt: released.changedAt }).toMatchObject({ ...released, edges });
  });
});
