import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startServer, type TestServer } from '../../support/server.js';
import { A, B, C, edgesOf, maximum, rawPost } from '../../support/server-fixtures.js';

const MAX = 2n ** 256n - 1n;
const query = { method: 'compute_transfer', params: { from: A, to: B, value: '5' } };
let server: TestServer;

beforeAll(async () => {
  server = await startServer(['--threads', '1']);
  await server.call('update_edges', edgesOf([[A, B, A, MAX]]));
});
afterAll(() => server.stop());

const replyTo = async (body: unknown) => (await server.post(body)).json();
const withValue = (json: string) =>
  replyTo(`{"method":"compute_transfer","params":{"from":"${A}","to":"${B}","value":${json}}}`);

describe('the envelope', () => {
  test('a request with no jsonrpc and no id gets one JSON document', async () => {
    const response = await server.post(query);
    expect(response.status).toBe(200);
    expect(response.headers.get('content-type')).toBe('application/json');
    expect(await response.json()).toMatchObject({ jsonrpc: '2.0', id: null, result: {} });
  });

  test.each(['/', '/api/v1?x=1', '/%zz', '/health'])('a POST to %s is a call', async (path) => {
    expect((await rawPost(server.url + path, query)).body.result.maxFlowValue).toBe('5');
  });

  test.each(['text/plain', 'application/x-www-form-urlencoded', ';;', ''])(
    'the content type "%s" does not matter',
    async (type) => {
      const { body } = await rawPost(server.url, query, { headers: { 'content-type': type } });
      expect(body.result.maxFlowValue).toBe('5');
    },
  );

  test('a byte-order mark is passed over', async () => {
    expect((await replyTo(`\ufeff${JSON.stringify(query)}`)).result.maxFlowValue).toBe('5');
  });

  test.each(['7', '"7"', '-0', '1.50', '1e400', '123456789012345678901234567890', '"a\\"ü"'])(
    'the id %s comes back unchanged',
    async (id) => {
      const text = await (await server.post(`{"id":${id},"method":"cancel","params":[1]}`)).text();
      expect(text).toBe(`{"jsonrpc":"2.0","id":${id},"result":false}\n`);
    },
  );

  test.each([
    ['', -32700],
    ['{"id":', -32700],
    ['{"id":1e', -32700],
    ['7', -32600],
    ['null', -32600],
    ['[]', -32600],
    ['{"method":7}', -32600],
    ['{"id":{},"method":"get_status"}', -32600],
    ['{"method":"toString"}', -32601],
    ['{"method":"get_status","params":7}', -32602],
    ['{"method":"compute_transfer","params":["a"]}', -32602],
    ['{"method":"cancel"}', -32602],
  ])('the body %s gets error %i', async (body, code) => {
    const response = await server.post(body);
    expect([response.status, (await response.json()).error.code]).toEqual([200, code]);
  });

  test('a batch is answered in order, each call for itself', async () => {
    const iterative = { ...query, params: { ...query.params, iterative: true } };
    const batch = [{ id: 'a', ...query }, { id: 2, method: 'none' }, 7, { id: 4, ...iterative }];
    expect(await replyTo(batch)).toMatchObject([
      { id: 'a', result: { maxFlowValue: '5' } },
      { id: 2, error: { code: -32601 } },
      { id: null, error: { code: -32600 } },
      { id: 4, error: { code: -32602, message: expect.stringMatching(/iterative.*batch/) } },
    ]);
  });
});

describe('amounts', () => {
  test.each([
    ['"0x1f"', 31n],
    ['0', 0n],
    ['9007199254740993', 9007199254740993n],
    [String(MAX), MAX],
    ['1e+21', 10n ** 21n],
    ['1.25E22', 125n * 10n ** 20n],
    ['1200.0e-2', 12n],
  ])('%s is read exactly', async (json, wei) => {
    expect((await withValue(json)).result.maxFlowValue).toBe(String(wei));
  });

  test.each(['-1', '1.5', '1e-9', '1e999999999', `${MAX + 1n}`, '"1e3"', '""', 'null', '[1]'])(
    '%s is refused',
    async (json) => {
      const message = expect.stringMatching(/^value must be a whole number/);
      expect((await withValue(json)).error).toEqual({ code: -32602, message });
    },
  );

  test('a bare capacity is read exactly', async () => {
    const edge = `{"from":"${A}","to":"${C}","token":"${C}","capacity":${2n ** 200n + 1n}}`;
    await replyTo(`{"method":"update_edges","params":[${edge}]}`);
    expect(await maximum(server, A, C)).toBe(String(2n ** 200n + 1n));
  });
});

describe('limits', () => {
  const padded = (bytes: number) => JSON.stringify(query).padEnd(bytes);
  const nested = (depth: number) =>
    `{"method":"get_status","x":${'['.repeat(depth - 1)}"[[\\"["${']'.repeat(depth - 1)}}`;

  test('a batch may have 100 calls', async () => {
    expect(await replyTo(Array(100).fill(query))).toHaveLength(100);
    expect((await replyTo(Array(101).fill(query))).error.message).toMatch(/at most 100/);
  });

  test('JSON may nest 32 deep', async () => {
    expect(await replyTo(nested(32))).toHaveProperty('result');
    for (const depth of [33, 100_000]) {
      expect((await replyTo(nested(depth))).error).toMatchObject({ code: -32002 });
    }
  });

  test.each([
    ['announced', {}],
    ['chunked', { 'transfer-encoding': 'chunked' }],
  ])('the public may send 1 MiB, %s', async (_how, extra) => {
    const headers = { origin: 'https://wallet.example', connection: 'keep-alive', ...extra };
    expect((await rawPost(server.url, padded(2 ** 20), { headers })).status).toBe(200);
    const refused = await rawPost(server.url, padded(2 ** 20 + 1), { headers });
    expect(refused).toMatchObject({ status: 413, body: { error: { code: -32600 } } });
  });

  test('an administrator may send 32 MiB', async () => {
    expect((await server.post(padded(2 ** 25))).status).toBe(200);
    expect((await server.post(padded(2 ** 25 + 1))).status).toBe(413);
  });
});

describe('CORS', () => {
  test('a preflight is answered on any path', async () => {
    const headers = { 'access-control-request-headers': 'content-type, x-wallet' };
    const response = await fetch(`${server.url}/any`, { method: 'OPTIONS', headers });
    expect(response.status).toBe(204);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'access-control-allow-origin': '*',
      'access-control-allow-methods': expect.stringContaining('POST'),
      'access-control-allow-headers': 'content-type, x-wallet',
    });
  });

  test('errors carry the header too', async () => {
    const headers = { origin: 'https://wallet.example' };
    const responses = await Promise.all([
      server.post('{', { headers }),
      server.post({ method: 'update_edges' }, { headers }),
      server.post(' '.repeat(2 ** 21), { headers }),
      server.get('/nothing'),
    ]);
    expect(responses.map(({ status }) => status)).toEqual([200, 403, 413, 404]);
    for (const response of responses) {
      expect(response.headers.get('access-control-allow-origin')).toBe('*');
    }
  });
});
