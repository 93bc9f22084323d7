// Three NATS servers with three copies, as the docs recommend. Nothing acknowledged may be lost, and
// nothing but sending a change again may be needed.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { clusterForTest, connectionTo, managerOf } from '../../support/nats.js';
import type { TestServer } from '../../support/server.js';
import { A, account, B, csvOf, tempFile, update, type Row } from '../../support/server-fixtures.js';
import { withRows, Writer } from '../../support/writer.js';

type Cluster = Awaited<ReturnType<typeof clusterForTest>>;

/** Elections take up to ten seconds each, and several may fail in a row. */
const patiently = <T>(read: () => Promise<T>) =>
  expect.poll(() => read().catch(String), { timeout: 120_000, interval: 200 });

/** No two writers share an edge, so a later change cannot hide the loss of an earlier one. */
class History {
  readonly #writers: Writer[] = [];

  async write(replica: TestServer, count: number) {
    for (let i = 0; i < count; i++) {
      const writer = new Writer(this.#writers.length);
      const rows = writer.nextRows();
      this.#writers.push(writer);
      await patiently(() => update(replica, rows)).toBeTypeOf('number');
      writer.edges = withRows(writer.edges, rows);
    }
  }

  async expectWholeAt(replicas: TestServer[]) {
    const read = async (replica: TestServer) => {
      const found = [];
      for (const writer of this.#writers) found.push(await writer.edgesAt(replica));
      return found;
    };
    for (const replica of replicas) {
      await patiently(() => read(replica)).toEqual(this.#writers.map(({ edges }) => edges));
      await patiently(() => replica.call('get_status')).toMatchObject({ ready: true });
      expect(replica.logs()).not.toContain('lost changes');
    }
  }
}

/** Waits until every member has all of both streams. Gives the leader of the named one. */
async function untilLevel({ members }: Cluster, name = 'pathfinder') {
  const { streams } = await managerOf(...members);
  let leader = 0;
  await patiently(async () => {
    const infos = await Promise.all(['pathfinder', 'OBJ_pathfinder'].map((n) => streams.info(n)));
    leader = Number(infos.find(({ config }) => config.name === name)!.cluster!.leader);
    return infos.flatMap(({ cluster }) => cluster!.replicas!.map(({ current }) => current));
  }).toEqual([true, true, true, true]);
  return leader;
}

async function loadedCluster() {
  const cluster = await clusterForTest();
  const replica = await cluster.replica();
  const file = tempFile(csvOf([[A, B, A, 1]]));
  await patiently(() => replica.call('load_edges_csv', { file })).toBe(1);
  const history = new History();
  await history.write(replica, 3);
  return { cluster, replica, history };
}

/** For cases that mostly wait. All have ended before a failure is reported. */
async function sideBySide(cases: Promise<void>[]) {
  await Promise.allSettled(cases);
  await Promise.all(cases);
}

test('a full restart loses nothing, in any order, though one member is stale', async () => {
  const restart = async (order: number[]) => {
    const { cluster, replica, history } = await loadedCluster();
    await untilLevel(cluster);
    await cluster.members[0].kill('SIGINT');
    await history.write(replica, 5);
    for (const i of [1, 2]) await cluster.members[i].kill('SIGINT');

    const [first, second, third] = order;
    await cluster.start(first);
    // After ten seconds alone, a member begins to answer from its own copy.
    if (first === 0) await patiently(async () => replica.logs()).toContain('has no leader');
    await cluster.start(second);
    await history.write(replica, 2);
    await cluster.start(third);
    await history.write(replica, 2);
    await history.expectWholeAt([replica, await cluster.replica()]);
  };
  const orders = ['012', '021', '102', '120', '201', '210'];
  await sideBySide(orders.map((order) => restart([...order].map(Number))));
});

async function whileWriting(
  disturb: (cluster: Cluster, more: () => Promise<void>) => Promise<void>,
) {
  const { cluster, replica, history } = await loadedCluster();
  const other = await cluster.replica();
  let [written, isWriting] = [0, true];
  const writing = (async () => {
    for (; isWriting; written++) {
      await history.write(written % 2 ? replica : other, 1);
      await sleep(50);
    }
  })();
  const more = () => {
    const before = written;
    return patiently(async () => written).toBeGreaterThan(before + 3);
  };
  await sideBySide([writing, disturb(cluster, more).finally(() => (isWriting = false))]);
  await history.expectWholeAt([replica, other, await cluster.replica()]);
}

const rollingRestart = () =>
  whileWriting(async (cluster, more) => {
    for (const i of [0, 1, 2]) {
      await untilLevel(cluster);
      await cluster.members[i].kill('SIGINT');
      await more();
      await cluster.start(i);
    }
  });

const killsDuringWrites = () =>
  whileWriting(async (cluster, more) => {
    for (let kills = 0; kills < 2; kills++) {
      const leader = await untilLevel(cluster);
      await cluster.members[leader].kill();
      await more();
      await cluster.start(leader);
    }
  });

async function killDuringUpload() {
  const { cluster, replica } = await loadedCluster();
  const leader = await untilLevel(cluster, 'OBJ_pathfinder');
  const { nats } = await connectionTo(cluster.members[leader]);
  const chunks = nats.subscribe('$O.pathfinder.C.>', { max: 3 });
  await nats.flush();
  const edges = 100_000;
  const star = Array.from({ length: edges }, (_, i): Row => [A, account(i + 2), A, 1]);
  const file = tempFile(csvOf(star));
  const loading = patiently(() => replica.call('load_edges_csv', { file })).toBe(edges);
  const killing = async () => {
    for await (const chunk of chunks) expect(chunk.data.length).toBeGreaterThan(0);
    await cluster.members[leader].kill();
  };
  await sideBySide([loading, killing()]);
  await cluster.start(leader);
  const history = new History();
  await history.write(replica, 2);
  const late = await cluster.replica();
  await history.expectWholeAt([replica, late]);
  const [graph, lateGraph] = await Promise.all(
    [replica, late].map(async (server) => (await server.call('get_status')).graph),
  );
  expect(graph.edges).toBeGreaterThan(edges);
  expect(lateGraph.edges).toBe(graph.edges);
}

test('a rolling restart loses nothing, nor does kill -9 of the leader in writes or an upload', () =>
  sideBySide([rollingRestart(), killsDuringWrites(), killDuringUpload()]));
