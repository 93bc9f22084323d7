// @circles/transfer drives a command line, and holds a Linux x86-64 build of pathfinder2's `cli`.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { loadGraph } from '../../../src/index.js';
import { csv, edgeTable, write, type EdgeRow } from '../../formats/tables.js';
import { CLI, runCli, scratchFolder } from '../../support/cli.js';
import { unpackedTarball } from '../../support/npm-tarball.js';

const path = scratchFolder();
const address = (account: number) => `0x${String(account + 1).padStart(40, '0')}`;
const [A, B, C] = [0, 1, 2].map(address);
const CHAIN: EdgeRow[] = [
  [A, B, A, 30n * 10n ** 18n],
  [B, C, B, 20n * 10n ** 18n],
];

let client: string;
beforeAll(() => {
  client = unpackedTarball('@circles/transfer@3.1.0');
  writeFileSync(path('chain.csv'), csv(CHAIN));
});

function runOldCli(...args: string[]) {
  return spawnSync(join(client, 'pathfinder'), args, { encoding: 'utf8', timeout: 5000 });
}

test.each([
  ['within reach', '5000000000000000001', '3', 2],
  ['past the maximum', '25000000000000000000', '3', 0],
  ['too many hops away', '5', '1', 0],
])('@circles/transfer gets the old answer for an amount %s', async (_, value, hops, steps) => {
  const findTransitiveTransfer = createRequire(import.meta.url)(client);
  const ask = (pathfinderExecutable: string) =>
    findTransitiveTransfer(
      { from: A, to: C, value, hops },
      { edgesFile: path('chain.csv'), pathfinderExecutable, flag: '--csv', timeout: 60_000 },
    );
  const ours = await ask(CLI);
  expect(ours.transferSteps).toHaveLength(steps);
  expect(ours).toEqual(await ask(join(client, 'pathfinder')));
});

test('the old cli reads the files that we write', async () => {
  for (const [name, flags] of [
    ['ours.dat', []],
    ['ours.csv', ['--csv']],
  ] as const) {
    await runCli('convert', path('chain.csv'), path(name));
    expect(runOldCli(...flags, A, C, path(name)).stdout).toContain(
      '"maxFlowValue":"20000000000000000000"',
    );
  }
});

test('maxima on random edge lists equal those of the old cli', () => {
  let positive = 0;
  for (let seed = 1; seed <= 300; seed++) {
    const file = write(edgeTable(randomEdges(new Random(seed))), 'edges-binary');
    writeFileSync(path('random.dat'), file);
    // It prints the maximum before it orders the steps, at which it sometimes fails or never ends.
    const [, expected] = /Max flow: (\d+)/.exec(runOldCli(A, B, path('random.dat')).stdout) ?? [];
    const { maxFlowValue } = loadGraph(file).computeTransfer({ from: A, to: B });
    expect(String(maxFlowValue), `seed ${seed}`).toBe(expected);
    if (maxFlowValue > 0n) positive++;
  }
  expect(positive).toBeGreaterThan(200);
});

/** Few tokens, so that many edges share a holding or a trust limit. */
function randomEdges(random: Random) {
  const accounts = random.between(3, 25);
  const tokens = random.between(1, accounts + 1);
  const edges = new Map<string, EdgeRow>();
  for (let i = accounts * random.between(3, 8); i > 0; i--) {
    const [from, to, token] = [accounts, accounts, tokens].map((n) =>
      address(random.between(0, n)),
    );
    const capacity = BigInt(random.between(1, 1000)) * 10n ** 18n + BigInt(random.between(0, 1e15));
    if (from !== to) edges.set(from + to + token, [from, to, token, capacity]);
  }
  return [...edges.values()];
}
