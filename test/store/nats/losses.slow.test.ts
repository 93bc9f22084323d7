// A log that has lost changes, or only seems to have.
import { cpSync } from 'node:fs';
import pino from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Engine } from '../../../dist/engine/engine.js';
import { newStamp } from '../../../dist/store/nats/entry.js';
import { Objects } from '../../../dist/store/nats/objects.js';
import { LogReader } from '../../../dist/store/nats/reader.js';
import { EntryStream } from '../../../dist/store/nats/stream.js';
import { connectionTo, managerOf, natsForTest, optionsFor, replicaOf } from '../../support/nats.js';
import type { TestServer } from '../../support/server.js';
import { A, account, B, C, CHAIN, eventually, load } from '../../support/server-fixtures.js';
import {
  maximum,
  tempFolder,
  untilStatus,
  update,
  type Row,
} from '../../support/server-fixtures.js';

const untilPays = (server: TestServer, wei: string) =>
  eventually(() => maximum(server, A, C).catch(String)).toBe(wei);

test('after NATS has lost its data, replicas keep their graph and a load mends the log', async () => {
  const nats = await natsForTest();
  const replicas = await Promise.all([0, 1].map(() => replicaOf(nats)));
  await load(replicas[0], CHAIN);
  await untilPays(replicas[1], '7');
  await nats.kill();
  await natsForTest({ port: nats.port });
  for (const replica of replicas) {
    await eventually(() => update(replica, CHAIN).catch(String)).toMatch(/only a load can mend/);
    expect(await maximum(replica, A, C)).toBe('7');
  }
  await load(replicas[0], [[A, C, C, 3]]);
  expect(await update(replicas[1], CHAIN)).toBe(3);
  await untilPays(replicas[0], '10');
});

test.each([
  ['updates', 1],
  ['a checkpoint', 9000],
])('%s made before a loss is noticed: no replica takes that for the graph', async (_, edges) => {
  const nats = await natsForTest();
  const old = await replicaOf(nats);
  await load(old, CHAIN);
  old.process.kill('SIGSTOP');
  await nats.kill();
  const { streams } = await managerOf(await natsForTest({ port: nats.port }));
  const fresh = await replicaOf(nats);
  await update(
    fresh,
    Array.from({ length: edges }, (_, i): Row => [A, account(i + 9), A, 1]),
  );
  const firstKept = async () => (await streams.info('pathfinder')).state.first_seq;
  await eventually(firstKept).toBe(edges === 1 ? 1 : 2);
  old.process.kill('SIGCONT');

  await untilStatus(fresh, { ready: false, reason: expect.stringMatching(/lost/) });
  const replicas = [old, fresh, await replicaOf(nats)];
  for (const replica of replicas)
    await expect(update(replica, CHAIN)).rejects.toThrow(/only a load/);
  expect(await old.call('get_status')).toMatchObject({ ready: true, graph: { edges: 2 } });
  expect(await replicas[2].call('get_status')).toMatchObject({ ready: false, graph: null });
  await load(fresh, [[A, C, C, 3]]);
  expect(await update(old, CHAIN)).toBe(3);
  for (const replica of replicas) await untilStatus(replica, { ready: true, graph: { edges: 3 } });
});

test('a log that has lost only its end rolls no replica back', async () => {
  const first = await natsForTest();
  const replica = await replicaOf(first);
  await load(replica, CHAIN);
  await first.kill();
  const backup = tempFolder();
  cpSync(first.folder, backup, { recursive: true });
  const second = await natsForTest(first);
  await eventually(() => update(replica, [[B, C, B, 9]]).catch(String)).toBe(2);
  await second.kill();
  await natsForTest({ port: first.port, folder: backup });
  await eventually(() => update(replica, CHAIN).catch(String)).toMatch(/only a load/);
  expect([await maximum(replica, A, C), (await replica.get('/ready')).status]).toEqual(['9', 200]);

  const late = await replicaOf(first);
  await expect(update(late, CHAIN)).rejects.toThrow(/only a load/);
  expect(await late.call('get_status')).toMatchObject({ ready: false, graph: null });
  // A clean stop waits for whatever a replica is removing.
  for (const server of [replica, late]) await server.stop('SIGTERM');
  const { streams } = await managerOf(first);
  expect((await streams.info('pathfinder')).state).toMatchObject({ first_seq: 1, messages: 2 });
  expect((await streams.info('OBJ_pathfinder')).state.messages).toBe(2);
});

test('when NATS comes back with its data after a start without, all go on by themselves', async () => {
  const nats = await natsForTest();
  const old = await replicaOf(nats);
  await load(old, CHAIN);
  await update(old, [[B, C, B, 8]]);
  await nats.kill();
  const empty = await natsForTest({ port: nats.port });
  await eventually(() => update(old, CHAIN).catch(String)).toMatch(/only a load/);
  const young = await replicaOf(nats);
  await expect(update(young, CHAIN)).rejects.toThrow(/only a load/);
  await empty.kill();

  await natsForTest(nats);
  await untilPays(young, '8');
  await eventually(() => update(old, [[B, C, B, 9]]).catch(String)).toBe(2);
  for (const replica of [young, await replicaOf(nats)]) await untilPays(replica, '9');
});

test('a loss that was recorded on a stale read stops nobody', async () => {
  const nats = await natsForTest();
  const replica = await replicaOf(nats);
  for (let loads = 0; loads < 2; loads++) await load(replica, CHAIN);
  const connection = await connectionTo(nats);
  const stream = new EntryStream(connection, optionsFor(nats));
  await eventually(async () => (await stream.state()).first_seq).toBe(2);

  // A second replica, to which NATS answers once as a leader does that has yet to apply its log.
  const logger = pino({ level: 'silent' });
  const engine = new Engine({ threads: 1, queue: 0 }, logger);
  onTestFinished(() => engine.close());
  const reader = new LogReader({ engine, logger, cancel: () => false });
  const storage = { stream, objects: new Objects(connection, optionsFor(nats)) };
  await reader.catchUp(storage);
  const state = await stream.state();
  vi.spyOn(stream, 'state').mockResolvedValueOnce({ ...state, last_seq: 1 });
  await expect(reader.catchUp(storage)).rejects.toThrow(/outdated/);
  expect(await stream.at(3)).toMatchObject({ kind: 'loss' });
  await reader.catchUp(storage);
  expect(reader.stop).toBeUndefined();

  await update(replica, [[B, C, B, 9]]);
  await untilPays(await replicaOf(nats), '9');
  // Enough for a checkpoint, which has to follow that entry.
  await update(replica, Array(9000).fill([B, C, B, 8]));
  await eventually(async () => (await stream.state()).first_seq).toBe(6);
});

test('an image that NATS does not hold whole supersedes nothing', async () => {
  const nats = await natsForTest();
  const replica = await replicaOf(nats);
  await load(replica, CHAIN);
  const stream = new EntryStream(await connectionTo(nats), optionsFor(nats));
  await stream.append({ ...newStamp(), kind: 'checkpoint', through: 1, imageBytes: 100 });
  await update(replica, [[B, C, B, 9]]);
  await replica.stop('SIGTERM');
  await untilPays(await replicaOf(nats), '9');
});
