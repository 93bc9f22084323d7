import { appendFileSync, copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import pino from 'pino';
import { afterAll, expect, test } from 'vitest';
import { Engine } from '../../../dist/engine/engine.js';
import { DirectoryLog } from '../../../dist/store/directory/log.js';
import { encodeUpdate } from '../../../dist/store/directory/state-format.js';
import { startServer } from '../../support/server.js';
import { A, account, B, C, CHAIN, csvOf, D, edgesOf, load } from '../../support/server-fixtures.js';
import { maximum, serverForTest, tempFile, tempFolder } from '../../support/server-fixtures.js';
import { loadCrowdedPool, update, type Row } from '../../support/server-fixtures.js';
import { answersOf, releasedAnswers, RESTATED, sample, SAMPLES } from '../version-1/samples.js';

function stateFolder() {
  // Longer than the path of a socket may be.
  const folder = join(tempFolder(), 'state'.repeat(30));
  return { folder, file: join(folder, 'graph.state'), flags: ['--state-dir', folder] };
}

test('a restart has the same graph at the same age, though the loaded file has changed', async () => {
  const { flags } = stateFolder();
  const seed = tempFile(csvOf(CHAIN));
  const first = await serverForTest([...flags, '--load', seed]);
  tempFile(csvOf([[A, C, C, 1]]), seed);
  await update(first, [[B, C, B, 9]]);
  const { changedAt } = (await first.call('get_status')).graph;
  await expect(startServer(flags)).rejects.toThrow(/code 1: .*state: another process is using it/);
  await first.stop();

  const second = await serverForTest([...flags, '--load', seed]);
  expect(await maximum(second, A, C)).toBe('9');
  expect((await second.call('get_status')).graph).toMatchObject({ edges: 2, changedAt });
  expect(await second.stop('SIGTERM')).toBe(0);
  expect(readdirSync(flags[1])).toEqual(['graph.state']);
});

test('an empty update changes nothing and is not stored', async () => {
  const { flags } = stateFolder();
  const first = await serverForTest(flags);
  expect([await update(first, []), (await first.get('/ready')).status]).toEqual([0, 503]);
  await first.stop();
  const second = await serverForTest([...flags, '--load', tempFile(csvOf(CHAIN))]);
  const { changedAt } = (await second.call('get_status')).graph;
  expect(await update(second, [])).toBe(2);
  expect((await second.call('get_status')).graph).toMatchObject({ changedAt });
});

test('a file of version 1 is read, and a torn last write is dropped from it', async () => {
  const folder = tempFolder();
  const file = join(folder, 'graph.state');
  // The chain, then an edge of 5 from C to D, then the edge from B to C raised to 9.
  copyFileSync(new URL('../version-1/edge-list.state', import.meta.url), file);
  truncateSync(file, statSync(file).size - 3);
  const server = await serverForTest(['--state-dir', folder]);
  expect([await maximum(server, A, C), await maximum(server, A, D)]).toEqual(['7', '5']);
  await update(server, [[A, D, D, 1]]);
  await server.stop();
  expect(await maximum(await serverForTest(['--state-dir', folder]), A, D)).toBe('6');
});

test.each(SAMPLES)(
  'the file "%s" of version 1 gives the same values, also when it has grown',
  async (name) => {
    const folder = tempFolder();
    const file = tempFile(sample(`${name}.state`), join(folder, 'graph.state'));
    const released = releasedAnswers(`${name}.state`);
    const start = () => serverForTest(['--state-dir', folder, '--threads', '1']);
    const reader = await start();
    expect(await answersOf(reader)).toEqual(released);
    await reader.stop('SIGTERM');
    expect(readFileSync(file), 'the older release must still read it').toEqual(
      sample(`${name}.state`),
    );

    const writer = await start();
    await update(writer, [RESTATED]);
    await writer.stop();
    expect(readFileSync(file, 'latin1').slice(0, 256)).toContain('"version":2');
    expect((await answersOf(await start())).maxima).toEqual(released.maxima);
  },
);

test('a refused update that a crash has left in the file does not keep a server from starting', async () => {
  const { flags, file } = stateFolder();
  const first = await serverForTest(flags);
  await loadCrowdedPool(first);
  await first.stop();
  const edges = [{ from: A, to: C, tokenOwner: D, capacity: 0n }];
  appendFileSync(
    file,
    Buffer.concat(
      encodeUpdate({ change: { kind: 'edges', edges, listsTokens: true }, changedAt: 0 }),
    ),
  );
  const second = await serverForTest(flags);
  await update(second, [[A, C, A, 2]]);
  await second.stop();
  expect(await maximum(await serverForTest(flags), A, C)).toBe('7');
});

const logger = pino({ level: 'silent' });
const host = { engine: new Engine({ threads: 1, queue: 0 }, logger), logger, cancel: () => false };
afterAll(() => host.engine.close());

const intact = () => sample('edge-list.state');
const flipped = (at: number) => intact().with(at, intact().at(at)! ^ 1);
const future = '{"format":"pathfinder-state","version":3}';

test.each([
  [/header is damaged/, () => flipped(20)],
  [/does not match its checksum/, () => flipped(350)],
  [/update at byte \d+ is damaged/, () => flipped(-200)],
  [/ends early/, () => intact().subarray(0, -200)],
  [/ends early/, () => intact().subarray(0, 350)],
  [/version 3/, () => `${crc32(future).toString(16).padStart(8, '0')} ${future}\n`],
])('other damage is refused by name, and the file is left alone: %s', async (reason, content) => {
  const folder = tempFolder();
  const file = tempFile(content(), join(folder, 'graph.state'));
  const failure = await DirectoryLog.open(folder, host).catch((error) => error.message);
  expect(failure).toMatch(reason);
  expect(failure).toContain(file);
  expect(readFileSync(file)).toEqual(Buffer.from(content()));
});

test.each([
  ['SIGKILL', 300],
  ['SIGTERM', 10],
] as const)('after %s, zeros over the last %i bytes are no torn write', async (signal, bytes) => {
  const { flags, file } = stateFolder();
  const server = await serverForTest(flags);
  for (const wei of [1, 2, 3]) await update(server, [[A, B, A, wei]]);
  await server.stop(signal);
  tempFile(readFileSync(file).fill(0, statSync(file).size - bytes), file);
  await expect(startServer(flags)).rejects.toThrow(/update at byte \d+ is damaged/);
});

test('a full disk gives an error and leaves the graph as it was', async () => {
  const { flags, folder } = stateFolder();
  const wrapper = ['sh', '-c', 'ulimit -f 8 && exec "$@"', 'sh'];
  const server = await serverForTest(flags, { wrapper });
  await load(server, CHAIN);
  const large = Array.from({ length: 500 }, (_, i): Row => [A, account(i + 2), A, 1]);
  for (const change of [
    { method: 'update_edges', params: edgesOf(large) },
    { method: 'load_edges_csv', params: { file: tempFile(csvOf(large)) } },
  ]) {
    const response = await server.post(change);
    expect([response.status, (await response.json()).error.code]).toEqual([503, -32006]);
    expect(await maximum(server, A, C)).toBe('7');
  }
  expect(readdirSync(folder)).not.toContain('load.tmp');
  expect(await update(server, [[B, C, B, 9]])).toBe(2);
  await server.stop();
  expect(await maximum(await serverForTest(flags), A, C)).toBe('9');
});
