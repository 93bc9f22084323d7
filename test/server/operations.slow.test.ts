import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, test } from 'vitest';
import { startServer } from '../support/server.js';
import { A, C, CHAIN, csvOf, eventually, load, maximum } from '../support/server-fixtures.js';
import { FAULTS, rawPost, serverForTest, tempFile } from '../support/server-fixtures.js';
import { untilStatus, update, WITH_FAULTS } from '../support/server-fixtures.js';

describe('starting', () => {
  test('it is alive but not ready until it has a graph, which an update can make', async () => {
    const server = await serverForTest();
    expect((await server.get('/health')).status).toBe(200);
    expect((await server.get('/ready')).status).toBe(503);
    expect(await (await server.get('/examples')).json()).toEqual([]);
    expect((await server.send('compute_transfer', { from: A, to: C })).error).toEqual({
      code: -32000,
      message: 'no graph loaded',
    });
    await update(server, CHAIN);
    expect((await server.get('/ready')).status).toBe(200);
  });

  test('variables stand for flags, and a flag wins', async () => {
    const env = {
      PATHFINDER_LOAD: tempFile(csvOf(CHAIN)),
      PATHFINDER_QUEUE: '5',
      PATHFINDER_DEMO: 'false',
    };
    const server = await serverForTest(['--threads', '1'], { env });
    expect(await server.call('get_status')).toMatchObject({
      ready: true,
      graph: { edges: 2, accounts: 3 },
      workers: { total: 1 },
      queue: { capacity: 5 },
      store: { kind: 'memory' },
    });
  });

  test.each([
    [['--load', '/no/such/file'], {}, /code 1: error: .no.such.file: no such file[^\n]*\n$/],
    [['--timeout', 'soon'], {}, /code 2: .*--timeout/],
    [['--demo', '--state-dir', 'x'], {}, /code 2: .*--demo/],
    [['--nats', 'http://user:secret@x'], {}, /code 2: error: --nats must be URLs[^@]*$/],
    [['--nats', 'user:50%@127.0.0.1:1'], {}, /code 2: error: --nats must have percent[^@]*$/],
    // The port that Kubernetes injects is passed over, so the start gets as far as the file.
    [['--load', '/no/such/file'], { PATHFINDER_PORT: 'tcp://127.0.0.1:80' }, /no such file/],
    [[], { PATHFINDER_ADMIN_TOKEN: '' }, /code 2: .*empty/],
  ])('%j with %j is refused', async (flags, env, reason) => {
    await expect(startServer(flags, { env })).rejects.toThrow(reason);
  });

  test('--demo prints a line that finds a payment, and offers examples', async () => {
    const server = await serverForTest(['--demo']);
    await eventually(server.output).toContain('curl');
    const [, url, body] = /^curl (\S+) -d '(.+)'$/m.exec(server.output())!;
    const { result } = await (await fetch(url, { method: 'POST', body })).json();
    expect(result.limitedBy).toBe('value');
    expect(result.transferSteps.length).toBeGreaterThan(2);

    const examples: object[] = await (await server.get('/examples')).json();
    const [, limited, unlimited, none] = await Promise.all(
      examples.map((example) => server.call('compute_transfer', example)),
    );
    expect(limited.limitedBy).toBe('max_transfers');
    expect(unlimited.transferSteps.length).toBeGreaterThan(100);
    expect(none.maxFlowValue).toBe('0');
    await load(server, CHAIN);
    expect(await (await server.get('/examples')).json()).toEqual([
      { title: 'The most in 30 steps', from: A, to: C, max_transfers: 30 },
    ]);
  });
});

test('a failed load shows in health, status, metrics and the log, until one works', async () => {
  const server = await serverForTest();
  await load(server, CHAIN);
  await maximum(server, A, C);
  await server.send('load_safes_binary', { file: '/no/such\nfile' });

  const health = async () => (await server.get('/health')).json();
  expect(await health()).toEqual({
    status: 'degraded',
    lastLoadFailed: true,
    failedLoads: 1,
    refusedLoads: 0,
  });
  expect((await server.call('get_status')).lastLoadError).toContain('/no/such');
  expect(await server.call('get_status', {}, { origin: 'x' })).not.toHaveProperty('lastLoadError');
  const metrics = await (await server.get('/metrics')).text();
  for (const line of [
    /^pathfinder_failed_loads_total 1$/m,
    /^pathfinder_last_load_failed 1$/m,
    /^pathfinder_graph_edges 2$/m,
    /^pathfinder_graph_age_seconds \d/m,
    /^pathfinder_request_duration_seconds_count\{method="compute_transfer"\} 1$/m,
    /^pathfinder_requests_total\{method="load_safes_binary",outcome="invalid_file"\} 1$/m,
    /^process_resident_memory_bytes \d/m,
  ]) {
    expect(metrics).toMatch(line);
  }
  await load(server, CHAIN);
  expect(await health()).toEqual({
    status: 'ok',
    lastLoadFailed: false,
    failedLoads: 1,
    refusedLoads: 0,
  });

  expect(await server.stop('SIGTERM')).toBe(0);
  const entries = server.logs().trim().split('\n');
  expect(entries.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ level: 'error', msg: 'load failed', file: '/no/such\nfile' }),
  );
});

test('refused loads are counted, degrade nothing, and give one warning for a batch', async () => {
  const server = await serverForTest();
  const batch = ['load_edges_csv', 'load_safes_binary', 'update_edges'].map((method) => ({
    method,
  }));
  await server.post(batch, { headers: { origin: 'x' } });
  const counts = { failedLoads: 0, refusedLoads: 2 };
  expect(await (await server.get('/health')).json()).toMatchObject({ status: 'ok', ...counts });
  expect(await server.call('get_status')).toMatchObject(counts);
  expect(await (await server.get('/metrics')).text()).toMatch(
    /^pathfinder_refused_loads_total 2$/m,
  );
  await server.stop('SIGTERM');
  expect(server.logs().match(/access refused/g)).toHaveLength(1);
});

test('a log that cannot be written stops nothing', async () => {
  const server = await serverForTest([], { wrapper: ['sh', '-c', 'exec "$@" 2>/dev/full', 'sh'] });
  await load(server, CHAIN);
  expect(await maximum(server, A, C)).toBe('7');
  expect(await server.stop('SIGTERM')).toBe(0);
});

test('a log that nobody reads loses lines, and does not hold up the exit', async () => {
  const server = await serverForTest();
  const flood = async () => {
    server.process.stderr!.pause();
    const batch = Array(100).fill({ method: 'load_edges_csv', params: { file: 'x'.repeat(4000) } });
    for (let i = 0; i < 5; i++) await (await server.post(batch)).text();
  };
  await flood();
  server.process.stderr!.resume();
  await eventually(() => load(server, CHAIN).then(server.logs)).toContain('graph loaded');
  expect(server.logs().match(/load failed/g)!.length).toBeLessThan(500);
  await flood();
  server.process.kill('SIGTERM');
  expect((await once(server.process, 'exit'))[0]).toBe(0);
});

test('past --max-age it is not ready, but still answers', async () => {
  const server = await serverForTest(['--max-age', '100ms']);
  await update(server, CHAIN);
  await eventually(async () => (await server.get('/ready')).json()).toEqual({
    ready: false,
    reason: expect.stringContaining('--max-age'),
  });
  expect(await maximum(server, A, C)).toBe('7');
});

test('silent, slow and idle connections are closed', async () => {
  const server = await serverForTest(['--idle-timeout', '200ms']);
  const head = 'POST / HTTP/1.1\r\nhost: x\r\n';
  const sent = ['', head, `${head}content-length: 9\r\n\r\n{`, `${head}content-length: 0\r\n\r\n`];
  const statuses = sent.map(async (text) => {
    const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
    socket.write(text);
    return (await socket.toArray()).join('').split(' ')[1];
  });
  expect(await Promise.all(statuses)).toEqual(['408', '408', '408', '200']);
});

test('blank lines do not keep a connection open, and a long query does', async () => {
  const server = await serverForTest(['--idle-timeout', '200ms', '--timeout', '1m'], WITH_FAULTS);
  await update(server, CHAIN);
  const params = { from: A, to: C, max_hops: FAULTS.stall };
  const reply = rawPost(server.url, { id: 1, method: 'compute_transfer', params });
  await untilStatus(server, { workers: { busy: 1 } });
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  socket.on('error', () => undefined).resume();
  socket.write('GET /health HTTP/1.1\r\nhost: x\r\n\r\n');
  await eventually(() => socket.destroyed || void socket.write('\r\n')).toBe(true);
  await rawPost(server.url, { method: 'cancel', params: [1] });
  expect((await reply).body.error.code).toBe(-32800);
});
