import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { saveFile } from '../../src/cli/save-file.js';
import { generateNetwork } from '../../src/synthetic/v1.js';
import { generateV2Network } from '../../src/synthetic/v2/network.js';
import { A, B, C, csv, edgeRows, read, safesRows, write } from '../formats/tables.js';
import { CLI, runCli, scratchFolder } from '../support/cli.js';

const path = scratchFolder();
const network = generateNetwork({ safes: 300, seed: 7 });
writeFileSync(path('network'), write(network, 'safes-binary'));
writeFileSync(
  path('list'),
  csv([
    [A, B, A, 5],
    [A, B, A, 6],
    [B, C, B, 1],
    [C, C, C, 1],
  ]),
);
writeFileSync(
  path('v2'),
  JSON.stringify({
    circles: 2,
    version: 1,
    block: 9,
    timestamp: 1_602_806_400,
    humans: [A, B],
    wrappers: [{ address: C, avatar: A, static: true }],
    trusts: [
      { truster: A, trustee: B },
      { truster: B, trustee: A, expiry: 1_602_806_400 },
    ],
    balances: [
      { holder: A, token: A, amount: 5 },
      { holder: A, token: A, amount: 1_000_000 },
      { holder: B, token: A, amount: 1_000_000, day: 0 },
      { holder: B, token: C, amount: 1_000_000 },
    ],
  }),
);
const SILENT = { code: 0, stdout: '', stderr: '' };

describe.concurrent('commands on files', () => {
  test('generate writes the network of a seed', async () => {
    expect(await runCli('generate', path('new.dat'), '--safes', '300', '--seed', '7')).toEqual(
      SILENT,
    );
    expect(readFileSync(path('new.dat')).equals(readFileSync(path('network')))).toBe(true);
  });

  test('generate writes a v2 network, gzipped by its name', async () => {
    const outcome = await runCli('generate', path('v2.json.gz'), '--hub', 'v2', '--avatars', '50');
    expect(outcome).toEqual(SILENT);
    const expected = write(generateV2Network({ avatars: 50, seed: 1 }), 'v2-json');
    expect(gunzipSync(readFileSync(path('v2.json.gz'))).equals(expected)).toBe(true);
  });

  test.each([
    [['generate', '-', '--hub', 'v2', '--safes', '50'], '--safes is the size of a v1 network'],
    [['convert', path('v2'), path('v2.csv')], 'a Circles v2 network cannot become edges-csv'],
    [['convert', path('v2'), path('v2.dat')], 'a Circles v2 network cannot become safes-binary'],
    [['convert', path('network'), '-', '--to', 'v2-json'], 'v1 network cannot become v2-json'],
  ])('v1 and v2 do not mix: %#', async (args, message) => {
    expect(await runCli(...args)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });

  test('inspect summarises a v2 network as of its time', async () => {
    expect(JSON.parse((await runCli('inspect', path('v2'), '--json')).stdout)).toMatchObject({
      format: 'v2-json',
      block: 9,
      humans: 2,
      wrappers: 1,
      trusts: 1,
      expiredTrusts: 1,
      balances: 3,
      // A day leaves 0.9998013320085989574… of a balance.
      totalBalance: String(1_000_000 + 2 * 999_801),
    });
    const { stdout } = await runCli('inspect', path('v2'));
    expect(stdout).toMatch(/^Block +9, of 2020-10-16T00:00:00Z$/m);
    expect(stdout).toMatch(/^Expired trusts +1$/m);
  });

  test('convert writes edges as JSON', async () => {
    await runCli('convert', path('list'), path('list.json'));
    expect(JSON.parse(readFileSync(path('list.json'), 'utf8'))[1].capacity).toBe('6');
  });

  test('max-flow reads a gzipped problem', async () => {
    writeFileSync(path('problem.gz'), gzipSync('p max 2 1\nn 1 s\nn 2 t\na 1 2 7\n'));
    expect((await runCli('max-flow', path('problem.gz'))).stdout).toMatch(/^s 7$/m);
  });

  test('convert takes the formats from content and name', async () => {
    expect(await runCli('convert', path('network'), path('a.json'))).toEqual(SILENT);
    await runCli('convert', path('a.json'), path('a.dat'));
    expect(safesRows(read(readFileSync(path('a.dat')), 'safes-binary'))).toEqual(
      safesRows(network),
    );
    await runCli('convert', '--safes-bin', path('a.dat'), '--edges-bin', path('b'));
    await runCli('convert', path('b'), path('b.csv'));
    const edges = (bytes: Buffer) => edgeRows(read(bytes, 'edges-csv')).map(String).sort();
    expect(edges(readFileSync(path('b.csv')))).toEqual(edges(write(network, 'edges-csv')));
  });

  test.each([
    ['safes.json', 'an edge list cannot become safes-json'],
    ['x.safes.dat', 'an edge list cannot become safes-binary'],
    ['x.txt', 'cannot tell a format from the name'],
  ])('convert refuses to make %s of edges, and leaves it as it was', async (name, message) => {
    writeFileSync(path(name), 'before');
    const outcome = await runCli('convert', path('list'), path(name));
    expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
    expect(readFileSync(path(name), 'utf8')).toBe('before');
  });

  test('inspect counts edges as the server does', async () => {
    expect(JSON.parse((await runCli('inspect', path('list'), '--json')).stdout)).toMatchObject({
      format: 'edges-csv',
      accounts: 3,
      rows: 4,
      edges: 2,
      busiest: [{ links: 3 }, { links: 2 }, { links: 1 }],
    });
  });

  test('inspect summarises safes', async () => {
    const { stdout } = await runCli('inspect', path('network'));
    expect(stdout).toMatch(
      /^Format +safes-binary\n.*\nAccounts +300\n.*\nTotal balance +[\d.]+ CRC\n/s,
    );
  });

  test('a closed pipe ends a command quietly', async () => {
    const child = spawn(process.execPath, [
      CLI,
      'convert',
      path('network'),
      '-',
      '--to',
      'edges-csv',
    ]);
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([await once(child, 'close'), stderr]).toEqual([[0, null], '']);
  });

  test('an interrupted command leaves no file behind', async () => {
    mkdirSync(path('stopped'));
    const child = spawn(process.execPath, [
      CLI,
      'generate',
      path('stopped/a.json'),
      '--safes',
      '40000',
    ]);
    await vi.waitUntil(() => readdirSync(path('stopped')).length > 0, {
      timeout: 50_000,
      interval: 5,
    });
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
    expect(readdirSync(path('stopped'))).toEqual([]);
  });

  test('a mistyped command is called that', async () => {
    expect(await runCli('insepct', 'file')).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining("unknown command 'insepct'"),
    });
  });

  test('--version is the package’s', async () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(await runCli('--version')).toEqual({ ...SILENT, stdout: `${version}\n` });
  });
});

describe('saving a file', () => {
  test('keeps the old content if writing fails halfway', async () => {
    mkdirSync(path('failing'));
    writeFileSync(path('failing/a'), 'before');
    function* chunks() {
      yield Buffer.from('half');
      throw new Error('no more');
    }
    await expect(saveFile(path('failing/a'), chunks())).rejects.toThrow('no more');
    expect(readdirSync(path('failing'))).toEqual(['a']);
    expect(readFileSync(path('failing/a'), 'utf8')).toBe('before');
  });

  test('writes through a link, and keeps the permissions', async () => {
    writeFileSync(path('private'), 'before', { mode: 0o600 });
    symlinkSync(path('private'), path('link'));
    await saveFile(path('link'), [Buffer.from('after')]);
    expect(readFileSync(path('private'), 'utf8')).toBe('after');
    expect(statSync(path('private')).mode & 0o777).toBe(0o600);
  });

  test('replaces nothing but a regular file', async () => {
    await expect(saveFile(path(), [])).rejects.toThrow('not a regular file');
    await expect(saveFile(path('absent/a'), [])).rejects.toThrow('absent/a: no such file');
  });
});
