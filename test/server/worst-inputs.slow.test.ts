// Every public entry gets its worst inputs, at the size limit, in a process whose heap is capped.
// Time is not measured here: work that grows faster than its input ends at the heap or the timeout.
import { writeFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { MAX_ADMIN_BODY_BYTES, MAX_BODY_BYTES } from '../../src/server/limits.js';
import { METHODS } from '../../src/server/methods.js';
import { scratchFolder } from '../support/cli.js';
import { mockUpstream } from '../support/mock-upstream.js';
import { bodyOf, exchangeText, openSocket, postText } from '../support/raw-http.js';
import { type Json, startServer, type TestServer } from '../support/server.js';
import { eventually, metric, serverForTest, untilStatus } from '../support/server-fixtures.js';
import { FAULTS, WITH_FAULTS } from '../support/server-fixtures.js';
import { PAYER, SHOP, v2FileText } from '../support/v2-fixture.js';
import { listOf, randomAddress, type Shape, SHAPES } from './costly-json.js';

const SEED = 1;
const HEAP_MB = 128;
/** An administrator's body may be 32 times as large. */
const ADMIN_HEAP_MB = 384;
/** Left for what surrounds the costly value. */
const FRAME_BYTES = 500;
const MAX_MESSAGE_LENGTH = 5000;
/** Stands in a request for the costly value. */
const HERE = '<here>';

const PAYMENT = { from: PAYER, to: SHOP, value: '5' };
const FLOW = { source: PAYER, sink: SHOP, targetFlow: '5' };

/** Good params of each method. Each param that the method describes is spoiled in turn. */
const GOOD_PARAMS: Record<string, object> = {
  compute_transfer: PAYMENT,
  cancel: { id: 1 },
  get_account: { address: PAYER },
  get_status: {},
  load_edges_binary: {},
  load_edges_csv: {},
  load_safes_binary: {},
  load_graph: {},
  update_edges: {},
  update_rows: {},
  circlesV2_findPath: FLOW,
  'rpc.discover': {},
};

const file = scratchFolder()('network.json');
const heapOf = (mb: number) => ({
  env: { NODE_OPTIONS: `${WITH_FAULTS.env!.NODE_OPTIONS} --max-old-space-size=${mb}` },
});
const valueOf = (shape: Shape, bytes = MAX_BODY_BYTES) =>
  shape(bytes - FRAME_BYTES, new Random(SEED));
const VALUES = Object.entries(SHAPES).map(([name, shape]) => [name, valueOf(shape)]);
const filled = (request: unknown, value: string) =>
  JSON.stringify(request).replace(`"${HERE}"`, () => value);

let server: TestServer;

beforeAll(async () => {
  writeFileSync(file, v2FileText());
  server = await startServer(['--load', file, '--timeout', '1m'], heapOf(HEAP_MB));
});
afterEach(() => expectSound(server));
afterAll(() => server.stop());

async function expectSound(tested: TestServer) {
  expect((await tested.call('compute_transfer', PAYMENT)).maxFlowValue).toBe('5');
  expect(await metric(tested, 'worker_deaths_total')).toBe(0);
  await eventually(() => metric(tested, 'held_request_bytes')).toBe(0);
  await eventually(() => metric(tested, 'unread_reply_bytes')).toBe(0);
}

/** A result, or a short refusal that blames the request. */
function expectAnswer(reply: Json, label: string) {
  for (const { result, error } of [reply].flat()) {
    if (result !== undefined) continue;
    expect([-32600, -32601, -32602, -32001, -32002], label).toContain(error.code);
    expect(error.message.length, label).toBeLessThan(MAX_MESSAGE_LENGTH);
  }
}

async function sendEveryShape(request: unknown, to = server) {
  for (const [name, value] of VALUES) {
    expectAnswer(await (await to.post(filled(request, value))).json(), name);
  }
}

/** Params with the costly value at each of a schema's keys, at an unknown one, and in a list's row. */
function spoiled(good: object, properties: Record<string, Json>): object[] {
  const places = Object.entries({ ...properties, note: {} }).flatMap(([key, schema]) => {
    const hasRows = JSON.stringify(schema).includes('"properties"');
    return hasRows ? [{ [key]: HERE }, { [key]: [HERE] }] : [{ [key]: HERE }];
  });
  return places.map((place) => ({ ...good, ...place }));
}

/** Each param's schema, by its name. */
async function paramsOf(name: string): Promise<Record<string, Json>> {
  const { methods } = await server.call('rpc.discover');
  const params: Json[] = methods.find((method: Json) => method.name === name)?.params ?? [];
  const named = Object.fromEntries(params.map((param) => [param.name, param.schema]));
  return named.request?.properties ?? named;
}

test('every method has a case', () => {
  expect(Object.keys(GOOD_PARAMS).sort()).toEqual(METHODS.map(({ name }) => name).sort());
});

test.each(Object.entries(GOOD_PARAMS))('%s', async (method, good) => {
  for (const params of [HERE, [HERE], ...spoiled(good, await paramsOf(method))]) {
    await sendEveryShape({ method, params });
  }
});

test('lists of good entries', async () => {
  const row = (keys: string[], more = '') =>
    listOf((random) => `{${keys.map((key) => `"${key}":${randomAddress(random)}`).join()}${more}}`);
  const lists: [method: string, key: string, shape: Shape][] = [
    ['compute_transfer', 'simulated_balances', row(['holder', 'token'], ',"amount":1e30')],
    ['compute_transfer', 'simulated_trusts', row(['truster', 'trustee'])],
    ['compute_transfer', 'to_tokens', listOf(() => `"${PAYER}"`)],
    ['compute_transfer', 'from_tokens', listOf(() => `"${PAYER}"`)],
    ['circlesV2_findPath', 'simulatedTrusts', row(['truster', 'trustee'])],
    ['update_edges', 'edges', row(['from', 'to', 'token'], ',"capacity":1')],
    ['update_rows', 'trusts', row(['truster', 'trustee'])],
  ];
  for (const [method, key, shape] of lists) {
    const request = { method, params: { ...GOOD_PARAMS[method], [key]: HERE } };
    expectAnswer(await (await server.post(filled(request, valueOf(shape)))).json(), key);
  }
});

test.for([HERE, [HERE], { id: HERE, method: 'get_status' }, { method: HERE }])(
  'the envelope %j',
  (request) => sendEveryShape(request),
);

test('a batch whose calls share the size limit', async () => {
  for (const [name, shape] of Object.entries(SHAPES)) {
    const call = { method: 'compute_transfer', params: { ...PAYMENT, to_tokens: HERE } };
    const text = filled(call, valueOf(shape, MAX_BODY_BYTES / 100 - 1));
    expectAnswer(await (await server.post(`[${Array(100).fill(text).join()}]`)).json(), name);
  }
});

test('a forwarded call', async () => {
  const mock = await mockUpstream(({ response }) => response.end('{"result":1}'));
  const forwarding = await serverForTest(['--forward-to', mock.url], heapOf(HEAP_MB));
  await sendEveryShape({ method: 'eth_call', params: HERE }, forwarding);
  await sendEveryShape([{ method: 'circles_query', note: HERE }], forwarding);
  expect(mock.received.length).toBeGreaterThan(VALUES.length);
});

test('POST /findPath', async () => {
  for (const request of [HERE, ...spoiled(FLOW, await paramsOf('circlesV2_findPath'))]) {
    for (const [name, value] of VALUES) {
      const body = filled(request, value);
      const response = await fetch(`${server.url}/findPath`, { method: 'POST', body });
      expect([200, 400], name).toContain(response.status);
      expect((await response.text()).length, name).toBeLessThan(MAX_MESSAGE_LENGTH);
    }
  }
});

describe('what fits in the headers', () => {
  const BYTES = 15_000;
  const PAGES = ['/', '/examples', '/health', '/live', '/ready', '/metrics', '/none'];
  const QUERY = `from=${PAYER}&to=${SHOP}&amount=5`;
  const statusOf = async (text: string) => +(await exchangeText(server.url, text)).split(' ')[1];

  test.each(['/findPath', '/findMaxFlow'])('GET %s', async (path) => {
    for (const key of ['from', 'amount', ...Object.keys(await paramsOf('circlesV2_findPath'))]) {
      for (const shape of Object.values(SHAPES)) {
        const target = `${path}?${QUERY}&${key}=${valueOf(shape, BYTES)}`;
        expect([200, 400]).toContain(await statusOf(`GET ${target} HTTP/1.1\r\nHost: x\r\n\r\n`));
      }
    }
  });

  test.each([
    ...['accept-encoding', 'access-control-request-headers', 'authorization', 'if-none-match'],
    ...['origin', 'x-forwarded-for', 'x-max-block-number'],
  ])('%s', async (name) => {
    const starts = [...PAGES, `/findPath?${QUERY}`].map((path) => `GET ${path}`);
    for (const start of [...starts, 'OPTIONS /', 'POST /']) {
      for (const piece of [',', '; ', '9', '[', 'gzip;q=0.0', '127.0.0.1,']) {
        const value = piece.repeat(BYTES / piece.length);
        const text = postText(
          { method: 'get_status' },
          `${name}: ${value}\r\n`,
          `${start} HTTP/1.1`,
        );
        expect([200, 204, 400, 404]).toContain(await statusOf(text));
      }
    }
  });

  test.each([...PAGES, '/explorer/main.js'])('GET %s, sent ahead and never read', async (path) => {
    const socket = openSocket(server.url).pause();
    socket.write(`GET ${path} HTTP/1.1\r\nHost: x\r\n\r\n`.repeat(200_000));
    await eventually(() => metric(server, 'held_request_bytes')).toBeGreaterThan(0);
    expect((await server.call('compute_transfer', PAYMENT)).maxFlowValue).toBe('5');
    expect(await metric(server, 'evictions_total')).toBe(0);
    socket.resetAndDestroy();
  });
});

test('a body in chunks of one byte', async () => {
  const body = '{"method":"get_status"}'.padEnd(MAX_BODY_BYTES);
  const head = 'POST / HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n';
  const reply = await exchangeText(
    server.url,
    `${head}${body.replace(/./g, '1\r\n$&\r\n')}0\r\n\r\n`,
  );
  expect(bodyOf(reply).result.ready).toBe(true);
});

const NOTED = { method: 'compute_transfer', params: { from: PAYER, to: SHOP, note: HERE } };

test.each([
  ['a call', NOTED],
  ['a batch', [NOTED]],
  ['a route', { ...FLOW, targetFlow: '9'.repeat(37), note: HERE }],
])('%s that waits does not keep what was parsed', async (_kind, request) => {
  const stalled = { from: PAYER, to: SHOP, max_hops: FAULTS.stall };
  const busy = server.post(
    Array(2).fill({ id: 'busy', method: 'compute_transfer', params: stalled }),
  );
  await untilStatus(server, { workers: { busy: 2 } });
  const body = filled(request, valueOf(SHAPES['empty objects']));
  const replies = Array.from({ length: 20 }, () =>
    fetch(`${server.url}/findPath`, { method: 'POST', body }).then((response) => response.text()),
  );
  await untilStatus(server, { queue: { waiting: 20 } });
  await server.call('cancel', ['busy']);
  await (await busy).text();
  for (const reply of await Promise.all(replies)) expect(reply).toContain('"maxFlow');
});

test.each(Object.entries(SHAPES))("an administrator's largest body of %s", async (name, shape) => {
  const roomy = await serverForTest(['--load', file], heapOf(ADMIN_HEAP_MB));
  const value = valueOf(shape, MAX_ADMIN_BODY_BYTES);
  for (const request of [
    { method: 'update_rows', params: { trusts: HERE } },
    { method: 'compute_transfer', params: { ...PAYMENT, to_tokens: HERE } },
  ]) {
    expectAnswer(await (await roomy.post(filled(request, value))).json(), name);
  }
  await expectSound(roomy);
});
