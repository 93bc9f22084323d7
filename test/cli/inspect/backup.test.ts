import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { summarise } from '../../../src/cli/inspect/summary.js';
import { loadGraph } from '../../../src/index.js';
import { encodeUpdate } from '../../../src/store/directory/state-format.js';
import { SAMPLES, releasedAnswers, sample } from '../../store/version-1/samples.js';
import { runCli } from '../../support/cli.js';
import { serverForTest, tempFile, tempFolder } from '../../support/server-fixtures.js';
import { BLOCK, FRIEND, PAYER, loadV2 } from '../../support/v2-fixture.js';

test.each(SAMPLES)('inspect finds in %s.state of version 1 what its server had', (name) => {
  const { edges, changedAt } = releasedAnswers(`${name}.state`);
  const bytes = sample(`${name}.state`);
  for (const content of [bytes, gzipSync(bytes)]) {
    const summary = summarise(tempFile(content));
    expect(summary).toMatchObject({ format: 'graph-state', version: 1, edges, changedAt });
  }
});

test("inspect applies the updates in a running server's file, and leaves it as it is", async () => {
  const folder = tempFolder();
  const file = join(folder, 'graph.state');
  const server = await serverForTest(['--state-dir', folder]);
  expect(summarise(file)).toMatchObject({ version: 2, accounts: 0, changedAt: undefined });
  await loadV2(server);
  const trusts = [{ truster: FRIEND, trustee: PAYER, expiry: 0 }];
  const edges = await server.call('update_rows', { block: BLOCK + 1, trusts });
  const bytes = readFileSync(file);
  const { stdout } = await runCli('inspect', file);
  expect(stdout).toMatch(/^Format +graph-state\nChanged at +20.*\nUpdates +1\n/s);
  expect(summarise(file)).toMatchObject({ block: BLOCK + 1, trusts: 3, edges, droppedBytes: 0 });
  expect(readFileSync(file)).toEqual(bytes);

  const unsuited = encodeUpdate({ change: { kind: 'v1', organizations: [PAYER] }, changedAt: 1 });
  const torn = Buffer.concat([bytes, ...unsuited, Buffer.from('1234')]);
  writeFileSync(file, torn);
  expect(summarise(file)).toMatchObject({ edges, updates: 1, skippedUpdates: 1, droppedBytes: 4 });
  expect(readFileSync(file)).toEqual(torn);
});

test('inspect names the fault of a damaged backup', () => {
  const bytes = sample('updates.state');
  const flipped = (at: number) => tempFile(bytes.with(at, bytes[at] ^ 1));
  expect(() => summarise(flipped(20))).toThrow('its header is damaged');
  expect(() => summarise(flipped(300))).toThrow('does not match its checksum');
  expect(() => summarise(flipped(bytes.indexOf('"edges"')))).toThrow(/update at byte \d+ is dam/);
  expect(() => summarise(tempFile(bytes.subarray(0, 400)))).toThrow('ends early, at byte 400');
});

test('other readers say what the file is', () => {
  for (const format of [undefined, 'safes-binary', 'edges-csv'] as const) {
    expect(() => loadGraph(sample('updates.state'), { format })).toThrow("a server's graph.state");
  }
});
