import { once } from 'node:events';
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cpuQuota } from '../../src/cli/serve/cpus.js';
import { HttpServer } from '../../src/server/http/server.js';
import { OpenQueries } from '../../src/server/open-queries.js';
import { openSocket, postText, textOf } from '../support/raw-http.js';
import { startServer } from '../support/server.js';
import { A, C, CHAIN, csvOf, eventually, FAULTS, maximum } from '../support/server-fixtures.js';
import { serverForTest, tempFile, tempFolder, untilStatus } from '../support/server-fixtures.js';
import { account, load, update, WITH_FAULTS, type Row } from '../support/server-fixtures.js';

test('a taken port leaves nothing stored, and an unread --load is announced', async () => {
  const state = join(tempFolder(), 'state');
  const flags = (rows: Row[]) => ['--state-dir', state, '--load', tempFile(csvOf(rows))];
  const holder = await serverForTest();
  await expect(
    startServer([...flags(CHAIN.slice(1)), '--port', new URL(holder.url).port]),
  ).rejects.toThrow(/code 2: .*Cannot listen.*EADDRINUSE.*\n.*--port/);
  expect(existsSync(state)).toBe(false);

  const first = await serverForTest(flags(CHAIN));
  expect(await maximum(first, A, C)).toBe('7');
  await first.stop('SIGTERM');
  expect(first.output()).not.toContain('--load');

  const second = await serverForTest([...flags(CHAIN.slice(1)), '--log-level', 'silent']);
  await eventually(second.output).toMatch(/--load \S+ was not read, because \S+ already holds/);
  expect(await maximum(second, A, C)).toBe('7');
});

test('a request that comes during the start waits for its end', async () => {
  const options = { host: '127.0.0.1', port: 0, corsOrigins: [], idleTimeoutMs: 60_000 };
  const http = new HttpServer(options, new OpenQueries());
  const url = await http.listen(console);
  onTestFinished(() => http.drain(0));
  const reply = fetch(url, { method: 'POST', body: 'early' }).then((response) => response.text());
  const waited = new Promise((resolve) => setTimeout(resolve, 200, 'waiting'));
  expect(await Promise.race([reply, waited])).toBe('waiting');
  http.serve(({ request, writer }) =>
    request.on('data', (body) => writer.end({ status: 200, body })),
  );
  expect(await reply).toBe('early');
});

test('SIGTERM lets a large reply reach a slow reader, and closes idle connections', async () => {
  const server = await serverForTest(['--timeout', '5m', '--idle-timeout', '5m']);
  const tokens = Array.from({ length: 1000 }, (_, index) => account(10 + index));
  await load(
    server,
    tokens.map((token): Row => [A, C, token, 10n ** 70n]),
  );
  const batch = Array(70).fill({ method: 'get_account', params: { address: A, limit: 1000 } });
  const [reader, idle] = [openSocket(server.url), openSocket(server.url)];
  idle.write(postText({ method: 'get_status' }));
  reader.write(postText(batch));
  await Promise.all([once(reader, 'readable'), once(idle, 'readable')]);

  const exitCode = server.stop('SIGTERM');
  await eventually(server.logs).toContain('shutting down');
  await new Promise((resolve) => setTimeout(resolve, 200));
  const reply = Buffer.concat(await reader.toArray()).toString();
  // More than the kernel's buffers take.
  expect(reply.length).toBeGreaterThan(9e6);
  const chunks = reply.slice(reply.indexOf('\r\n\r\n')).replace(/\r\n[\da-f]+\r\n/g, '');
  expect(JSON.parse(chunks)).toHaveLength(batch.length);
  expect(await textOf(idle)).toContain('"ready":true');
  expect(await exitCode).toBe(0);
});

// The kernel drops a signal that process 1 sends itself. A `kill` that does nothing stands in for that.
const AS_PROCESS_1 = '--import data:text/javascript,process.kill=()=>true';

test.each([
  ['by that signal', '', null],
  ['with its exit code, where it is process 1', AS_PROCESS_1, 130],
])('a second signal ends the server %s', async (_, nodeOption, exitCode) => {
  const env = { NODE_OPTIONS: `${WITH_FAULTS.env!.NODE_OPTIONS} ${nodeOption}` };
  const server = await serverForTest(['--timeout', '5m', '--threads', '1'], { env });
  await update(server, CHAIN);
  const params = { from: A, to: C, max_hops: FAULTS.hang };
  openSocket(server.url).write(postText({ method: 'compute_transfer', params }));
  await untilStatus(server, { workers: { busy: 1 } });
  server.process.kill('SIGTERM');
  await eventually(server.logs).toContain('shutting down');
  expect(await server.stop('SIGINT')).toBe(exitCode);
});

describe('the CPU quota', () => {
  const v1 = (quota: number) => ({
    'cpu/cpu.cfs_quota_us': `${quota}\n`,
    'cpu/cpu.cfs_period_us': '100000\n',
  });

  test.each([
    ['0::/\n', { 'cpu.max': '200000 100000\n' }, 2],
    ['0::/\n', { 'cpu.max': '10000 100000\n' }, 1],
    ['0::/\n', { 'cpu.max': 'max 100000\n' }, Infinity],
    ['0::/a/b\n', { 'a/cpu.max': '250000 100000\n', 'a/b/cpu.max': '800000 100000\n' }, 3],
    ['0::/a\n', { 'b/cpu.max': '100000 100000\n' }, Infinity],
    ['3:cpuset:/\n2:cpu,cpuacct:/docker/1f\n0::/\n', v1(150_000), 2],
    ['2:cpu:/\n', v1(-1), Infinity],
    ['', {}, Infinity],
  ])('of %j with %j is %d', (groups, files, cores) => {
    const root = tempFolder();
    const write = (path: string, text: string) => {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      tempFile(text, join(root, path));
    };
    write('proc/self/cgroup', groups);
    for (const [name, text] of Object.entries<string>(files)) write(`sys/fs/cgroup/${name}`, text);
    expect(cpuQuota(root)).toBe(cores);
  });
});
