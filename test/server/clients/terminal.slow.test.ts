// The commands on a real pseudo-terminal, which util-linux's `script` provides.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { A, B, csv } from '../../formats/tables.js';
import { CLI, runCli, scratchFolder } from '../../support/cli.js';

const QUESTION = 'exists. Replace it? [y/N]';
const path = scratchFolder();
writeFileSync(path('in.csv'), csv([[A, B, A, 5]]));

/** Types `answer` once the question shows. */
async function atTerminal(args: string[], answer = '', redirection = '') {
  const words = [process.execPath, CLI, ...args].map((word) => `'${word}'`);
  const command = `exec ${words.join(' ')} ${redirection}`;
  const child = spawn('script', ['--quiet', '--return', '--command', command, '/dev/null']);
  let screen = '';
  child.stdout.on('data', (chunk) => {
    const wasAsked = screen.includes(QUESTION);
    screen += chunk;
    if (!wasAsked && screen.includes(QUESTION)) child.stdin.write(answer);
  });
  const [code] = await once(child, 'close');
  return { code, wasAsked: screen.includes(QUESTION), screen };
}

function existing(name: string) {
  const file = path(name);
  writeFileSync(file, 'before');
  return { file, isKept: () => readFileSync(file, 'latin1') === 'before' };
}

describe.each([
  ['generate', (file: string) => ['generate', file, '--safes', '5']],
  ['convert', (file: string) => ['convert', path('in.csv'), file]],
  ['transfer', (file: string) => ['transfer', A, B, '--graph', path('in.csv'), '--dot', file]],
])('%s', (name, argsFor) => {
  test('replaces a file only after a yes', async () => {
    const { file, isKept } = existing(`${name}.dat`);
    const refusal = await atTerminal(argsFor(file), 'n\n');
    expect(refusal).toMatchObject({ code: 1, screen: expect.stringContaining('--force') });
    expect(isKept()).toBe(true);
    expect(await atTerminal(argsFor(file), 'Y\n')).toMatchObject({ code: 0, wasAsked: true });
    expect(isKept()).toBe(false);
  });

  test('does not ask with --force', async () => {
    const { file, isKept } = existing(`${name}-forced.dat`);
    const outcome = await atTerminal([...argsFor(file), '--force']);
    expect(outcome).toMatchObject({ code: 0, wasAsked: false });
    expect(isKept()).toBe(false);
  });
});

test.each([
  ['Enter', '\n', 1],
  ['Ctrl-D', '\x04', 1],
  ['Ctrl-C', '\x03', 130],
])('%s keeps the file', async (key, answer, code) => {
  const { file, isKept } = existing(`${key}.dat`);
  expect(await atTerminal(['convert', path('in.csv'), file], answer)).toMatchObject({ code });
  expect(isKept()).toBe(true);
});

test('there is no question about a new file', async () => {
  const outcome = await atTerminal(['convert', path('in.csv'), path('new.dat')]);
  expect(outcome).toMatchObject({ code: 0, wasAsked: false });
  expect(existsSync(path('new.dat'))).toBe(true);
});

test('a script is not asked', async () => {
  const [first, second] = [existing('piped.dat'), existing('redirected.dat')];
  await runCli('convert', path('in.csv'), first.file);
  await atTerminal(['convert', path('in.csv'), second.file], '', '< /dev/null');
  expect([first.isKept(), second.isKept()]).toEqual([false, false]);
});
