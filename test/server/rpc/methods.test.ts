import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { formatAddress } from '../../../src/core/address.js';
import { writeEdgesBinary } from '../../../src/formats/binary/edges.js';
import { writeSafesBinary } from '../../../src/formats/binary/safes.js';
import { buildSnapshot } from '../../../src/models/build-snapshot.js';
import { Graph } from '../../../src/models/graph.js';
import { listEdges } from '../../../src/models/v1/list-edges.js';
import { METHODS } from '../../../src/server/methods.js';
import { generateNetwork } from '../../../src/synthetic/v1.js';
import { startServer, type TestServer } from '../../support/server.js';
import { A, account, B, C, CHAIN, csvOf, D, edgesOf } from '../../support/server-fixtures.js';
import {
  linesOf,
  load,
  maximum,
  tempFile,
  update,
  type Row,
} from '../../support/server-fixtures.js';

const network = generateNetwork({ safes: 500, seed: 1 });
const graph = new Graph(buildSnapshot(network));
const safesBytes = Buffer.concat([...writeSafesBinary(network)]);
const safe = (index: number) => formatAddress(network.addresses, index);
/** From A to D: 1 in one step, 7 in two, 20 in three. */
const ROUTES: Row[] = [
  [A, D, D, 1],
  [A, B, B, 7],
  [B, D, B, 7],
  [A, C, C, 20],
  [C, account(5), C, 20],
  [account(5), D, account(5), 20],
];
let server: TestServer;

beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const transfer = (params: object) => server.call('compute_transfer', { from: A, to: D, ...params });

describe('loads', () => {
  test('each format gives its number of edges', async () => {
    const edgesFile = tempFile(
      Buffer.concat([...writeEdgesBinary(listEdges(network, graph.edgeCount))]),
    );
    expect(await server.call('load_edges_binary', { file: edgesFile })).toBe(graph.edgeCount);
    expect(await load(server, CHAIN)).toBe(2);
    const safesFile = tempFile(safesBytes);
    expect(await server.call('load_safes_binary', { file: safesFile })).toBe(graph.edgeCount);
  });

  test.each([
    ['load_safes_binary', () => '/no/such/file', /no such file/],
    ['load_safes_binary', () => tempFile(safesBytes.subarray(0, -3)), /byte offset \d+/],
    ['load_edges_csv', () => tempFile(`${csvOf(CHAIN)}${A},${B},secret,1\n`), /line 3/],
  ])('a bad file for %s leaves the graph, and is not quoted', async (method, file, reason) => {
    await load(server, CHAIN);
    const { error } = await server.send(method, { file: file() });
    expect(error).toEqual({ code: -32001, message: expect.stringMatching(reason) });
    expect(error.message + server.logs()).not.toContain('secret');
    expect(await maximum(server, A, C)).toBe('7');
  });

  test('queries during reloads see one whole graph or the other', async () => {
    await load(server, CHAIN);
    let isReloading = true;
    const seen = new Set<string>();
    const askers = [1, 2, 3].map(async () => {
      while (isReloading) seen.add(await maximum(server, A, C));
    });
    const other: Row[] = [
      [A, B, A, 3],
      [B, C, B, 50],
    ];
    for (let i = 0; i < 10; i++) {
      await load(server, i % 2 ? CHAIN : other);
      expect(await maximum(server, A, C)).toBe(i % 2 ? '7' : '3');
    }
    isReloading = false;
    await Promise.all(askers);
    expect(['3', '7']).toEqual(expect.arrayContaining([...seen]));
  });
});

describe('update_edges', () => {
  test('adds, changes and deletes, with either name for the token', async () => {
    await load(server, CHAIN);
    const edge = { from: A.slice(2), to: D.slice(2), token: D.slice(2), capacity: 3 };
    expect(await server.call('update_edges', [edge])).toBe(3);
    expect(await server.call('update_edges', { edges: edgesOf([[B, C, B, 9]]) })).toBe(3);
    expect([await maximum(server, A, D), await maximum(server, A, C)]).toEqual(['3', '9']);
    expect(await update(server, [[B, C, B, 0]])).toBe(2);
    expect(await server.call('update_edges', [])).toBe(2);
  });

  test('is all or nothing, and names the bad row', async () => {
    await load(server, CHAIN);
    const edges = [...edgesOf([[B, C, B, 1]]), { from: A, to: B, capacity: '1' }];
    expect((await server.send('update_edges', edges)).error).toEqual({
      code: -32602,
      message: 'edges[1] needs a token_owner',
    });
    expect(await maximum(server, A, C)).toBe('7');
  });

  test('overlapping changes are applied in their order of arrival', async () => {
    const batch = [
      { method: 'load_edges_csv', params: { file: tempFile(csvOf(CHAIN)) } },
      ...[1, 2, 3].map((n) => ({
        method: 'update_edges',
        params: edgesOf([
          [A, account(10 + n), A, 1],
          [B, C, B, n],
        ]),
      })),
    ];
    const replies: { result: number }[] = await (await server.post(batch)).json();
    expect(replies.map(({ result }) => result)).toEqual([2, 3, 4, 5]);
    expect(await maximum(server, A, C)).toBe('3');
  });
});

describe('compute_transfer', () => {
  test('gives the steps in order', async () => {
    await load(server, CHAIN);
    expect(await transfer({ to: C, value: '5' })).toEqual({
      maxFlowValue: '5',
      transferSteps: [
        { from: A, to: B, token_owner: A, value: '5' },
        { from: B, to: C, token_owner: B, value: '5' },
      ],
      final: true,
      limitedBy: 'value',
      debug: expect.any(String),
    });
  });

  test.each([
    [{}, '28', 'network'],
    [{ max_transfers: null, prune: null, unheard_of: 1 }, '28', 'network'],
    [{ max_transfers: 3 }, '20', 'max_transfers'],
    [{ max_transfers: 0 }, '0', 'max_transfers'],
    [{ max_hops: 2 }, '8', 'max_hops'],
    [{ to: account(99) }, '0', 'network'],
    [{ to: A }, '0', 'network'],
  ])('%j gives %s, limited by %s', async (params, maxFlowValue, limitedBy) => {
    await load(server, ROUTES);
    expect(await transfer(params)).toMatchObject({ maxFlowValue, limitedBy });
  });

  test('prune, explain and calldata reach the solver', async () => {
    await load(server, ROUTES);
    expect((await transfer({ value: '20', prune: true })).transferSteps).toHaveLength(3);
    expect(await transfer({ max_transfers: 1, explain: true, calldata: true })).toMatchObject({
      networkMaximum: '28',
      bottlenecks: [{ amount: '20' }, { amount: '7' }, { amount: '1' }],
      calldata: expect.stringMatching(/^0x[0-9a-f]+$/),
      gasEstimate: expect.any(Number),
    });
  });

  test('iterative streams ever better answers, and ends with the plain one', async () => {
    await load(server, ROUTES);
    const params = { from: A, to: D, iterative: true };
    const lines = await linesOf(await server.post({ id: 'x', method: 'compute_transfer', params }));
    const early = lines.slice(0, -1);
    expect(early.length).toBeGreaterThan(0);
    for (const line of early) expect(line).toMatchObject({ id: 'x', result: { final: false } });
    const values = early.map(({ result }) => Number(result.maxFlowValue));
    expect(values).toEqual([...new Set(values)].sort((a, b) => a - b));
    expect(lines.at(-1).result).toMatchObject({ maxFlowValue: '28', final: true });
  });

  test.each([{ from: '0x12' }, { max_transfers: -1 }, { max_hops: 1.5 }, { timeout_ms: 0 }])(
    'the error for %j names the parameter',
    async (bad) => {
      const { error } = await server.send('compute_transfer', { from: A, to: D, ...bad });
      expect(error.code).toBe(-32602);
      expect(error.message).toMatch(new RegExp(`^${Object.keys(bad)[0]} must be`));
    },
  );
});

test('get_account pages each list', async () => {
  await load(server, ROUTES);
  const { holdings, accepts } = await server.call('get_account', { address: A });
  expect(accepts).toEqual({ total: 0, items: [] });
  expect(holdings.items).toContainEqual({ token_owner: C, amount: '20' });
  expect((await server.call('get_account', { address: A, offset: 1, limit: 1 })).holdings).toEqual({
    total: 3,
    items: [holdings.items[1]],
  });
  expect(await server.call('get_account', { address: account(99) })).toBeNull();
  expect((await server.send('get_account', { address: A, limit: 1001 })).error.code).toBe(-32602);
});

describe('rpc.discover', () => {
  test('describes every method and its parameters', async () => {
    const { openrpc, methods } = await server.call('rpc.discover');
    expect(openrpc).toMatch(/^1\./);
    const signatures = methods.map(
      (method: { name: string; params: { name: string; required: boolean }[] }) =>
        `${method.name}(${method.params.map(({ name, required }) => name + (required ? '' : '?'))})`,
    );
    expect(signatures).toEqual([
      'compute_transfer(from,to,value?,max_transfers?,max_hops?,prune?,iterative?,timeout_ms?,explain?,calldata?,block?,' +
        'with_wrap?,quantized?,from_tokens?,to_tokens?,excluded_from_tokens?,excluded_to_tokens?,' +
        'simulated_balances?,simulated_trusts?,simulated_consent?)',
      'cancel(id)',
      'get_account(address,offset?,limit?,block?)',
      'get_status()',
      'load_edges_binary(file)',
      'load_edges_csv(file)',
      'load_safes_binary(file)',
      'load_graph(file)',
      'update_edges(edges)',
      expect.stringMatching(/^update_rows\(trusts\?,balances\?,organizations\?,/),
      'circlesV2_findPath(request)',
    ]);
  });

  test('real results have the keys that it promises, and no others', async () => {
    await server.call('load_safes_binary', { file: tempFile(safesBytes) });
    for (let i = 0; i < 20; i++) {
      const params = { from: safe(i), to: safe(i + 20), explain: true, calldata: true };
      for (const name of ['compute_transfer', 'get_account', 'get_status']) {
        const result = await server.call(name, { ...params, address: safe(i) });
        expect(METHODS.find((m) => m.name === name)!.result.read(result)).toEqual(result);
      }
    }
  });
});
