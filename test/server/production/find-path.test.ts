// The interface of the production pathfinder.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { bodyOf, exchangeText } from '../../support/raw-http.js';
import { startServer, type TestServer } from '../../support/server.js';
import { CHAIN, eventually, FAULTS, load, serverForTest } from '../../support/server-fixtures.js';
import { untilStatus, WITH_FAULTS } from '../../support/server-fixtures.js';
import { ALL, balances, BLOCK, CRC, FRIEND, GROUP, loadV2 } from '../../support/v2-fixture.js';
import { PAYER, ROUTER, SHOP, STRANGER, trusts } from '../../support/v2-fixture.js';

const REQUEST = { Source: PAYER, Sink: SHOP, TargetFlow: '7' };
/** Small amounts are answered at once, and only a larger search needs a worker. */
const MAXIMUM = { ...REQUEST, TargetFlow: ALL };
const MAXIMUM_PATH = `/findPath?from=${PAYER}&to=${SHOP}&amount=${ALL}`;
const QUERY = `from=${PAYER}&to=${SHOP}&amount=7`;
const NO_PATH = { maxFlow: '0', transfers: [], graphBlock: BLOCK };
const ANSWER = {
  maxFlow: '7',
  transfers: [
    { from: PAYER, to: FRIEND, tokenOwner: PAYER, value: '7' },
    { from: FRIEND, to: ROUTER, tokenOwner: FRIEND, value: '7' },
    { from: ROUTER, to: GROUP, tokenOwner: FRIEND, value: '7' },
    { from: GROUP, to: SHOP, tokenOwner: GROUP, value: '7' },
  ],
  graphBlock: BLOCK,
  validationViolationRules: [],
  validationWarningRules: [],
};

let server: TestServer;

beforeAll(async () => {
  const flags = ['--threads', '1', '--queue', '1', '--timeout', '50s'];
  server = await startServer(flags, WITH_FAULTS);
});
afterAll(() => server.stop());

const post = (body: unknown, headers = {}, path = '/findPath') =>
  fetch(server.url + path, {
    method: 'POST',
    headers,
    body: typeof body === 'string' ? body : JSON.stringify(body),
  });
const outcome = async (pending: Promise<Response>) => {
  const response = await pending;
  return [response.status, await response.text()];
};
const json = async (pending: Promise<Response>) => (await pending).json();
const findPath = (more = {}, headers = {}) =>
  server.send('circlesV2_findPath', [{ ...REQUEST, ...more }], headers);

test('before a load the server is live, and says 503 and not 500', async () => {
  expect((await server.get('/live')).status).toBe(200);
  expect(await outcome(post(REQUEST))).toEqual([503, 'Graphs are not loaded yet.']);
  expect((await findPath()).error).toEqual({ code: -32603, message: 'no graph loaded' });
});

test('another kind of network names the method to use', async () => {
  await load(server, CHAIN);
  const message =
    'findPath needs a Circles v2 network, and this is an edge list: use compute_transfer';
  expect((await findPath()).error).toEqual({ code: -32602, message });
  expect(await outcome(post(REQUEST))).toEqual([400, `"${message}"`]);
});

describe('on v2', () => {
  test('the method and the routes give the same answer', async () => {
    await loadV2(server);
    expect((await findPath()).result).toEqual(ANSWER);
    expect(await json(post(REQUEST))).toEqual(ANSWER);
    expect(await json(server.get(`/findPath?${QUERY}`))).toEqual(ANSWER);
    expect(await json(server.get(`/pathfinder/FindPath/?${QUERY}`))).toEqual(ANSWER);
  });

  test('/findMaxFlow is in millionths, whatever the step limit and the quanta', async () => {
    const query = `from=${PAYER}&to=${SHOP}&amount=${ALL}&maxTransfers=1&quantizedMode=true`;
    expect(await outcome(server.get(`/findMaxFlow?${query}`))).toEqual([200, '44000000']);
    expect(await json(server.get(`/findMaxFlow?${query}&withWrap=true`))).toBe(50_000_000);
  });

  test('no path is a result, and a group or a router is refused only with options', async () => {
    for (const ends of [{ Sink: STRANGER }, { Sink: PAYER }, { Sink: GROUP }, { Source: ROUTER }]) {
      expect((await findPath(ends)).result).toEqual(NO_PATH);
    }
    const wrapped = { ...REQUEST, WithWrap: true };
    expect(await json(post({ ...wrapped, Sink: STRANGER }))).toEqual(NO_PATH);
    expect(await outcome(post({ ...wrapped, Sink: GROUP }))).toEqual([
      400,
      '"Invalid sink address."',
    ]);
    expect((await findPath({ ...wrapped, Source: ROUTER })).error).toEqual({
      code: -32602,
      message: 'Invalid source address.',
    });
  });

  test('a bad request gets 400 and a JSON string', async () => {
    const refusals = [
      [server.get(`/findPath?from=x&to=${SHOP}&amount=7`), /^Invalid Ethereum address for 'from'/],
      [server.get(`/findMaxFlow?from=${PAYER}&to=${SHOP}`), /^amount must be a valid integer\.$/],
      [server.get(`/findPath?${QUERY}&simulatedBalances=[`), /^simulatedBalances must be a JSON/],
      [post('{'), /^The body is not JSON/],
      [post('null'), /must be an object/],
      [post(REQUEST, { 'X-Max-Block-Number': '5' }), /^block 5 was asked for/],
    ] as const;
    for (const [pending, message] of refusals) {
      expect([(await pending).status, await json(pending)]).toEqual([
        400,
        expect.stringMatching(message),
      ]);
    }
    expect((await findPath({}, { 'X-Max-Block-Number': '5' })).error.code).toBe(-32602);
    expect((await server.send('circlesV2_findPath', [])).error).toEqual({
      code: -32602,
      message: 'FlowRequest parameter is required',
    });
  });

  test('JSON-RPC still works on the paths of the routes', async () => {
    const call = { id: 3, method: 'get_status' };
    expect(await json(post(call))).toMatchObject({ id: 3, result: { ready: true } });
    expect(await json(post([call]))).toMatchObject([{ id: 3 }]);
    expect(await json(post(call, {}, '/findMaxFlow'))).toMatchObject({ id: 3 });
  });

  test('routes are counted in the metrics', async () => {
    const metrics = await (await server.get('/metrics')).text();
    expect(metrics).toContain('pathfinder_requests_total{method="/findMaxFlow",outcome="ok"} 2');
    expect(metrics).toContain('pathfinder_requests_total{method="/findPath",outcome="no_graph"} 1');
  });

  test('a request waits in the queue, is refused when that is full, and leaves with its client', async () => {
    const params = { from: PAYER, to: SHOP, max_hops: FAULTS.stall };
    const stalled = server.post({ id: 'stalled', method: 'compute_transfer', params });
    await untilStatus(server, { workers: { busy: 1 } });
    const leaving = new AbortController();
    const left = fetch(server.url + MAXIMUM_PATH, { signal: leaving.signal }).catch(() => 'left');
    await untilStatus(server, { queue: { waiting: 1 } });

    expect(await outcome(server.get(MAXIMUM_PATH))).toEqual([503, '']);
    const busy = await server.post({ method: 'circlesV2_findPath', params: [MAXIMUM] });
    expect([busy.status, (await busy.json()).error.code]).toEqual([503, -32000]);
    leaving.abort();
    expect(await left).toBe('left');
    await untilStatus(server, { queue: { waiting: 0 } });

    const halfClosed = exchangeText(server.url, `GET ${MAXIMUM_PATH} HTTP/1.0\r\n\r\n`);
    await untilStatus(server, { queue: { waiting: 1 } });
    await server.call('cancel', ['stalled']);
    await stalled;
    expect(bodyOf(await halfClosed).maxFlow).toBe(String(44n * CRC));
  });

  test('addresses are in lower case, and answers are compressed on request', async () => {
    const tokens = [...'abcdef'].flatMap((digit) => [1, 2].map((n) => `0x${digit.repeat(39)}${n}`));
    await loadV2(server, {
      humans: [PAYER, ...tokens],
      trusts: tokens.flatMap((token) => trusts([SHOP, token])),
      balances: tokens.flatMap((token) => balances([PAYER, token, 1n])),
    });
    const call = { method: 'circlesV2_findPath', params: [MAXIMUM] };
    for (const [accepted, encoding] of [
      ['br, GZIP;q=0.5', 'gzip'],
      ['gzip;q=0, br', null],
      ['identity', null],
    ]) {
      for (const body of [MAXIMUM, call, [call]]) {
        const response = await post(body, { 'accept-encoding': accepted });
        expect(response.headers.get('content-encoding')).toBe(encoding);
        expect(response.headers.get('vary')).toBe('accept-encoding');
        const text = await response.text();
        for (const token of tokens) expect(text).toContain(`"tokenOwner":"${token}"`);
      }
    }
  });
});

test('past the time limit a route says 504, and the method -32603', async () => {
  const hurried = await serverForTest(['--threads', '1', '--timeout', '200ms'], WITH_FAULTS);
  await loadV2(hurried);
  const params = { from: PAYER, to: SHOP, max_hops: FAULTS.hang };
  // The worker hangs only once a query has reached it in time.
  await eventually(async () => {
    hurried.send('compute_transfer', params).catch(() => undefined);
    return outcome(hurried.get(MAXIMUM_PATH));
  }).toEqual([504, '']);
  await eventually(
    async () => (await hurried.send('circlesV2_findPath', [MAXIMUM])).error?.code,
  ).toBe(-32603);
});
