import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatToWrite } from '../../src/cli/graph-files.js';
import { syntheticFlags } from '../support/chain/synthetic-node.js';
import { SMALL_V2, syntheticChain } from '../support/chain/synthetic-sync.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { tempFile } from '../support/server-fixtures.js';
import { v2FileText } from '../support/v2-fixture.js';

const path = scratchFolder();

test.each(['n.json', 'N.JSON.GZ', '-', 'network', 'v1.2/network.gz'])('%s takes v2', (name) => {
  expect(formatToWrite(name, 'v2')).toBe('v2-json');
});

test.each(['edges', 'v1', 'v2'] as const)('an unknown ending needs --to for %s', (kind) => {
  for (const name of ['out.graphml', 'out.graphml.gz', 'out.json.zip']) {
    expect(() => formatToWrite(name, kind)).toThrow('cannot tell a format');
    expect(formatToWrite(name, kind, `${kind}-json`)).toBe(`${kind}-json`);
  }
});

test('convert and generate write nothing under an unknown ending', async () => {
  const out = path('out.graphml');
  expect((await runCli('convert', tempFile(v2FileText()), out)).code).toBe(2);
  expect((await runCli('generate', out, '--avatars', '20')).code).toBe(2);
  expect(existsSync(out)).toBe(false);
});

test('sync takes any name, and says if it misleads', async () => {
  const { proxy } = await syntheticChain(SMALL_V2);
  const outcome = await runCli('sync', path('out.csv'), ...syntheticFlags(proxy.url, SMALL_V2));
  expect(outcome).toMatchObject({ code: 0, stderr: expect.stringContaining('will hold v2-json') });
});
