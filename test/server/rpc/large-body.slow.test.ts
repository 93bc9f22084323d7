import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../support/cli.js';
import { startServer } from '../../support/server.js';
import { A, B, account } from '../../support/server-fixtures.js';

const pathTo = scratchFolder();
/** Over a mebibyte as JSON. */
const edges = Array.from({ length: 7000 }, (_, at) => ({
  from: A,
  to: B,
  token_owner: account(100 + at),
  capacity: '2',
}));

test('a large update is parsed apart, and is answered, refused and stored like any other', async () => {
  const flags = ['--state-dir', pathTo('state'), '--threads', '1'];
  let server = await startServer(flags);
  onTestFinished(async () => void (await server.stop('SIGKILL')));
  const reply = async (body: unknown) => (await server.post(body)).json();
  const most = async () => (await server.call('compute_transfer', { from: A, to: B })).maxFlowValue;

  expect(await reply({ id: 'a', method: 'update_edges', params: edges })).toEqual({
    jsonrpc: '2.0',
    id: 'a',
    result: 7000,
  });
  const spoiled = [...edges.map((edge) => ({ ...edge, capacity: '9' })), { ...edges[0], to: 'x' }];
  expect(await reply({ id: 7, method: 'update_edges', params: spoiled })).toMatchObject({
    id: 7,
    error: { code: -32602, message: expect.stringContaining('edges[7000].to') },
  });
  expect((await reply(JSON.stringify(edges).slice(0, -1))).error.code).toBe(-32700);
  const batch = [
    { id: 1, method: 'update_edges', params: [...edges, { ...edges[0], capacity: '3' }] },
  ];
  expect(await reply(batch)).toEqual([{ jsonrpc: '2.0', id: 1, result: 7000 }]);
  expect((await reply({ id: 2, method: 'get_status', params: {}, note: edges })).result.ready).toBe(
    true,
  );
  expect(await (await server.get('/metrics')).text()).toContain(
    'pathfinder_requests_total{method="update_edges",outcome="ok"} 2',
  );

  await server.stop('SIGKILL');
  server = await startServer(flags);
  expect(await most()).toBe('14001');
});
