// What a caller may not change is refused before it is stored, and what is stored already opens.
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { encodeUpdate } from '../../src/store/directory/state-format.js';
import { natsForTest } from '../support/nats.js';
import { A, B, C, CHAIN, edgesOf, eventually, maximum } from '../support/server-fixtures.js';
import { serverForTest, tempFolder, untilStatus, update } from '../support/server-fixtures.js';
import { PAYER, SHOP, STRANGER, WRAPPER, loadV2 } from '../support/v2-fixture.js';

const wrappers = [{ address: STRANGER, avatar: WRAPPER, static: false }];

async function natsFlags() {
  return ['--nats', `nats://127.0.0.1:${(await natsForTest()).port}`];
}

describe.each([
  ['memory', async () => []],
  ['a folder', async () => ['--state-dir', tempFolder()]],
  ['NATS', natsFlags],
])('in %s', (_, flagsOf) => {
  test('a wrapper of a loaded wrapper is refused, in a small body and a large one', async () => {
    const server = await serverForTest(await flagsOf());
    await loadV2(server);
    const { graph } = await server.call('get_status');
    for (const humans of [[], Array(30_000).fill(PAYER)]) {
      const { error } = await server.send('update_rows', { humans, wrappers });
      expect(error).toMatchObject({ code: -32602, message: expect.stringMatching('is a wrapper') });
    }
    expect((await server.call('get_status')).graph.changedAt).toBe(graph.changedAt);
    await server.call('update_rows', { humans: Array(30_000).fill(STRANGER) });
    expect(await server.call('get_account', { address: STRANGER })).toMatchObject({
      type: 'human',
    });
  });

  test('an empty server with --exclude takes no edges, and starts again', async () => {
    const flags = [...(await flagsOf()), '--exclude', B];
    const server = await serverForTest(flags);
    const { error } = await server.send('update_edges', edgesOf(CHAIN));
    expect(error).toMatchObject({ code: -32602, message: expect.stringMatching('--exclude') });
    await server.stop('SIGTERM');
    const next = await serverForTest(flags);
    await loadV2(next);
    expect(await maximum(next, PAYER, SHOP)).not.toBe('0');
  });
});

test('a stored wrapper of a wrapper is applied at the start', async () => {
  const folder = tempFolder();
  const first = await serverForTest(['--state-dir', folder]);
  await loadV2(first);
  await first.stop('SIGTERM');
  const line = encodeUpdate({ change: { kind: 'v2', wrappers }, changedAt: 1 });
  appendFileSync(join(folder, 'graph.state'), Buffer.concat(line));
  const next = await serverForTest(['--state-dir', folder]);
  expect(await next.call('get_account', { address: STRANGER })).toMatchObject({ type: 'wrapper' });
});

test('stored edges stop a start with --exclude, and stay whole', async () => {
  const folder = tempFolder();
  const first = await serverForTest(['--state-dir', folder]);
  await update(first, CHAIN);
  await first.stop('SIGTERM');
  const bytes = readFileSync(join(folder, 'graph.state'));
  const refused = serverForTest(['--state-dir', folder, '--exclude', B]);
  await expect(refused).rejects.toThrow('leave out --exclude');
  expect(readFileSync(join(folder, 'graph.state'))).toEqual(bytes);
  expect(await maximum(await serverForTest(['--state-dir', folder]), A, C)).toBe('7');
});

test("a replica with --exclude serves none of another's edges, and goes on at a v2 load", async () => {
  const flags = await natsFlags();
  const plain = await serverForTest(flags);
  await update(plain, CHAIN);
  const excluding = await serverForTest([...flags, '--exclude', B]);
  await eventually(() => excluding.logs()).toContain('leave out --exclude');
  expect((await excluding.send('compute_transfer', { from: A, to: C })).error.code).toBe(-32000);
  await loadV2(plain);
  await untilStatus(excluding, { ready: true });
});
