import { expect, test } from 'vitest';
import { writeSafesBinary } from '../../../src/formats/binary/safes.js';
import { v1TableOf } from '../../../src/models/v1/read-rows.js';
import { A, B, C, CHAIN, load, maximum } from '../../support/server-fixtures.js';
import { serverForTest, tempFile, update } from '../../support/server-fixtures.js';

/** One trust, repeated until the builder wants a second thread. */
function largeFile() {
  const rows = 400_000;
  const table = v1TableOf({ organizations: [A, B], trusts: [], balances: [] });
  const trusts = {
    token: new Int32Array(rows),
    truster: new Int32Array(rows).fill(1),
    percent: new Uint8Array(rows).fill(50),
  };
  return tempFile(Buffer.concat([...writeSafesBinary({ ...table, trusts })]));
}

test('if the second thread dies in a job, that load fails and later changes work', async () => {
  const preload = new URL('../../support/packer-death.js', import.meta.url);
  const env = { NODE_OPTIONS: `--import ${preload}`, PACKER_DEATH: tempFile('') };
  const server = await serverForTest([], { env });
  await load(server, CHAIN);
  const file = largeFile();
  expect((await server.send('load_graph', { file })).error.code).toBe(-32603);
  expect(await maximum(server, A, C)).toBe('7');
  expect(await update(server, [[A, C, A, 1]])).toBe(3);
  expect(await server.call('load_graph', { file })).toBe(0);
});
