// Holds the files in deploy/ and the Dockerfile to the tools that read them, and starts the server
// with their settings. No Docker engine or running systemd is needed.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/cli.js';

const path = scratchFolder();
const MAIN = resolve('dist/cli/main.js');
const read = (file: string) => readFileSync(file, 'utf8');

function run(program: string, args: string[], variables = {}) {
  const env = { PATH: process.env.PATH, ...variables };
  const { error, status, stdout, stderr } = spawnSync(program, args, { env, encoding: 'utf8' });
  if (error) throw new Error(`${program} is needed, and .ci/run installs it`, { cause: error });
  return { status, stdout, stderr };
}

const composeConfig = (file: string, variables = {}) =>
  run('docker-compose', ['--file', file, 'config'], variables);

const settingsIn = (config: string) =>
  Object.fromEntries(
    Array.from(config.matchAll(/^ +(PATHFINDER_\w+): ["']?(.*?)["']?$/gm), (match) => [
      match[1],
      match[2],
    ]),
  );

/** Starts the server beside a node that is down, which it must ask, outlast and stop cleanly on. */
async function expectToFollow(args: string[], variables: (nodeUrl: string) => object) {
  const node = createServer((_, response) => response.writeHead(503).end()).listen(0, '127.0.0.1');
  onTestFinished(() => void node.close());
  await once(node, 'listening');
  const asked = once(node, 'request');
  const env = { ...variables(`http://127.0.0.1:${(node.address() as AddressInfo).port}/key`) };
  const server = spawn(process.execPath, [MAIN, ...args, '--host', '127.0.0.1', '--port', '0'], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  onTestFinished(() => void server.kill('SIGKILL'));
  const exited = once(server, 'exit');
  const [line] = await Promise.race([once(createInterface(server.stdout), 'line'), exited]);
  expect(line).toEqual(expect.stringContaining('http://'));
  expect((await asked)[0].url).toBe('/key');
  expect((await fetch(`${/http:\S+/.exec(line)![0]}/ready`)).status).toBe(503);
  server.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
}

describe('the systemd unit', () => {
  const unit = read('deploy/pathfinder.service');

  test('passes systemd-analyze without a warning', () => {
    // systemd wants to find the program, which is not installed here.
    const copy = path('pathfinder.service');
    writeFileSync(copy, unit.replace('ExecStart=pathfinder', `ExecStart=${MAIN}`));
    const { status, stderr } = run('systemd-analyze', ['verify', copy]);
    expect(stderr).not.toContain('pathfinder.service');
    expect(status).toBe(0);
  });

  test('follows the node that the environment names', async () => {
    const [, command] = /^ExecStart=pathfinder (.*)/m.exec(unit)!;
    const [, folder] = /^StateDirectory=(.*)/m.exec(unit)!;
    expect(command).toContain(`--state-dir /var/lib/${folder} `);
    const args = command.replace('/var/lib/', path('unit-')).split(' ');
    await expectToFollow(args, (url) => ({ PATHFINDER_CHAIN: url }));
  });
});

describe('Compose', () => {
  test.each([
    ['deploy/compose.yaml', 'PATHFINDER_CHAIN'],
    ['deploy/replicas.yaml', 'PATHFINDER_ADMIN_TOKEN'],
  ])('reads %s, which needs %s and sets only variables that exist', (file, required) => {
    const refusal = composeConfig(file);
    expect(refusal.status).not.toBe(0);
    expect(refusal.stderr).toContain(required);

    const { status, stdout } = composeConfig(file, { [required]: 'given' });
    expect(status).toBe(0);
    expect(stdout).toContain(`context: ${resolve('.')}\n`);
    const settings = settingsIn(stdout);
    expect(settings[required]).toBe('given');
    const known = run(process.execPath, [MAIN, 'serve', '--help']).stdout.match(/PATHFINDER_\w+/g);
    expect(known).toEqual(expect.arrayContaining(Object.keys(settings)));
  });

  test('follows the node that the environment names', async () => {
    await expectToFollow([], (url) => {
      const { stdout } = composeConfig('deploy/compose.yaml', { PATHFINDER_CHAIN: url });
      const settings = settingsIn(stdout);
      expect(settings.PATHFINDER_STATE_DIR).toBe('/data');
      return { ...settings, PATHFINDER_STATE_DIR: path('data') };
    });
  });
});

test('the image gets every input of the build, and starts the command', () => {
  const admitted = read('.dockerignore').match(/(?<=^!).*/gm)!;
  const [inputs] = /(?<=buildInputs = )\[.*\]/.exec(read('scripts/set-up.js'))!;
  expect(admitted).toEqual(expect.arrayContaining(JSON.parse(inputs.replaceAll("'", '"'))));
  expect(admitted.filter((name) => !existsSync(name))).toEqual([]);
  const { bin } = JSON.parse(read('package.json'));
  expect(read('Dockerfile')).toContain(`ENTRYPOINT ["node", "/app/${bin.pathfinder}"]`);
});
