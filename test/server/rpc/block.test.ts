// A request that names a block is answered for that block, or not at all.
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { graphFromEdges, graphFromV2, type TransferRequest } from '../../../src/index.js';
import { startServer, type TestServer } from '../../support/server.js';
import { BLOCK, loadV2, NETWORK, PAYER, SHOP } from '../../support/v2-fixture.js';

const PAYMENT = { from: PAYER, to: SHOP };

let server: TestServer;

beforeAll(async () => {
  server = await startServer(['--threads', '1']);
});
beforeEach(async () => void (await loadV2(server)));
afterAll(() => server.stop());

describe.each([
  ['compute_transfer', PAYMENT],
  ['compute_transfer', { ...PAYMENT, value: '1' }],
  ['get_account', { address: PAYER }],
  ['circlesV2_findPath', { source: PAYER, sink: SHOP, targetFlow: '1' }],
])('%s %j', (method, params) => {
  const send = (block?: unknown, header?: unknown) =>
    server.send(
      method,
      { ...params, block },
      header === undefined ? {} : { 'X-Max-Block-Number': String(header) },
    );

  test("is answered for the network's own block", async () => {
    const { result } = await send();
    expect(result).toBeDefined();
    for (const block of [BLOCK, `${BLOCK}`, `0x${BLOCK.toString(16)}`, 'latest', null]) {
      expect((await send(block)).result).toEqual(result);
    }
    expect((await send(undefined, BLOCK)).result).toEqual(result);
  });

  test.each([0, BLOCK - 1, BLOCK + 1])('is refused for block %i', async (block) => {
    const message = expect.stringContaining(`the network is at block ${BLOCK}`);
    expect((await send(block)).error).toEqual({ code: -32602, message });
    expect((await send('latest', block)).error).toEqual({ code: -32602, message });
    expect((await send(BLOCK, block)).error.message).toContain('differ');
  });

  test.each(['pending', -1, 1.5, '', true])('is refused for %j', async (block) => {
    expect((await send(block)).error.message).toMatch(/^block must be a block number/);
    expect((await send(BLOCK, block)).error.message).toMatch(/^X-Max-Block-Number must be/);
  });
});

test('a route takes the block in its query', async () => {
  const path = `/findMaxFlow?from=${PAYER}&to=${SHOP}&amount=0x7&block=`;
  expect((await server.get(path + BLOCK)).status).toBe(200);
  expect((await server.get(path + 5)).status).toBe(400);
});

test('another word for it is refused by name', async () => {
  const replies = await Promise.all([
    server.send('compute_transfer', { ...PAYMENT, block_number: 5 }),
    server.send('get_account', { address: PAYER, blockTag: 5 }),
  ]);
  for (const { error } of replies) expect(error.message).toContain('did you mean "block"');
});

test('the library keeps the same rule', () => {
  const graph = graphFromV2(NETWORK);
  const ask = (block: unknown) => graph.computeTransfer({ ...PAYMENT, block } as TransferRequest);
  expect(ask(BLOCK).graphBlock).toBe(BLOCK);
  expect(() => ask(`${BLOCK}`)).toThrow('block must be a whole number');
  graph.updateRows({ block: BLOCK + 1 });
  expect(() => ask(BLOCK)).toThrow(`the network is at block ${BLOCK + 1}`);
  expect(() => graphFromEdges([]).computeTransfer({ ...PAYMENT, block: 1 })).toThrow(
    'does not say which block',
  );
});
