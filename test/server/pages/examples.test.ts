import { expect, test, vi } from 'vitest';
import { Examples } from '../../../src/server/pages/examples.js';
import { A, B, C, CHAIN, D, load, serverForTest, update } from '../../support/server-fixtures.js';

test('the examples of a loaded network stay while they hold, and follow its changes', async () => {
  const server = await serverForTest();
  const pairs = async () =>
    (await (await server.get('/examples')).json()).map(({ from, to }: never) => [from, to]);
  await load(server, CHAIN);
  expect(await pairs()).toEqual([[A, C]]);
  await update(server, [[C, D, C, 5]]);
  expect(await pairs()).toEqual([[A, C]]);
  await update(server, [[A, B, A, 0]]);
  expect(await pairs()).toEqual([[B, D]]);
  await load(server, []);
  expect(await pairs()).toEqual([]);
});

test('a graph is searched once, when first asked for, and again after a failure', async () => {
  const graph = {};
  const query = vi
    .fn(() => ({ result: Promise.resolve(Buffer.from('[]')) }))
    .mockImplementationOnce(() => ({ result: Promise.reject(new Error('busy')) }));
  const engine = { status: () => ({ graph }), query } as never;
  const examples = new Examples({ engine, timeoutMs: 60_000 }, []);
  expect(query).not.toHaveBeenCalled();
  await expect(examples.get()).rejects.toThrow('busy');
  await Promise.all([examples.get(), examples.get()]);
  await examples.get();
  expect(query).toHaveBeenCalledTimes(2);
});
