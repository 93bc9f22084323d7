// The server, started as old deployments start it, under the clients that exist.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { csv } from '../../formats/tables.js';
import { scratchFolder } from '../../support/cli.js';
import { projectWith } from '../../support/npm-tarball.js';
import { startServer, type TestServer } from '../../support/server.js';

const [A, B, C] = ['1', '2', '3'].map((digit) => `0x${digit.repeat(40)}`);
const WALLET = 'https://wallet.example';
const MOST = '20000000000000000001';
const path = scratchFolder();

let server: TestServer;
beforeAll(async () => {
  server = await startServer(['127.0.0.1:0', '10', '2', '--cors-origin', WALLET]);
  writeFileSync(
    path('edges.csv'),
    csv([
      [A, B, A, 10n ** 20n],
      [B, C, B, MOST],
    ]),
  );
  await server.call('load_edges_csv', { file: path('edges.csv') });
});
afterAll(() => server.stop());

test('@circles-sdk/sdk finds the maximum, pays a part of it, and sees an error', async () => {
  // Only the Pathfinder class is used: the package's built-in configuration names public hosts.
  const script = `
    import { Pathfinder } from '@circles-sdk/sdk';
    const pathfinder = new Pathfinder('${server.url}/pathfinder');
    const answers = [
      await pathfinder.getTransferPath('${A}', '${C}', 10n ** 33n),
      await pathfinder.getTransferPath('${A}', '${C}', 7n),
      await pathfinder.getTransferPath('${C}', '${A}', 7n),
      await pathfinder.getTransferPath('nobody', '${A}', 7n).catch((error) => error.message),
    ];
    console.log(JSON.stringify(answers, (_, x) => (typeof x === 'bigint' ? String(x) : x)));`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '-e', script],
    {
      cwd: projectWith('@circles-sdk/sdk@0.14.0'),
    },
  );
  const steps = (value: string) => [
    { from: A, to: B, token_owner: A, value },
    { from: B, to: C, token_owner: B, value },
  ];
  expect(JSON.parse(stdout)).toMatchObject([
    { maxFlow: MOST, transferSteps: steps(MOST), isValid: true },
    { maxFlow: '7', transferSteps: steps('7'), isValid: true },
    { maxFlow: '0', transferSteps: [], isValid: true },
    expect.stringContaining('40 hex digits'),
  ]);
});

test('a wallet in a browser passes the preflight', async () => {
  const { ok, headers } = await fetch(`${server.url}/pathfinder`, {
    method: 'OPTIONS',
    headers: {
      origin: WALLET,
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'content-type',
    },
  });
  expect(ok).toBe(true);
  expect(headers.get('access-control-allow-origin')).toBe(WALLET);
  expect(headers.get('access-control-allow-headers')).toMatch(/content-type|\*/i);
});

test.each([
  ['broken JSON', '{'],
  ['an unknown method', { method: 'none' }],
  ['a bad address', { method: 'compute_transfer', params: { from: 'x', to: B } }],
  ['a refused load', { method: 'load_edges_csv', params: { file: path('edges.csv') } }],
])('a wallet in a browser can read the error for %s', async (_, body) => {
  const reply = await server.post(body, { headers: { origin: WALLET } });
  expect(reply.headers.get('access-control-allow-origin')).toBe(WALLET);
  expect(await reply.json()).toHaveProperty('error.message');
});
