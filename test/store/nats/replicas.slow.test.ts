import { expect, onTestFinished, test } from 'vitest';
import { Objects } from '../../../dist/store/nats/objects.js';
import { formatAddress } from '../../../src/core/address.js';
import { writeSafesBinary } from '../../../src/formats/binary/safes.js';
import { generateNetwork } from '../../../src/synthetic/v1.js';
import { connectionTo, managerOf, natsForTest, optionsFor, replicaOf } from '../../support/nats.js';
import type { TestServer } from '../../support/server.js';
import { A, B, C, CHAIN, edgesOf, eventually, FAULTS } from '../../support/server-fixtures.js';
import { load, maximum, tempFile } from '../../support/server-fixtures.js';
import { untilStatus, update } from '../../support/server-fixtures.js';
import { account, D, loadCrowdedPool, type Row } from '../../support/server-fixtures.js';
import { withRows, Writer } from '../../support/writer.js';

const untilPays = (server: TestServer, wei: string) =>
  eventually(() => maximum(server, A, C).catch(String)).toBe(wei);

test('three replicas agree after concurrent writes, a killed replica and a restart of NATS', async () => {
  let nats = await natsForTest();
  const replicas = await Promise.all([0, 1, 2].map(() => replicaOf(nats)));
  const network = generateNetwork({ safes: 2000, seed: 5 });
  const safe = (index: number) => formatAddress(network.addresses, index);
  const file = tempFile(Buffer.concat([...writeSafesBinary(network)]));
  await replicas[0].call('load_safes_binary', { file });

  const writers = [0, 1, 2].map((seed) => new Writer(seed));
  const written = [0, 0, 0];
  let isWriting = true;
  onTestFinished(() => void (isWriting = false));
  const writing = writers.map(async (writer, i) => {
    while (isWriting) {
      const rows = writer.nextRows();
      // All writers also fight over edges of the network, where only one order gives one outcome.
      const n = written[i] % 10;
      rows.push([safe(n), safe(n + 10), safe(n), 10n ** 18n * BigInt(i + 1)]);
      // An update can be repeated, so one whose outcome is unknown is.
      await eventually(() => update(replicas[i], rows).catch(String)).toBeTypeOf('number');
      writer.edges = withRows(writer.edges, rows.slice(0, -1));
      written[i]++;
    }
  });
  const untilMoreWritten = () => {
    const before = [...written];
    return eventually(() => written.every((count, i) => count >= before[i] + 20)).toBe(true);
  };

  await untilMoreWritten();
  await replicas[1].stop();
  replicas[1] = await replicaOf(nats);
  await untilMoreWritten();
  await nats.kill();
  await untilStatus(replicas[0], { store: { connected: false } });
  nats = await natsForTest(nats);
  await untilMoreWritten();
  isWriting = false;
  await Promise.all(writing);

  await update(replicas[0], CHAIN);
  replicas.push(await replicaOf(nats));
  const views = [];
  for (const replica of replicas) {
    await untilPays(replica, '7');
    await untilStatus(replica, { ready: true });
    for (const writer of writers) expect(await writer.edgesAt(replica)).toEqual(writer.edges);
    const { edges, changedAt } = (await replica.call('get_status')).graph;
    const answers = [];
    for (let n = 0; n < 10; n++) {
      answers.push(await replica.call('get_account', { address: safe(n) }));
      answers.push(await replica.call('compute_transfer', { from: safe(n), to: safe(n + 10) }));
    }
    views.push({ edges, changedAt, answers });
  }
  for (const view of views) expect(view).toEqual(views[0]);
});

test('while NATS is down queries go on, changes get an error, and a new replica waits', async () => {
  const flags = ['--user', 'pathfinder', '--pass', 'p@ss-word'];
  const credentials = 'pathfinder:p%40ss-word@';
  const nats = await natsForTest({}, flags);
  const old = await replicaOf(nats, credentials);
  await load(old, CHAIN);
  await nats.kill();
  await untilStatus(old, { ready: true, store: { kind: 'nats', connected: false } });

  const response = await old.post({ method: 'update_edges', params: edgesOf([[B, C, B, 1]]) });
  expect([response.status, (await response.json()).error.code]).toEqual([503, -32006]);
  await expect(load(old, [])).rejects.toThrow(/could not be stored in NATS/);
  expect(await maximum(old, A, C)).toBe('7');
  expect(await old.call('cancel', [1])).toBe(false);
  const [young, leaving] = await Promise.all([0, 1].map(() => replicaOf(nats, credentials)));
  expect(await young.call('get_status')).toMatchObject({
    ready: false,
    reason: expect.stringMatching(/behind/),
  });
  expect(await leaving.stop('SIGTERM')).toBe(0);

  await natsForTest(nats, flags);
  await untilStatus(young, { ready: true });
  expect(await update(young, [[B, C, B, 9]])).toBe(2);
  await untilPays(old, '9');
  expect(await old.stop('SIGTERM')).toBe(0);
  expect(old.logs() + young.logs()).not.toContain('ss-word');
});

test('superseded data is removed, and a replica that slept through it catches up', async () => {
  const nats = await natsForTest();
  const [active, sleeper] = await Promise.all([0, 1].map(() => replicaOf(nats)));
  const { streams } = await managerOf(nats);
  const stored = async () => {
    const [log, objects] = await Promise.all(
      ['pathfinder', 'OBJ_pathfinder'].map(async (name) => (await streams.info(name)).state),
    );
    return { messages: log.messages + objects.messages, bytes: log.bytes + objects.bytes };
  };
  const writer = new Writer(1);
  const change = async () => {
    const rows = writer.nextRows();
    await update(active, rows);
    writer.edges = withRows(writer.edges, rows);
  };
  await update(sleeper, CHAIN);

  sleeper.process.kill('SIGSTOP');
  for (let i = 0; i < 200; i++) await change();
  await eventually(() => change().then(async () => (await stored()).bytes)).toBeLessThan(2 ** 20);
  sleeper.process.kill('SIGCONT');
  await eventually(() => writer.edgesAt(sleeper)).toEqual(writer.edges);

  for (let wei = 1; wei <= 20; wei++) await load(wei % 2 ? active : sleeper, [[A, C, C, wei]]);
  // The last load's entry, and its object's description and one chunk.
  await eventually(stored).toMatchObject({ messages: 3 });
  await untilPays(active, '20');
});

test('loads, compactions and failed uploads give their storage back', async () => {
  const nats = await natsForTest({}, ['-c', tempFile('jetstream { max_file_store: 4MB }')]);
  const replicas = await Promise.all([0, 1].map(() => replicaOf(nats)));
  const manager = await managerOf(nats);
  const untilUsesUnder = (bytes: number) =>
    eventually(async () => (await manager.getAccountInfo()).storage).toBeLessThan(bytes);
  const star = (edges: number) =>
    Array.from({ length: edges }, (_, i): Row => [A, account(i + 2), A, 1]);
  for (let i = 0; i < 12; i++) {
    await load(replicas[i % 2], star(10_000));
    await untilUsesUnder(600_000);
  }
  // Updates in the stream, and updates in the object store.
  for (const [edges, times] of [
    [200, 150],
    [2000, 20],
  ]) {
    for (let i = 0; i < times; i++) {
      await update(replicas[0], star(edges));
      await untilUsesUnder(2_000_000);
    }
  }
  const objects = new Objects(await connectionTo(nats), optionsFor(nats));
  await expect(objects.put('large', new Uint8Array(5_000_000))).rejects.toThrow(/resource/);
  await load(replicas[1], CHAIN);
  await untilUsesUnder(10_000);
  await untilPays(replicas[0], '7');
});

test('what a crashed upload left behind is removed once it is old', async () => {
  const connection = await connectionTo(await natsForTest());
  const { manager } = connection;
  const objects = new Objects(connection, { urls: [], name: 'graph', copies: 1 });
  for (const name of ['wanted', 'orphan']) await objects.put(name, Uint8Array.of(1));
  await manager.jetstream().publish('$O.graph.C.unfinished', 'chunk');
  const messages = async () => (await manager.streams.info('OBJ_graph')).state.messages;
  await objects.removeOrphans(['wanted'], Date.now());
  expect(await messages()).toBe(5);
  await objects.removeOrphans(['wanted', 'not to be found'], Date.now() + 3_600_000);
  expect(await messages()).toBe(5);
  await objects.removeOrphans(['wanted'], Date.now() + 3_600_000);
  expect([await messages(), await objects.get('wanted')]).toEqual([2, Uint8Array.of(1)]);
});

test('an entry of an unknown version is never skipped, until a load supersedes it', async () => {
  const nats = await natsForTest();
  const replica = await replicaOf(nats);
  await load(replica, CHAIN);
  await (await managerOf(nats)).jetstream().publish('pathfinder.log.update', '{"version":3}');
  await expect(update(replica, CHAIN)).rejects.toThrow(/version 3/);
  await untilStatus(replica, { ready: false });
  await load(replica, [[A, C, C, 3]]);
  expect([await maximum(replica, A, C), (await replica.get('/ready')).status]).toEqual(['3', 200]);
});

test('an update of version 1 that is past its limit holds up no replica', async () => {
  const nats = await natsForTest();
  const writer = await replicaOf(nats);
  await loadCrowdedPool(writer);
  const entry = { version: 1, id: 'old', changedAt: 1, kind: 'update', edges: [[A, C, D, '0']] };
  await (await managerOf(nats)).jetstream().publish('pathfinder.log.update', JSON.stringify(entry));
  await update(writer, [[A, C, A, 2]]);
  const reader = await replicaOf(nats);
  for (const replica of [writer, reader]) await untilPays(replica, '7');
  await untilStatus(reader, { ready: true });
});

test('cancel reaches the replica that runs the request', async () => {
  const nats = await natsForTest();
  const [running, other] = await Promise.all([0, 1].map(() => replicaOf(nats)));
  await load(other, CHAIN);
  await untilPays(running, '7');
  const reply = running.send('compute_transfer', { from: A, to: C, max_hops: FAULTS.stall });
  await untilStatus(running, { workers: { busy: 1 } });
  expect(await other.call('cancel', [2])).toBe(false);
  expect(await other.call('cancel', [1])).toBe(true);
  expect((await reply).error.code).toBe(-32800);
});

test('a good load through another replica ends a degraded state', async () => {
  const nats = await natsForTest();
  const [failing, other] = await Promise.all([0, 1].map(() => replicaOf(nats)));
  await load(failing, CHAIN);
  await failing.send('load_edges_csv', { file: '/no/such/file' });
  await update(other, [[B, C, B, 9]]);
  await untilPays(failing, '9');
  expect((await failing.call('get_status')).lastLoadFailed).toBe(true);
  await load(other, CHAIN);
  await untilStatus(failing, { lastLoadFailed: false, failedLoads: 1 });
});

test('cancel stops the request on every replica, and spares a later one', async () => {
  const nats = await natsForTest();
  const replicas = await Promise.all([0, 1].map(() => replicaOf(nats)));
  await load(replicas[0], CHAIN);
  await untilPays(replicas[1], '7');
  const params = { from: A, to: C, max_hops: FAULTS.stall };
  const replies = replicas.map((replica) => replica.send('compute_transfer', params));
  for (const replica of replicas) await untilStatus(replica, { workers: { busy: 1 } });
  expect(await replicas[0].call('cancel', [1])).toBe(true);
  for (const reply of replies) expect((await reply).error.code).toBe(-32800);

  const response = await replicas[0].post([
    { method: 'cancel', params: [2] },
    { id: 2, method: 'compute_transfer', params: { ...params, timeout_ms: 300 } },
  ]);
  const [cancelled, later] = await response.json();
  expect(cancelled.result).toBe(false);
  expect(later.error?.code).not.toBe(-32800);
});
