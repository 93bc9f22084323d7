// Streams that the release with version 1 of the log has left.
import type { JetStreamManager } from '@nats-io/jetstream';
import { expect, test } from 'vitest';
import { managerOf, natsForTest, replicaOf } from '../../support/nats.js';
import { CHAIN, eventually, load, untilStatus, update } from '../../support/server-fixtures.js';
import { answersOf, releasedAnswers, RESTATED } from '../version-1/samples.js';
import { restoreStreams, SAMPLES } from '../version-1/samples.js';

async function restored(name: string) {
  const nats = await natsForTest();
  const manager = await managerOf(nats);
  const [first] = await restoreStreams(manager, `${name}.nats.json`);
  return {
    nats,
    manager,
    released: releasedAnswers(`${name}.nats.json`),
    origin: first.origin ?? { id: first.id, loadedAt: first.changedAt },
    state: async () => (await manager.streams.info('pathfinder')).state,
    readyReplica: async () => {
      const replica = await replicaOf(nats);
      await untilStatus(replica, { ready: true });
      return replica;
    },
  };
}

async function recordLoss(manager: JetStreamManager, origin: object) {
  const loss = JSON.stringify({ version: 1, id: 'loss', changedAt: 1, kind: 'loss', origin });
  return (await manager.jetstream().publish('pathfinder.log.base', loss)).seq;
}

test.each(SAMPLES)(
  'the stream "%s" gives the same values, also when it has grown',
  async (name) => {
    const { released, state, readyReplica } = await restored(name);
    const { last_seq } = await state();
    const replica = await readyReplica();
    expect(await answersOf(replica)).toEqual(released);
    expect(await state(), 'older replicas must be able to go on').toMatchObject({ last_seq });

    await update(replica, [RESTATED]);
    expect((await answersOf(await readyReplica())).maxima).toEqual(released.maxima);
    await update(replica, Array(9000).fill(RESTATED));
    await eventually(async () => (await state()).messages).toBe(1);
    expect((await answersOf(await readyReplica())).maxima).toEqual(released.maxima);
  },
);

test.each(SAMPLES)(
  'the stream "%s" goes on after a loss, if it is whole before it',
  async (name) => {
    const { manager, origin, released, readyReplica } = await restored(name);
    await recordLoss(manager, origin);
    const replica = await readyReplica();
    expect(await answersOf(replica)).toEqual(released);
    await eventually(() => update(replica, [RESTATED]).catch(String)).toBe(released.edges);
    expect((await answersOf(await readyReplica())).maxima).toEqual(released.maxima);
  },
);

test('a running replica restores a log that an older one has purged after a loss', async () => {
  const { manager, origin, released, readyReplica } = await restored('updates');
  const replica = await readyReplica();
  replica.process.kill('SIGSTOP');
  await manager.streams.purge('pathfinder', { seq: await recordLoss(manager, origin) });
  replica.process.kill('SIGCONT');
  expect(await answersOf(await readyReplica())).toEqual(released);
});

test.each(['purged', 'of another graph'])('a log that is %s waits for a load', async (fault) => {
  const { nats, manager, origin, state } = await restored('updates');
  const seq = await recordLoss(manager, fault === 'purged' ? origin : { id: 'other', loadedAt: 1 });
  if (fault === 'purged') await manager.streams.purge('pathfinder', { seq });
  const { messages } = await state();
  const replica = await replicaOf(nats);
  await expect(update(replica, CHAIN)).rejects.toThrow(/only a load/);
  expect(await replica.call('get_status')).toMatchObject({ ready: false, graph: null });
  expect(await state()).toMatchObject({ messages });
  await load(replica, CHAIN);
  expect(await update(replica, CHAIN)).toBe(2);
});
