import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { A, account, B, C, CHAIN, csvOf, eventually } from '../../support/server-fixtures.js';
import { FAULTS, maximum, serverForTest, tempFile } from '../../support/server-fixtures.js';
import { tempFolder, update, WITH_FAULTS, type Row } from '../../support/server-fixtures.js';
import { withRows, Writer } from '../../support/writer.js';

const KILLS = 50;

test(`every acknowledged change outlives ${KILLS} kills at random moments`, async () => {
  const flags = ['--state-dir', tempFolder(), '--threads', '1'];
  const graphFile = join(tempFolder(), 'graph.csv');
  const ballast = csvOf(Array.from({ length: 3000 }, (_, i): Row => [A, B, account(i), 1]));
  const random = new Random(1);
  const writer = new Writer(1);
  let server = await serverForTest(flags);
  await update(server, CHAIN);

  for (let kill = 0; kill < KILLS; kill++) {
    const [changesBeforeKill, delayMs] = [random.between(0, 25), random.between(0, 30)];
    let killed;
    // The second half has no loads, so that compaction runs and is killed too.
    const loadShare = kill < KILLS / 2 ? 0.4 : 0;
    let unacknowledged;
    for (let changes = 0; ; changes++) {
      if (changes === changesBeforeKill) killed = sleep(delayMs).then(() => server.stop());
      const rows = writer.nextRows();
      const isLoad = random.chance(loadShare);
      unacknowledged = withRows(isLoad ? new Map() : writer.edges, rows);
      const change = isLoad
        ? server.call('load_edges_csv', { file: tempFile(ballast + csvOf(rows), graphFile) })
        : update(server, rows);
      const failure = await change.then(
        () => undefined,
        (error) => error,
      );
      if (failure) {
        expect(failure, 'only the connection may fail').toBeInstanceOf(TypeError);
        break;
      }
      writer.edges = unacknowledged;
    }
    expect(await killed, 'it must end by the signal').toBeNull();
    server = await serverForTest(flags);
    const found = await writer.edgesAt(server);
    expect([writer.edges, unacknowledged]).toContainEqual(found);
    writer.edges = found;
  }
});

test('compaction bounds the folder under endless updates, and loses none', async () => {
  const folder = tempFolder();
  const server = await serverForTest(['--state-dir', folder]);
  const writer = new Writer(2);
  const change = async () => {
    const rows = writer.nextRows();
    await update(server, rows);
    writer.edges = withRows(writer.edges, rows);
  };
  for (let i = 0; i < 300; i++) await change();
  await eventually(async () => {
    await change();
    return statSync(join(folder, 'graph.state')).size;
  }).toBeLessThan(2 ** 20);
  await server.stop('SIGTERM');
  expect(readdirSync(folder)).toEqual(['graph.state']);
  expect(await writer.edgesAt(await serverForTest(['--state-dir', folder]))).toEqual(writer.edges);
});

test('a worker that hangs is replaced, and its request gets an error', async () => {
  const server = await serverForTest(['--threads', '1'], WITH_FAULTS);
  await update(server, CHAIN);
  await maximum(server, A, C);
  const params = { from: A, to: C, max_hops: FAULTS.hang, timeout_ms: 2000 };
  expect((await server.send('compute_transfer', params)).error.code).toBe(-32603);
  expect(await maximum(server, A, C)).toBe('7');
});
