import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { transferText } from '../../../src/cli/transfer/text.js';
import { csv } from '../../formats/tables.js';
import { runCli, scratchFolder } from '../../support/cli.js';

const [A, B, C] = ['1', '2', '3'].map((digit) => `0x${digit.repeat(40)}`);
const CRC = 10n ** 18n;
const path = scratchFolder();
const graph = path('edges.txt');
// A pays C 1 CRC directly, and 20 more through B.
writeFileSync(
  graph,
  csv([
    [A, B, A, 30n * CRC],
    [B, C, B, 20n * CRC],
    [A, C, C, CRC],
  ]),
);

const transfer = (...flags: string[]) => runCli('transfer', A, C, '--graph', graph, ...flags);
const result = async (...flags: string[]) =>
  JSON.parse((await transfer('--json', ...flags)).stdout);

describe.concurrent('transfer', () => {
  test('prints a table in CRC', async () => {
    const { stdout, stderr, code } = await transfer('--value', '12.5crc', '--prune');
    expect({ stderr, code }).toEqual({ stderr: '', code: 0 });
    expect(stdout.replace(/ +/g, ' ').split('\n')).toEqual([
      'Step From To Token of CRC',
      ` 1 ${A} ${B} ${A} 12.5`,
      ` 2 ${B} ${C} ${B} 12.5`,
      '',
      'Pays 12.5 CRC in 2 steps.',
      'The whole amount arrives.',
      '',
    ]);
  });

  test('prints the RPC result', async () => {
    expect(await result('--value', '0x10', '--timeout', '60s')).toMatchObject({
      maxFlowValue: '16',
      final: true,
      limitedBy: 'value',
      transferSteps: [{ from: A, to: C, token_owner: C, value: '16' }],
    });
  });

  test.each([
    ['--max-transfers', '2', 20n * CRC, 'max_transfers'],
    ['--max-transfers', '18446744073709551615', 21n * CRC, 'network'],
    ['--max-hops', '1', CRC, 'max_hops'],
  ])('keeps to %s', async (flag, limit, value, limitedBy) => {
    expect(await result(flag, limit)).toMatchObject({ maxFlowValue: `${value}`, limitedBy });
  });

  test('explains in words, and gives the call', async () => {
    const { stdout } = await transfer('--value', '50 CRC', '--explain', '--calldata');
    expect(stdout).toContain('Pays 21 CRC of the 50 CRC asked for in 3 steps.');
    expect(stdout).toMatch(new RegExp(`\n  ${B} .* 20 CRC .*\n  ${A} .* 1 CRC `));
    expect(stdout).toMatch(/gas:\n0xd62fd9a2[\da-f]+\n$/);
  });

  test('takes no route for an answer, and says why', async () => {
    const { stdout, code } = await runCli('transfer', C, A, '--graph', graph, '--explain');
    expect(stdout).toBe(
      'Pays 0 CRC in 0 steps.\nThe payer holds no tokens that this payment can spend.\n',
    );
    expect(code).toBe(0);
  });

  test('names an unknown account', async () => {
    const { stdout } = await runCli('transfer', A, A.replace('1', '9'), '--graph', graph);
    expect(stdout).toMatch(/^Pays 0 CRC in 0 steps.\n.*unknown/);
  });

  test('writes Graphviz', async () => {
    await transfer('--dot', path('payment.dot'));
    const dot = readFileSync(path('payment.dot'), 'utf8');
    expect(dot).toMatch(/^digraph transfer \{\n.*\}\n$/s);
    expect(dot).toMatch(new RegExp(`"${B}" -> "${C}" \\[label="\\d: 20 CRC`));
  });

  test.each([
    [['--value', '12.5'], 2, 'For CRC, write 12.5crc'],
    [['--value', '12,5crc'], 2, 'no comma. Write 12.5crc.'],
    [['--value', '1,000crc'], 2, 'Write 1000crc or 1.000crc, whichever you mean'],
    [['--value', '1,000,000'], 2, 'with no separators'],
    [['--value', '1e18'], 2, 'takes no exponent'],
    [['--value', '5eth'], 2, 'The only unit is crc'],
    [['--value', '-1'], 2, '--value must be a whole number of wei'],
    [['--max-transfers', 'many'], 2, 'Expected a whole number'],
    [['--format', 'safes-binary'], 1, 'looks like an edges CSV, not a safes binary'],
    [['--graph', path('absent')], 1, 'absent: no such file'],
  ])('fails on %j with one line on standard error', async (flags, code, message) => {
    const outcome = await transfer(...flags);
    expect(outcome).toEqual({ code, stdout: '', stderr: expect.stringMatching(/^error: .*\n$/) });
    expect(outcome.stderr).toContain(message);
  });

  test('answers the old arguments with the old keys', async () => {
    const { stdout } = await runCli('--csv', A, C, graph, '5', `${25n * CRC}`, '2');
    expect(JSON.parse(stdout)).toEqual({
      maxFlowValue: `${20n * CRC}`,
      transferSteps: [
        { from: A, to: B, token: A, value: `${20n * CRC}`, step: 0 },
        { from: B, to: C, token: B, value: `${20n * CRC}`, step: 1 },
      ],
    });
  });
});

test('shortens addresses for a narrow terminal, but never the calldata', () => {
  const calldata = `0x${'ab'.repeat(40)}`;
  const transferSteps = [{ from: A, to: B, tokenOwner: A, value: 1n }];
  const answer = { maxFlowValue: 1n, transferSteps, final: true, debug: '', calldata };
  const text = transferText(answer, { from: A, to: B }, 80);
  expect(text).toContain('0x111111…1111  0x222222…2222  0x111111…1111  0.000000000000000001');
  expect(text).toContain(calldata);
});
