// Installs the package outside the checkout, as users do, and uses every part of it.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { AbiFunction } from 'ox';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { A, B, csv } from '../formats/tables.js';
import { scratchFolder } from '../support/cli.js';

const path = scratchFolder();
const repository = path('repository');
const QUIETLY = ['--no-audit', '--no-fund', '--prefer-offline'];

async function run(cwd: string, program: string, ...args: string[]) {
  return (await promisify(execFile)(program, args, { cwd })).stdout.trim();
}

// A copy of the sources as they stand, since packing rebuilds dist/ under the other tests' feet.
beforeAll(async () => {
  const files = await run(
    '.',
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  );
  for (const file of files.split('\0').filter(existsSync)) cpSync(file, join(repository, file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  await run(repository, 'git', 'init');
  await run(repository, 'git', 'add', '.');
  await run(repository, 'git', ...identity, 'commit', '--no-gpg-sign', '--no-verify', '-m', 'Test');
});

/** Starts the installed server on a free port, and returns its URL. */
async function serve(program: string, cwd: string, ...flags: string[]) {
  const server = spawn(program, [...flags, '--port', '0', '--threads', '2'], { cwd });
  onTestFinished(() => void server.kill('SIGKILL'));
  const [line] = await once(createInterface(server.stdout), 'line');
  return /http:\S+/.exec(line)![0];
}

async function call(url: string, method: string, params: object) {
  const body = JSON.stringify({ id: 1, method, params });
  const { result, error } = await (await fetch(url, { method: 'POST', body })).json();
  expect(error).toBeUndefined();
  return result;
}

const HUB_CALLS = {
  v1: 'function transferThrough(address[], address[], address[], uint256[])',
  v2: 'function operateFlowMatrix(address[], (uint16, uint192)[], (uint16, uint16[], bytes)[], bytes)',
};

const SOURCES = {
  async tarball() {
    await run(repository, 'npm', 'pack');
    return join(
      repository,
      readdirSync(repository).find((name) => name.endsWith('.tgz'))!,
    );
  },
  git: async () => `git+file://${repository}`,
};

const CONSUMER = `
  import { graphFromEdges, PathfinderError, type Transfer } from 'circles-pathfinder';
  import { maxFlow } from 'circles-pathfinder/max-flow';

  const [from, to] = ['${A}', '${B}'];
  const graph = graphFromEdges([{ from, to, tokenOwner: from, capacity: 7n }]);
  const transfer: Transfer = graph.computeTransfer({ from, to });
  const flow = maxFlow({ nodeCount: 2, edges: [{ from: 1, to: 2, data: 9 }] }, { source: 1, sink: 2 });
  const value: bigint = flow.feasible ? flow.value : 0n;
  console.log([transfer.maxFlowValue, value].join(' '));
  try {
    // @ts-expect-error An amount is a bigint.
    graph.computeTransfer({ from, to, value: 1 });
  } catch (error) {
    console.log(error instanceof PathfinderError && error.code);
  }`;

describe.each(Object.entries(SOURCES))('installed from %s', (name, source) => {
  const project = path(name);
  const pathfinder = join(project, 'node_modules/.bin/pathfinder');

  beforeAll(async () => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    await run(project, 'npm', 'install', ...QUIETLY, await source());
  });

  test('holds the build and the docs, without sources or tests', () => {
    const files = readdirSync(join(project, 'node_modules/circles-pathfinder'));
    expect(files).toEqual(expect.arrayContaining(['LICENSE', 'deploy', 'dist', 'docs']));
    expect(files.filter((file) => ['src', 'test', 'web', 'bench'].includes(file))).toEqual([]);
  });

  test('the commands work', async () => {
    writeFileSync(join(project, 'edges.csv'), csv([[A, B, A, 10n ** 18n]]));
    writeFileSync(join(project, 'problem.max'), 'p max 2 1\nn 1 s\nn 2 t\na 1 2 9\n');
    await run(project, pathfinder, 'convert', 'edges.csv', 'edges.dat');
    expect(await run(project, pathfinder, 'transfer', A, B, '--graph', 'edges.dat')).toContain(
      'Pays 1 CRC',
    );
    expect(await run(project, pathfinder, 'max-flow', 'problem.max')).toMatch(/^s 9$/m);
  });

  test('both library entries work, with types', async () => {
    writeFileSync(join(project, 'consumer.ts'), CONSUMER);
    const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
    await run(project, resolve('node_modules/.bin/tsc'), ...flags, 'consumer.ts');
    expect(await run(project, process.execPath, 'consumer.js')).toBe('7 9\nINVALID_ARGUMENT');
  });

  test.each(['v1', 'v2'] as const)('the server encodes a payment on %s', async (hub) => {
    // The encoder is bundled into the build, and must work without its package.
    expect(existsSync(join(project, 'node_modules/micro-eth-signer'))).toBe(false);
    const url = await serve(pathfinder, project, '--demo', '--hub', hub);
    const [{ from, to }] = await (await fetch(`${url}/examples`)).json();
    // A request with `explain` always goes to a worker, and one without it seldom does.
    for (const explain of [false, true]) {
      const params = { from, to, value: '5', calldata: true, explain };
      const { maxFlowValue, transferSteps, calldata } = await call(url, 'compute_transfer', params);
      expect(maxFlowValue).toBe('5');
      const hubCall = AbiFunction.from(HUB_CALLS[hub] as string);
      expect(calldata.slice(0, 10)).toBe(AbiFunction.getSelector(hubCall));
      const [, perStep] = AbiFunction.decodeData(hubCall, calldata) as unknown[][];
      expect(perStep).toHaveLength(transferSteps.length);
    }
  });

  test('the server takes a load and an update that need threads of their own', async () => {
    // Over 500,000 arcs, from which a second thread packs them, and a body of over 1 MiB.
    await run(project, pathfinder, 'generate', 'large.dat', '--safes', '50000');
    const url = await serve(pathfinder, project);
    const loaded = await call(url, 'load_graph', { file: 'large.dat' });
    expect(loaded).toBeGreaterThan(1_000_000);
    const edges = Array(10_000).fill({ from: A, to: B, token_owner: A, capacity: '7' });
    expect(await call(url, 'update_edges', edges)).toBe(loaded + 1);
    expect((await call(url, 'compute_transfer', { from: A, to: B })).maxFlowValue).toBe('7');
  });

  test('the server serves the explorer', async () => {
    const url = await serve(pathfinder, project);
    const page = await (await fetch(url)).text();
    const assets = [...page.matchAll(/(?:src|href)="([^":#]+\.(?:js|css))[^"]*"/g)];
    expect(assets.length).toBeGreaterThan(0);
    for (const [, asset] of assets) {
      const { headers } = await fetch(new URL(asset, url));
      expect(headers.get('content-type')).toMatch(/javascript|css/);
    }
  });
});
