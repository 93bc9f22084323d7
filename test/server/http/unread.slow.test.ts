// Clients that read slowly or not at all.
import { once } from 'node:events';
import { createServer, get, request, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ByteBudget } from '../../../src/server/http/byte-budget.js';
import { Connection } from '../../../src/server/http/connection.js';
import { ResponseWriter } from '../../../src/server/http/response-writer.js';
import { MAX_HELD_REQUEST_BYTES, MAX_UNREAD_BYTES } from '../../../src/server/limits.js';
import { mockUpstream } from '../../support/mock-upstream.js';
import { bodyOf, exchangeText, openSocket, postText, textOf } from '../../support/raw-http.js';
import type { TestServer } from '../../support/server.js';
import { A, B, account, eventually, FAULTS, metric } from '../../support/server-fixtures.js';
import { serverForTest, tempFile, WITH_FAULTS } from '../../support/server-fixtures.js';
import { ALL, BLOCK, TIMESTAMP } from '../../support/v2-fixture.js';

const MIB = 2 ** 20;
const STEPS = 1000;
const tokens = Array.from({ length: STEPS }, (_, at) => account(100 + at));
const network = JSON.stringify({
  circles: 2,
  version: 1,
  block: BLOCK,
  timestamp: TIMESTAMP,
  humans: [A, B, ...tokens],
  trusts: tokens.map((trustee) => ({ truster: B, trustee })),
  balances: tokens.map((token) => ({ holder: A, token, amount: '1' })),
});

const start = (...flags: string[]) =>
  serverForTest(['--load', tempFile(network), '--timeout', '1m', ...flags], WITH_FAULTS);
/** Each answer has most of a megabyte. */
const large = (length: number) =>
  Array.from({ length }, (_, id) => ({
    id,
    method: 'compute_transfer',
    params: { from: A, to: B, calldata: true },
  }));
const answered = (server: TestServer) =>
  metric(server, 'requests_total{method="compute_transfer",outcome="ok"}');
const unread = (server: TestServer) => metric(server, 'unread_reply_bytes');

/** Waits until the server has unread replies and has stopped working. */
async function untilHeldBack(server: TestServer) {
  let before = -1;
  await eventually(async () => {
    await sleep(200);
    const earlier = before;
    before = await answered(server);
    const { workers } = await server.call('get_status');
    return before === earlier && workers.busy === 0 && (await unread(server)) > MIB;
  }).toBe(true);
}

async function unreadResponse(server: TestServer, body: unknown): Promise<IncomingMessage> {
  const sent = request(server.url, { method: 'POST', agent: false }).end(JSON.stringify(body));
  onTestFinished(() => void sent.destroy());
  return (await once(sent, 'response'))[0];
}

const repliesOf = async (response: IncomingMessage) =>
  JSON.parse(Buffer.concat(await response.toArray()).toString());
const whole = (length: number) =>
  Array.from({ length }, (_, id) => ({ id, result: { maxFlowValue: `${STEPS}` } }));

describe('a large batch', () => {
  test('waits for its reader, past the time limit too, and then arrives whole', async () => {
    const server = await start('--timeout', '8s');
    const response = await unreadResponse(server, large(40));
    await untilHeldBack(server);
    expect(await answered(server)).toBeLessThan(30);
    expect(await unread(server)).toBeLessThan(6 * MIB);
    await sleep(8000);
    expect(await repliesOf(response)).toMatchObject(whole(40));
    await eventually(() => unread(server)).toBe(0);
    expect(await metric(server, 'held_request_bytes')).toBe(0);
  });

  test('can be cancelled in a call that waits for the reader', async () => {
    const server = await start();
    const response = await unreadResponse(server, large(40));
    await untilHeldBack(server);
    expect(await server.call('cancel', [39])).toBe(true);
    expect(await repliesOf(response)).toMatchObject([...whole(39), { error: { code: -32800 } }]);
  });

  test('is compressed on request', async () => {
    const server = await start();
    const params = [{ source: A, sink: B, targetFlow: ALL }];
    const batch = large(20).map(({ id }) => ({ id, method: 'circlesV2_findPath', params }));
    const response = await server.post(batch);
    expect(response.headers.get('content-encoding')).toBe('gzip');
    expect(response.headers.get('content-length')).toBeNull();
    expect(await response.json()).toMatchObject(
      batch.map(({ id }) => ({ id, result: { maxFlow: `${STEPS}` } })),
    );
    await eventually(() => unread(server)).toBe(0);
  });

  test('is valid JSON for a client that has closed its sending side, behind a slow call', async () => {
    const server = await start();
    const [first, ...rest] = large(20);
    const slow = { ...first, params: { from: A, to: B, max_hops: FAULTS.stall, timeout_ms: 1500 } };
    const socket = openSocket(server.url).end(postText([slow, ...rest], '', 'POST / HTTP/1.0'));
    const [, body] = (await textOf(socket)).split('\r\n\r\n');
    expect(JSON.parse(body)).toMatchObject([{ error: { code: -32003 } }, ...whole(20).slice(1)]);
  });

  test('has no chunk sizes for a client that reads until the close', async () => {
    const server = await start();
    expect(bodyOf(await exchangeText(server.url, postText(large(5))))).toMatchObject(whole(5));
    const socket = openSocket(server.url);
    socket.write(postText(large(5), 'Connection: close\r\n'));
    expect(bodyOf(await textOf(socket))).toMatchObject(whole(5));
  });

  test('goes on while a later reply fills the room for reading ahead', async () => {
    const mock = await mockUpstream(({ response }) =>
      response.end(`{"result":"${'x'.repeat(2 * MIB)}"}`),
    );
    const server = await start('--forward-to', mock.url);
    const replies = await (await server.post([...large(20), { method: 'eth_call' }])).json();
    expect(replies).toMatchObject([...whole(20), { id: null }]);
  });

  test('costs a client that never reads its connection', async () => {
    const server = await start('--idle-timeout', '2s');
    const response = await unreadResponse(server, large(100));
    await eventually(() => unread(server)).toBeGreaterThan(MIB);
    await eventually(() => metric(server, 'held_request_bytes')).toBe(0);
    expect(await unread(server)).toBe(0);
    await expect(repliesOf(response)).rejects.toThrow();
  });
});

test('requests sent ahead wait for their reader, and are all answered in order', async () => {
  const server = await start();
  const small = Array.from({ length: 3000 }, (_, at) => ({ id: 40 + at, method: 'get_status' }));
  const text = [...large(40), ...small].map((call) => postText(call)).join('');
  const socket = openSocket(server.url).pause().end(text);
  await untilHeldBack(server);
  expect(await answered(server)).toBeLessThan(30);
  expect(await metric(server, 'held_request_bytes')).toBeLessThan(7 * MIB);
  const ids = [...(await textOf(socket)).matchAll(/"id":(\d+),"result"/g)].map(([, id]) => +id);
  expect(ids).toEqual(Array.from({ length: 3040 }, (_, id) => id));
  await eventually(() => metric(server, 'held_request_bytes')).toBe(0);
});

test('unread replies share one bound, and those who read are still served', async () => {
  const result = 'x'.repeat(8 * MIB - 100);
  const mock = await mockUpstream(({ response }) => response.end(`{"result":"${result}"}`));
  const server = await start('--forward-to', mock.url, '--idle-timeout', '5m');
  for (let sent = 1; sent <= 22; sent++) {
    await unreadResponse(server, { method: 'eth_call' });
    expect(await unread(server)).toBeLessThanOrEqual(MAX_UNREAD_BYTES);
  }
  expect(await metric(server, 'evictions_total')).toBeGreaterThan(0);
  expect(await (await server.post(large(20))).json()).toMatchObject(whole(20));
  expect((await server.call('eth_call')) === result).toBe(true);
});

test('bodies that never end share one bound, and a whole one is still taken', async () => {
  const server = await start();
  const call = { method: 'get_status', note: 'x'.repeat(MIB - 100) };
  for (let sent = 0; sent < 32; sent++) openSocket(server.url).write(postText(call).slice(0, -1));
  await eventually(() => metric(server, 'held_request_bytes')).toBeGreaterThan(31.9 * MIB);
  await sleep(200);
  expect((await (await server.post(call)).json()).result.ready).toBe(true);
  expect(await metric(server, 'evictions_total')).toBe(1);
  expect(await metric(server, 'held_request_bytes')).toBeLessThan(MAX_HELD_REQUEST_BYTES);
});

test('a slow reader of a stream skips to the latest line, and only that one waits', async () => {
  const line = (n: number) => ({ status: 200, body: Buffer.from(`${n}\n`.padStart(MIB)) });
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const sent = get(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  sent.on('error', () => undefined);
  const http: ServerResponse = (await once(server, 'request'))[1];
  const budgets = { requests: new ByteBudget(MIB), replies: new ByteBudget(100 * MIB) };
  const writer = new ResponseWriter(http, new Connection(http.socket!, budgets, 1));

  for (let n = 1; n <= 50; n++) writer.sendEarly(line(n));
  expect(budgets.replies.bytes).toBe(2 * MIB);
  let text = '';
  const reader: IncomingMessage = (await once(sent, 'response'))[0];
  reader.on('data', (chunk) => (text += String(chunk).replaceAll(' ', '')));
  await eventually(() => text).toBe('1\n50\n');
  writer.end(line(51));
  await eventually(() => text).toBe('1\n50\n51\n');
  await eventually(() => budgets.replies.bytes).toBe(0);
});
