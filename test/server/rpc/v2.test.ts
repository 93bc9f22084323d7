// Our own methods and flags on Circles v2, and updates by rows.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { METHODS } from '../../../src/server/methods.js';
import { startServer, type TestServer } from '../../support/server.js';
import { CHAIN, edgesOf, eventually, load, maximum } from '../../support/server-fixtures.js';
import { serverForTest, tempFile, tempFolder } from '../../support/server-fixtures.js';
import { BLOCK, CRC, FRIEND, GROUP, loadV2, PAYER, ROUTER } from '../../support/v2-fixture.js';
import { SHOP, STRANGER, TIMESTAMP, v2FileText, WRAPPER } from '../../support/v2-fixture.js';

const crc = (amount: number) => String(BigInt(amount) * CRC);
const NO_SAFES = '{"safes":[]}';

let server: TestServer;

beforeAll(async () => void (server = await startServer(['--threads', '1'])));
afterAll(() => server.stop());

const pay = (params = {}) => server.call('compute_transfer', { from: PAYER, to: SHOP, ...params });
const refusal = async (method: string, params: unknown) =>
  (await server.send(method, params)).error;

describe('update_rows', () => {
  test('says why on an empty server and on an edge list, unless it is empty', async () => {
    const rows = { organizations: [SHOP] };
    expect(await refusal('update_rows', rows)).toEqual({
      code: -32000,
      message: expect.stringContaining('load_graph'),
    });
    expect(await server.call('update_rows', { trusts: [] })).toBe(0);
    expect((await server.call('get_status')).graph).toBeNull();
    await load(server, CHAIN);
    expect(await refusal('update_rows', rows)).toEqual({
      code: -32602,
      message: expect.stringMatching(/an edge list has no trusts or balances: use update_edges$/),
    });
    expect(await server.call('update_rows', {})).toBe(2);
  });

  test('takes the rows of whichever Hub is loaded when its turn comes', async () => {
    const v1Rows = {
      organizations: [SHOP],
      trusts: [{ truster: SHOP, token_owner: PAYER, percent: 100 }],
      balances: [{ holder: PAYER, token_owner: PAYER, amount: '5' }],
    };
    const batch = [
      { method: 'load_graph', params: { file: tempFile(v2FileText()) } },
      { method: 'update_rows', params: { trusts: [{ truster: SHOP, trustee: PAYER }] } },
      { method: 'load_graph', params: { file: tempFile(NO_SAFES) } },
      { method: 'update_rows', params: v1Rows },
    ];
    const replies = await (await server.post(batch)).json();
    expect(replies.map((reply: { error?: object }) => reply.error)).toEqual(
      Array(4).fill(undefined),
    );
    expect(await maximum(server, PAYER, SHOP)).toBe('5');
    await server.call('update_rows', { not_organizations: [SHOP] });
    expect(await maximum(server, PAYER, SHOP)).toBe('0');
    expect(
      await refusal('compute_transfer', { from: PAYER, to: SHOP, to_tokens: [PAYER] }),
    ).toEqual({
      code: -32602,
      message:
        'to_tokens needs a Circles v2 network, and this is a Circles v1 network: leave it out',
    });
  });

  test.each([
    [
      { approvals: [{ router: ROUTER, operator: PAYER, approved: false }] },
      { approvals: [{ router: ROUTER, operator: PAYER }] },
    ],
    [{ consenting: [FRIEND] }, { not_consenting: [FRIEND] }],
    [{ unregistered: [FRIEND] }, { humans: [FRIEND] }],
    [
      { trusts: [{ truster: SHOP, trustee: GROUP, expiry: 0 }] },
      { trusts: [{ truster: SHOP, trustee: GROUP, expiry: `${2n ** 96n - 1n}` }] },
    ],
  ])('on v2, %j closes the route and %j opens it', async (closing, opening) => {
    await loadV2(server);
    await server.call('update_rows', closing);
    expect(await maximum(server, PAYER, SHOP)).toBe('0');
    await server.call('update_rows', opening);
    expect(await maximum(server, PAYER, SHOP)).toBe(crc(44));
  });

  test('a block alone moves the status, the metrics and the answers', async () => {
    await server.call('update_rows', { block: BLOCK + 1, timestamp: TIMESTAMP + 5 });
    const graph = { kind: 'v2', block: BLOCK + 1, timestamp: TIMESTAMP + 5 };
    expect(await server.call('get_status')).toMatchObject({ graph });
    expect((await pay()).graphBlock).toBe(BLOCK + 1);
    const metrics = await (await server.get('/metrics')).text();
    expect(metrics).toContain(`pathfinder_graph_block ${BLOCK + 1}\n`);
    expect(metrics).toContain(`pathfinder_graph_block_timestamp_seconds ${TIMESTAMP + 5}\n`);
  });

  test('is for administrators, as load_graph is', async () => {
    for (const method of ['update_rows', 'load_graph']) {
      const { error } = await server.send(method, {}, { 'x-forwarded-for': '192.0.2.1' });
      expect(error.code).toBe(-32004);
    }
  });

  test('stores what it applies, and nothing that it refuses', async () => {
    const folder = tempFolder();
    const flags = ['--threads', '1', '--state-dir', folder];
    const first = await serverForTest(flags);
    await loadV2(first);
    const balance = { holder: PAYER, token: PAYER, amount: '7' };
    await first.call('update_rows', { balances: [balance] });
    const stored = readFileSync(join(folder, 'graph.state'));
    for (const [method, params, message] of [
      [
        'update_rows',
        {
          balances: [
            { ...balance, amount: '8' },
            { ...balance, day: 9999 },
          ],
        },
        /^balances\[1\]\.day/,
      ],
      ['update_edges', edgesOf(CHAIN), /use update_rows$/],
    ] as const) {
      expect((await first.send(method, params)).error.message).toMatch(message);
    }
    expect(readFileSync(join(folder, 'graph.state'))).toEqual(stored);
    await first.stop();
    expect(await maximum(await serverForTest(flags), PAYER, SHOP)).toBe('7');
  });
});

describe('compute_transfer', () => {
  test('takes every option of v2, and none outlasts its request', async () => {
    await loadV2(server);
    const more = [{ holder: PAYER, token: PAYER, amount: crc(60) }];
    for (const [params, amount] of [
      [{ with_wrap: true }, 50],
      [{ with_wrap: true, from_tokens: [WRAPPER] }, 6],
      [{ excluded_from_tokens: [PAYER] }, 0],
      [{ to_tokens: [FRIEND] }, 0],
      [{ excluded_to_tokens: [GROUP] }, 0],
      [{ simulated_balances: more }, 104],
      [{ simulated_balances: more, quantized: true }, 96],
      [{ to_tokens: [PAYER], simulated_trusts: [{ truster: SHOP, trustee: PAYER }] }, 44],
      [{ simulated_consent: [FRIEND] }, 0],
      [{ with_wrap: null, to_tokens: [], simulated_trusts: null }, 44],
    ] as const) {
      expect([params, (await pay(params)).maxFlowValue]).toEqual([params, crc(amount)]);
    }
  });

  test.each([
    [{ withWrap: true }, -32602, 'did you mean "with_wrap"'],
    [{ from_tokens: PAYER }, -32602, 'from_tokens must be an array'],
    [{ simulated_trusts: [{ truster: SHOP }] }, -32602, 'simulated_trusts[0].trustee must be an'],
    [{ simulated_consent: Array(1001).fill(SHOP) }, -32002, 'simulated_consent may have at most'],
  ])('refuses the bad option %#', async (params, code, message) => {
    expect(await refusal('compute_transfer', { from: PAYER, to: SHOP, ...params })).toEqual({
      code,
      message: expect.stringContaining(message),
    });
  });

  test('marks unwraps and mints, and lists the transactions', async () => {
    const result = await pay({ with_wrap: true, from_tokens: [WRAPPER], calldata: true });
    expect(result).toMatchObject({
      transferSteps: [
        { token_owner: WRAPPER, unwraps_to: PAYER },
        { mint: 'router' },
        { mint: 'collateral' },
        { mint: 'minted' },
      ],
      transactions: [
        { purpose: 'approve' },
        { purpose: 'unwrap', to: WRAPPER },
        { purpose: 'pay', data: result.calldata },
      ],
    });
  });
});

test('get_account tells what an address is, and what it holds wrapped', async () => {
  const account = (address: string) => server.call('get_account', { address });
  expect(await account(GROUP)).toMatchObject({ type: 'group', router: ROUTER, consents: false });
  expect((await account(PAYER)).holdings.items).toEqual([
    { token_owner: PAYER, amount: crc(44) },
    { token_owner: PAYER, amount: crc(6), wrapper: WRAPPER },
  ]);
  expect(await account(STRANGER)).toBeNull();
});

test('results have the keys that rpc.discover promises, and no others', async () => {
  for (const [name, params] of Object.entries({
    compute_transfer: { from: PAYER, to: SHOP, with_wrap: true, explain: true, calldata: true },
    circlesV2_findPath: [{ source: PAYER, sink: SHOP, targetFlow: '5' }],
    get_account: { address: PAYER },
    get_status: {},
  })) {
    const result = await server.call(name, params);
    expect(METHODS.find((method) => method.name === name)!.result.read(result)).toEqual(result);
  }
});

test('--exclude takes addresses out of all routing, and only a v2 network takes it', async () => {
  const env = { PATHFINDER_EXCLUDE: `${STRANGER}, ${GROUP}` };
  const strict = await serverForTest(['--threads', '1'], { env });
  await loadV2(strict);
  expect(await maximum(strict, PAYER, SHOP)).toBe('0');
  await expect(load(strict, CHAIN)).rejects.toThrow('only from a Circles v2 network');
  expect(await maximum(strict, PAYER, FRIEND)).toBe(crc(44));
  await expect(startServer(['--exclude', '0x12'])).rejects.toThrow('Expected addresses');
  await expect(startServer(['--demo'], { env })).rejects.toThrow('add --hub v2');
});

test('the v2 demo prints a payment with a mint, and its examples show what they say', async () => {
  const demo = await serverForTest(['--threads', '1', '--demo', '--hub', 'v2']);
  await eventually(() => demo.output()).toContain('curl');
  const printed = await (await demo.post(/-d '(.*)'/.exec(demo.output())![1])).json();
  expect(printed.result.transferSteps).toContainEqual(expect.objectContaining({ mint: 'minted' }));

  const examples = await (await demo.get('/examples')).json();
  const [mint, wrapped, swap, limited, none] = await Promise.all(
    examples.map((example: object) => demo.call('compute_transfer', example)),
  );
  expect(mint).toEqual(printed.result);
  expect(wrapped.transferSteps).toContainEqual(
    expect.objectContaining({ unwraps_to: expect.any(String) }),
  );
  expect(swap.transferSteps.at(-1).to).toBe(examples[2].from);
  expect([limited.limitedBy, none.maxFlowValue]).toEqual(['max_transfers', '0']);
});
