import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memberOf } from '../../../src/server/forward/json-scan.js';
import { splitBatch } from '../../../src/server/rpc/batch-request.js';
import { mockUpstream, type Received } from '../../support/mock-upstream.js';
import { startServer, type TestServer } from '../../support/server.js';
import { A, C, CHAIN, eventually, maximum } from '../../support/server-fixtures.js';
import { serverForTest, update } from '../../support/server-fixtures.js';

const SECRETS = /hunter2|K3yInThePath|K3yInTheQuery|YW5uOmh1bnRlcjI/i;
const urlAt = (host: string) => `http://ann:hunter2@${host}/K3yInThePath?key=K3yInTheQuery`;

async function forwarding(answer?: (received: Received) => unknown, flags: string[] = []) {
  const mock = await mockUpstream(answer);
  const env = { PATHFINDER_FORWARD_TO: urlAt(mock.host), PATHFINDER_THREADS: '1' };
  return { mock, server: await serverForTest(['--timeout', '50s', ...flags], { env }) };
}

const echo = ({ body, response }: Received) => response.end(`{"id":1,\n"result":[\n${body}]}`);
const metricsOf = async (server: TestServer) => (await server.get('/metrics')).text();
const batchOf = (length: number, params?: unknown) =>
  Array.from({ length }, (_, id) => ({ id, method: 'circles_query', params }));

test('it is off by default, and a bad URL or flag is refused without being shown', async () => {
  const server = await serverForTest([], { env: { PATHFINDER_FORWARD_TO: '' } });
  expect((await server.send('circles_query')).error.code).toBe(-32601);
  await expect(startServer(['--forward-to', 'ftp://ann:hunter2@127.0.0.1'])).rejects.toThrow(
    /--forward-to must be a URL[^@]*$/,
  );
  await expect(startServer([`--forwardto=${urlAt('127.0.0.1')}`])).rejects.toThrow(
    /unknown option '--forwardto'[^@]*$/,
  );
});

test('ids, params and results pass unchanged, and nothing else of the client does', async () => {
  const { mock, server } = await forwarding(echo);
  const params = '[123456789012345678901234567890,1.10,-0,1e400,{"__proto__":"é,]:\\""}]';
  const sent = `{"jsonrpc":"2.0","id":1,"method":"circles_query","params":${params}}`;
  const headers = { authorization: 'Bearer mine', cookie: 'mine', 'x-api-key': 'mine' };
  for (const id of ['0', '"a"', '18446744073709551617', 'null']) {
    const call = `{"id":${id},"method":"circles_query","Method":"eth_sign","params":${params}}`;
    const reply = `{"jsonrpc":"2.0","id":${id},"result":[${sent}]}`;
    expect(await (await server.post(call, { headers })).text()).toBe(`${reply}\n`);
    expect(await (await server.post(`[${call}, ${call}]`)).text()).toBe(`[${reply},${reply}]\n`);
  }
  await fetch(`${server.url}/mine?mine`, { method: 'POST', body: '{"method":"eth_chainId"}' });
  expect(JSON.parse(mock.received.at(-1)!.body).params).toEqual([]);
  for (const { request } of mock.received) {
    expect(request.url).toBe('/K3yInThePath?key=K3yInTheQuery');
    expect(request.headers.authorization).toBe(`Basic ${btoa('ann:hunter2')}`);
    expect(request.rawHeaders.join()).not.toMatch(/mine|forwarded/i);
  }
});

test('only reads are forwarded, also from a batch, and the metrics keep few labels', async () => {
  const { mock, server } = await forwarding(echo);
  await update(server, CHAIN);
  const passed = ['circles_findGroups', 'circles_madeUp', 'eth_call', 'eth_getLogs'];
  const kept = [
    ...['eth_sendRawTransaction', 'eth_sendTransaction', 'eth_sign', 'eth_signTypedData_v4'],
    ...['eth_accounts', 'eth_newFilter', 'eth_subscribe', 'personal_sign', 'admin_peers'],
    ...['circles_sendTransaction', 'circles_subscribe', 'circles_', 'circles_a\n', 'ETH_CALL'],
  ];
  const ours = { method: 'compute_transfer', params: { from: A, to: C } };
  const batch = [ours, ...[...passed, ...kept].map((method) => ({ id: method, method }))];
  expect(await (await server.post(batch)).json()).toMatchObject([
    { result: { maxFlowValue: '7' } },
    ...passed.map((method) => ({ id: method, result: [{ method }] })),
    ...kept.map((method) => ({ id: method, error: { code: -32601 } })),
  ]);
  await server.post('{"method":"eth_sendRawTransaction","method":"eth_chainId"}');
  const methods = mock.received.map(({ body }) => /"method":"(.*?)"/.exec(body)![1]);
  expect(methods.sort()).toEqual([...passed, 'eth_chainId'].sort());
  const metrics = await metricsOf(server);
  expect(metrics).toContain('requests_total{method="circles_*",outcome="ok"} 2\n');
  expect(metrics).toContain('requests_total{method="eth_call",outcome="ok"} 1\n');
  expect(metrics).not.toContain('madeUp');
});

test('errors pass and failures are named, and none shows the secret', async () => {
  const other = await mockUpstream(echo);
  const { mock, server } = await forwarding(
    ({ request, body, response }) => {
      const told = `${request.url} ${request.headers.authorization} ann:hunter2`;
      const error = JSON.stringify({ code: -32000, message: told, data: { [told]: [told] }, told });
      const answers: Record<string, () => unknown> = {
        revert: () =>
          response.end('{"error":{"code":3,"message":"reverted","data":[1e99,"0x01"]}}'),
        echo: () => response.writeHead(401).end(`{"error":${error.replaceAll('I', '\\u0049')}}`),
        page: () => response.writeHead(404).end(`Cannot POST ${told}`),
        odd: () => response.end(JSON.stringify({ result: null, error: told })),
        long: () =>
          response.end(JSON.stringify({ error: { code: 1, message: told.repeat(2000) } })),
        moved: () => response.writeHead(308, { location: other.url + request.url }).end(),
        cut: () => response.destroy(),
        nothing: () => response.end('{"result":null,"error":null}'),
      };
      answers[JSON.parse(body).params[0]]();
    },
    ['--log-level', 'debug'],
  );
  let shown = '';
  const ask = async (what: string) => {
    const response = await server.post({ id: 1, method: 'eth_call', params: [what] });
    const text = await response.text();
    expect(response.status).toBe(200);
    shown += JSON.stringify(JSON.parse(text));
    return text;
  };
  expect(await ask('revert')).toContain('{"code":3,"message":"reverted","data":[1e99,"0x01"]}');
  expect(await ask('echo')).toMatch(/"code":-32000.*\[redacted\]/);
  expect(await ask('nothing')).toContain('"result":null');
  expect(await ask('page')).toMatch(/-32007.*HTTP 404/);
  expect(await ask('moved')).toMatch(/-32007.*redirect/);
  for (const what of ['odd', 'long', 'cut']) expect(await ask(what)).toContain('-32007');
  mock.stop();
  expect(await ask('nothing')).toMatch(/-32007.*could not be reached/);
  expect(other.received).toEqual([]);

  shown += JSON.stringify(await server.call('get_status')) + (await metricsOf(server));
  expect(shown).toContain('{method="eth_call",outcome="forwarded_error"} 2\n');
  expect(shown).toContain('{method="eth_call",outcome="forward_failed"} 6\n');
  expect(await server.stop('SIGTERM')).toBe(0);
  expect(server.logs()).toContain('forwarding failed');
  expect(shown + server.logs() + server.output()).not.toMatch(SECRETS);
});

test('the replies to one request share one limit on size', async () => {
  const { server } = await forwarding(({ body, response }) =>
    response.end(JSON.stringify({ result: 'x'.repeat(JSON.parse(body).params[0] * 2 ** 20) })),
  );
  expect((await server.send('circles_query', [9])).error.code).toBe(-32002);
  const replies: { error?: { code: number } }[] = await (await server.post(batchOf(4, [3]))).json();
  expect(replies.map(({ error }) => error?.code).sort()).toEqual([
    -32002,
    -32002,
    undefined,
    undefined,
  ]);
});

test('replies that would be costly to parse pass through a small heap unchanged', async () => {
  const size = 8 * 2 ** 20 - 100;
  const results = [
    '['.repeat(size / 2) + ']'.repeat(size / 2),
    `[${'{},\n'.repeat(size / 4)}{}]`,
    `{${Array.from({ length: 700_000 }, (_, at) => `"${at}a":0`).join()}}`,
    `"${'\\n'.repeat(size / 2)}"`,
  ];
  const mock = await mockUpstream(({ body, response }) => {
    const [key, at] = JSON.parse(body).params;
    response.end(`{"${key}":${results[at]}}`);
  });
  const env = { NODE_OPTIONS: '--max-old-space-size=96' };
  const server = await serverForTest(['--forward-to', mock.url, '--timeout', '50s'], { env });
  for (const [at, result] of results.entries()) {
    const reply = await server.post({ method: 'eth_call', params: ['result', at] });
    const expected = `{"jsonrpc":"2.0","id":null,"result":${result.replaceAll('\n', '')}}\n`;
    expect((await reply.text()) === expected).toBe(true);
    expect((await server.send('eth_call', ['error', at])).error.code).toBe(-32007);
  }
});

test('the time limit holds for calls that run and for those that wait', async () => {
  const { server } = await forwarding(undefined, ['--timeout', '200ms']);
  expect(await (await server.post(batchOf(40))).json()).toMatchObject(
    Array(40).fill({ error: { code: -32003 } }),
  );
  await eventually(() => metricsOf(server)).toMatch(/forwards_running 0\n.*forwards_waiting 0\n/s);
});

test('few run at once, the rest wait or are refused, and payments go on', async () => {
  const { mock, server } = await forwarding();
  await update(server, CHAIN);
  const leave = new AbortController();
  const gone = [100, 100, 72].map((length) => server.post(batchOf(length), leave).catch(() => {}));
  await eventually(() => metricsOf(server)).toContain('pathfinder_forwards_waiting 256\n');
  await eventually(() => mock.received.length).toBe(16);
  expect((await server.post({ method: 'eth_chainId' })).status).toBe(503);
  expect(await maximum(server, A, C)).toBe('7');
  mock.received[0].response.end('{"result":1}');
  await eventually(() => mock.received.length).toBe(17);

  leave.abort();
  await Promise.all(gone);
  await eventually(() => metricsOf(server)).toMatch(/forwards_running 0\n.*forwards_waiting 0\n/s);
  const reply = server.send('eth_chainId');
  await eventually(() => server.call('cancel', [1])).toBe(true);
  expect((await reply).error.code).toBe(-32800);
});

test('JSON is cut into the parts that a parser finds', () => {
  const property = fc.property(
    fc.dictionary(fc.string(), fc.jsonValue()),
    fc.nat(2),
    (object, indent) => {
      const textOf = (value: unknown) => JSON.stringify(value, null, indent);
      const plain = (json?: string) => JSON.stringify(JSON.parse(json!));
      const values = Object.values(object);
      expect(splitBatch(textOf(values)).map(plain)).toEqual(
        values.map((value) => JSON.stringify(value)),
      );
      for (const [key, value] of Object.entries(object)) {
        expect(plain(memberOf(textOf(object), key))).toBe(JSON.stringify(value));
      }
    },
  );
  fc.assert(property, { seed: 1 });
});
