// Runs the same queries through the built server and LEMON's Preflow, and prints Markdown tables.
// Needs Linux, g++ and LEMON's headers (Debian: liblemon-dev).
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { wholeNumber } from '../../src/cli/flags.js';
import { generateNetwork } from '../../src/synthetic/v1.js';
import { generateV2Network } from '../../src/synthetic/v2/network.js';
import { compileDriver } from '../compile.js';
import { drawChart } from './chart.js';
import { runLemon } from './lemon.js';
import { measureMixedLoad } from './mixed-load.js';
import { checkPeerUrl, measurePeer } from './peer.js';
import { THIS_BUILD } from './process.js';
import { measureQueries, measureV2, summarise } from './queries.js';
import { measureResources, measureScale } from './resources.js';
import { type Subject, type Workload, openSubject, saveSubject, timesOf } from './subject.js';
import { measureUpdates } from './updates.js';
import { FULL_SIZE, FULL_SIZE_V2, type Pair, choosePairs, twoHalves } from './workloads.js';

const PARTS = ['queries', 'updates', 'mixed', 'resources', 'variants', 'v2', 'scale'];
const VARIANT_PAIRS = 24;
/** V8 needs some hundreds of queries to compile the searches. */
const WARM_UP_FACTOR = 5;

interface Flags {
  graph?: string;
  pairs: number;
  only: string[];
  against?: string;
  peerUrl?: string;
  chart?: string;
}

const flags = new Command('npm run bench --')
  .option('--graph <file>', 'a v1 graph to use in place of the synthetic network')
  .option('--pairs <n>', 'pairs of accounts to ask about', wholeNumber(4), 120)
  .addOption(new Option('--only <parts...>', 'parts to run').choices(PARTS).default(PARTS))
  .option('--against <folder>', 'a built checkout of another version, to measure beside this one')
  .option('--peer-url <url>', 'also time the server there, on loopback; its graph is replaced')
  .option('--chart <file>', 'draw the query times as SVG')
  .parse()
  .opts<Flags>();

async function run(directory: string): Promise<void> {
  if (flags.peerUrl !== undefined) checkPeerUrl(flags.peerUrl);
  const program = compileDriver(new URL('lemon.cpp', import.meta.url), directory);
  const workloadOf = (
    subject: Subject,
    count: number,
    choose: (count: number, seed: number) => Pair[],
    warmUpCount = WARM_UP_FACTOR * count,
  ): Workload => {
    const pairs = choose(count, 1);
    return {
      subject,
      pairs,
      warmUp: choose(warmUpCount, 2),
      lemon: runLemon(program, subject.graph, pairs),
    };
  };
  const synthetic = (safes: number): Promise<Subject> =>
    saveSubject(
      join(directory, `${safes}.dat`),
      generateNetwork({ safes, seed: 1 }),
      'safes-binary',
    );

  const syntheticV2 = (avatars: number): Promise<Subject> =>
    saveSubject(
      join(directory, `${avatars}.json`),
      generateV2Network({ avatars, seed: 1 }),
      'v2-json',
    );
  const builds = [THIS_BUILD, ...(flags.against ? [resolve(flags.against)] : [])];

  const subject = flags.graph ? openSubject(resolve(flags.graph)) : await synthetic(FULL_SIZE);
  const { accountCount, edgeCount } = subject.graph;
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}.`);
  console.log(
    `${flags.graph ?? 'Synthetic network'}: ${accountCount} accounts, ${edgeCount} edges.`,
  );
  const anyPairs = (count: number, seed: number): Pair[] => choosePairs(subject.graph, count, seed);
  const workload = workloadOf(subject, flags.pairs, anyPairs);

  if (flags.only.includes('queries')) {
    const ours = await measureQueries(builds, workload);
    if (flags.chart) writeFileSync(flags.chart, drawChart(ours, timesOf(workload.lemon)));
  }
  if (flags.peerUrl) await measurePeer(flags.peerUrl, workload);
  if (flags.only.includes('updates')) await measureUpdates(builds, workload);
  if (flags.only.includes('mixed')) await measureMixedLoad('Mixed load, v1', builds, workload);
  if (flags.only.includes('resources')) await measureResources(builds, workload);
  if (flags.only.includes('variants')) {
    const file = join(directory, 'variant');
    for (const [name, format] of [
      ['As binary edges', 'edges-binary'],
      ['As CSV', 'edges-csv'],
    ] as const) {
      const list = await saveSubject(file, subject.table, format);
      await summarise(name, builds, workloadOf(list, VARIANT_PAIRS, anyPairs));
    }
    for (const [name, bridges] of [
      ['Two halves, no route', 0],
      ['Two halves, narrow cut', 5],
    ] as const) {
      const halves = await saveSubject(file, twoHalves(bridges), 'safes-binary');
      const half = FULL_SIZE / 2;
      const across = (count: number, seed: number): Pair[] =>
        choosePairs(halves.graph, count, seed, [0, half], [half, FULL_SIZE]);
      await summarise(name, builds, workloadOf(halves, VARIANT_PAIRS, across, VARIANT_PAIRS));
    }
  }
  if (flags.only.includes('v2')) {
    const v2 = await syntheticV2(FULL_SIZE_V2);
    const payments = workloadOf(v2, flags.pairs, (count, seed) =>
      choosePairs(v2.graph, count, seed),
    );
    await measureV2(payments);
    await measureMixedLoad('Mixed load, v2', [THIS_BUILD], payments);
  }
  if (flags.only.includes('scale')) {
    await measureScale(
      'Ten times the network, v1',
      await synthetic(FULL_SIZE),
      await synthetic(10 * FULL_SIZE),
      flags.pairs,
    );
    await measureScale(
      'Ten times the network, v2',
      await syntheticV2(FULL_SIZE_V2),
      await syntheticV2(10 * FULL_SIZE_V2),
      flags.pairs,
    );
  }
}

const directory = mkdtempSync(join(tmpdir(), 'pathfinder-bench-'));
try {
  await run(directory);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  rmSync(directory, { recursive: true });
}
