import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { bodyOf, exchangeText, openSocket, postText, textOf } from '../../support/raw-http.js';
import { startServer, type TestServer } from '../../support/server.js';
import { A, B, C, CHAIN, edgesOf, eventually, FAULTS } from '../../support/server-fixtures.js';
import { maximum, untilStatus, update, WITH_FAULTS } from '../../support/server-fixtures.js';

let server: TestServer;

beforeAll(async () => {
  const NODE_OPTIONS = `${WITH_FAULTS.env!.NODE_OPTIONS} --insecure-http-parser`;
  server = await startServer(['--timeout', '5m'], { env: { NODE_OPTIONS } });
  await update(server, CHAIN);
});
afterAll(() => server.stop());

const query = (params = {}) => ({
  id: 1,
  method: 'compute_transfer',
  params: { from: A, to: C, ...params },
});
const stalled = query({ max_hops: FAULTS.stall });
const untilBusy = (busy: number) => untilStatus(server, { workers: { busy } });
const statusOf = async (text: string) =>
  Number((await exchangeText(server.url, text)).split(' ')[1]);

describe('a request through a proxy cannot change the graph', () => {
  const deletion = { method: 'update_edges', params: edgesOf([[A, B, A, 0]]) };
  const PROXY = 'X-Forwarded-For: 192.0.2.1\r\n';
  const expectRefusal = async (text: string, status: number) => {
    expect(await statusOf(text)).toBe(status);
    expect(await maximum(server, A, C)).toBe('7');
  };

  test.each([31, 997, 998, 1100, 2100, 8000])('after %i other headers', (count) =>
    expectRefusal(postText(deletion, 'a: 1\r\n'.repeat(count) + PROXY), 403),
  );

  test('after more headers than can be read', () =>
    expectRefusal(postText(deletion, 'a: 1\r\n'.repeat(9000) + PROXY), 431));

  test.each([
    ...['X-FORWARDED-FOR:', 'X_Real_IP: 1', 'X-ClientIP: 1', 'X-Remote-Addr: 1', 'CDN-Loop: a'],
    ...['X-Originating-IP: 1', 'X-Envoy-External-Address: 1', 'X-Original-URI: /', 'Origin:'],
    ...['Sec-Fetch-Site: cross-site', 'Connection: via\r\nVia: a', '__proto__: a\r\nVia: a'],
    'Connection: upgrade\r\nUpgrade: h2c\r\nVia: a',
  ])('with %j', (header) => expectRefusal(postText(deletion, `${header}\r\n`), 403));

  test.each([
    `a: 1\r\n ${PROXY}`,
    `a: 1\r${PROXY}`,
    `a: 1\n\n${PROXY}`,
    'X-Forwarded-For : 192.0.2.1\r\n',
    'Transfer-Encoding: chunked\r\n',
    'Content-Length: 0\r\n',
  ])('with headers that can be read in two ways: %j', (headers) =>
    expectRefusal(postText(deletion, headers), 400),
  );

  test.each(['GET /health', 'OPTIONS /', 'POST /'])('hidden in the body of %s', async (start) => {
    const inner = postText(deletion);
    for (const more of ['', 'Connection: upgrade\r\nUpgrade: h2c\r\n']) {
      const head = `${start} HTTP/1.1\r\nHost: x\r\n${more}Content-Length: ${inner.length}\r\n${PROXY}`;
      const replies = await exchangeText(server.url, `${head}\r\n${inner}`);
      expect(replies.match(/HTTP\/1.1 \d/g)).toHaveLength(1);
      expect(await maximum(server, A, C)).toBe('7');
    }
  });

  test('but a direct one may have many headers', async () => {
    const text = postText({ ...deletion, params: edgesOf(CHAIN) }, 'a: 1\r\n'.repeat(1100));
    expect(bodyOf(await exchangeText(server.url, text)).result).toBe(2);
  });
});

describe.each(['POST / HTTP/1.1', 'POST / HTTP/1.0'])('a client of %s', (start) => {
  test('that closes its sending side gets its answer, however long that takes', async () => {
    const quick = await exchangeText(server.url, postText(query(), '', start));
    expect(bodyOf(quick).result.maxFlowValue).toBe('7');
    const slow = query({ max_hops: FAULTS.stall, timeout_ms: 300 });
    const reply = await exchangeText(server.url, postText(slow, '', start));
    expect(reply).toMatch(/^HTTP\/1.1 200/);
    expect(bodyOf(reply).error.code).toBe(-32003);
  });

  test.each(['destroy', 'resetAndDestroy'] as const)('that leaves by %s cancels', async (leave) => {
    const socket = openSocket(server.url);
    socket.write(postText(stalled, '', start));
    await untilBusy(1);
    socket[leave]();
    await untilBusy(0);
  });
});

test('a client that closes its sending side, and leaves later, cancels', async () => {
  const socket = openSocket(server.url).end(postText(stalled)).resume();
  await untilBusy(1);
  await eventually(() => socket.bytesRead).toBeGreaterThan(0);
  socket.destroy();
  await untilBusy(0);
});

test('a client that leaves cancels all the requests that it sent ahead', async () => {
  const socket = openSocket(server.url);
  socket.write(postText(stalled).repeat(2) + postText({ method: 'get_status' }));
  await untilBusy(2);
  socket.destroy();
  await untilBusy(0);
});

test('requests sent ahead are all answered after the sending side is closed', async () => {
  const slow = postText(query({ max_hops: FAULTS.stall, timeout_ms: 200 }));
  const replies = await exchangeText(server.url, slow + slow + postText(query()));
  expect(replies).toMatch(/-32003.*-32003.*"maxFlowValue":"7"/s);
});

test('a stream stays a response a line after the sending side is closed', async () => {
  const stream = query({ max_hops: FAULTS.stallAfterFirstLine, iterative: true });
  const socket = openSocket(server.url).end(postText(stream, '', 'POST / HTTP/1.0'));
  let sofar = '';
  const reply = textOf(socket.on('data', (chunk) => (sofar += chunk)));
  await eventually(() => sofar).toContain('}\n ');
  await server.call('cancel', [1]);
  const lines = (await reply).split('\r\n\r\n')[1].trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line).result.final)).toEqual([false, true]);
});

test.each([
  ['http://host/health', 200],
  ['HTTPS://host:1/ready?a=/b', 200],
  ['http://host', 200],
  ['http://host?from=/x', 200],
  ['http://health/none', 404],
  ['//host/health', 404],
])('GET %s gives %i', async (target, status) => {
  expect(await statusOf(`GET ${target} HTTP/1.1\r\nHost: host\r\n\r\n`)).toBe(status);
});

describe('params', () => {
  const replyTo = async (more: string) => {
    const params = `{"from":"${A}","to":"${C}",${more}}`;
    return (await server.post(`{"method":"compute_transfer","params":${params}}`)).json();
  };

  test.each(['amount', 'Value', 'targetFlow', 'maxTransfers', 'max_hop'])(
    '%s is refused by name',
    async (key) => {
      expect((await replyTo(`"${key}":"1"`)).error).toEqual({
        code: -32602,
        message: expect.stringContaining(`"${key}": did you mean`),
      });
    },
  );

  test('of every method are held against near misses', async () => {
    const { error } = await server.send('get_account', { address: A, ofset: 1 });
    expect(error.message).toContain('did you mean "offset"');
  });

  test.each([
    ['"note":"rent"', '7'],
    ['"value":"3","amount":"5"', '3'],
    ['"max_transfers":"1"', '0'],
    ['"max_transfers":"2","max_hops":"2","timeout_ms":"60000"', '7'],
    ['"max_transfers":18446744073709551615,"max_hops":1e400', '7'],
    ['"max_transfers":"18446744073709551615","timeout_ms":1e30', '7'],
  ])('%s pays %s', async (more, paid) => {
    expect((await replyTo(more)).result.maxFlowValue).toBe(paid);
  });

  test.each(['""', '" 1"', '"-1"', '"1.5"', '"0x1"', '-1e30', '1.5', 'true'])(
    '%s is no step limit',
    async (limit) => {
      expect((await replyTo(`"max_transfers":${limit}`)).error.message).toContain('max_transfers');
    },
  );
});
