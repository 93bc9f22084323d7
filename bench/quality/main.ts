// How good the heuristic answers are, as Markdown tables. See docs/performance.md for the method.
import { parseArgs } from 'node:util';
import { Random } from '../../src/core/random.js';
import { type Transfer, type TransferRequest, graphFromSafes } from '../../src/index.js';
import { buildSnapshot } from '../../src/models/build-snapshot.js';
import { Graph } from '../../src/models/graph.js';
import { generateNetwork } from '../../src/synthetic/v1.js';
import { generateV2Network } from '../../src/synthetic/v2/network.js';
import { computeTransfer } from '../../src/transfer/compute-transfer.js';
import { printRow, startTable, sum, worst } from '../report.js';
import { FULL_SIZE, type Pair, choosePairs } from '../server/workloads.js';
import { CROWDED_PAIR, crowdedSafes } from './crowded.js';
import { measureMoves } from './moves.js';
import { yardstick } from './yardstick.js';

/** The searches were tuned on other seeds. Keep it so: give `--seed` while you choose a change. */
const DEFAULT_SEED = 90_001;
const V2_AVATARS = 16_000;
const PAIRS = 120;
const PAIRS_FOR_HIGHS = 12;
const PAIRS_FOR_EVERY_LIMIT = 4;
const CROWDED_NETWORKS = 3000;

const mean = (values: readonly number[]): number => sum(values) / values.length;
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const ratio = (value: number): string => `${value.toFixed(2)}×`;

function printShares(what: string, against: string, shares: readonly number[]): void {
  printRow(what, against, `${shares.length}`, percent(mean(shares)), percent(Math.min(...shares)));
}

function measureModel(name: string, graph: Graph, seed: number): void {
  const ask = (pair: Pair, more: Partial<TransferRequest> = {}): Transfer =>
    computeTransfer(graph, { ...pair, ...more });
  const pairs = choosePairs(graph, PAIRS, seed);
  const heldBack = pairs.filter(
    (pair) => ask(pair, { maxTransfers: 30 }).limitedBy === 'max_transfers',
  );

  for (const maxTransfers of [17, 30]) {
    let proved = 0;
    const shares = heldBack.slice(0, PAIRS_FOR_HIGHS).map((pair) => {
      const ours = ask(pair, { maxTransfers }).maxFlowValue;
      const { value, isProved } = yardstick(graph, pair, maxTransfers, ours);
      if (isProved) proved++;
      return Number(ours) / value;
    });
    const against = `The best known (${proved} proved on the subgraph)`;
    printShares(`${name}: the most within ${maxTransfers} steps`, against, shares);
  }

  const kept = heldBack.slice(0, PAIRS_FOR_EVERY_LIMIT).flatMap((pair) => {
    let most = 0;
    return Array.from({ length: 37 }, (_, at) => {
      const value = Number(ask(pair, { maxTransfers: 4 + at }).maxFlowValue);
      most = Math.max(most, value);
      return most === 0 ? 1 : value / most;
    });
  });
  printShares(`${name}: the most within 4 to 40 steps`, 'The most within any lower limit', kept);

  const waste = pairs.flatMap((pair) => {
    const value = ask(pair).maxFlowValue / 3n;
    const [plain, pruned] = [false, true].map((prune) => ask(pair, { value, prune }));
    return value === 0n ? [] : [plain.transferSteps.length / pruned.transferSteps.length];
  });
  const what = `${name}: steps for a third of the maximum`;
  printRow(
    what,
    'The steps with `prune`',
    `${waste.length}`,
    ratio(mean(waste)),
    ratio(worst(waste)),
  );
}

function measureCrowded(seed: number): void {
  const shares = Array.from({ length: CROWDED_NETWORKS }, (_, at) => {
    const graph = graphFromSafes(crowdedSafes(new Random(seed + at)));
    const reported = graph.computeTransfer(CROWDED_PAIR).maxFlowValue;
    const delivered = [101n, 102n, 104n, 110n, 120n].map((part) => {
      const value = (reported * part) / 100n + 1n;
      return Number(graph.computeTransfer({ ...CROWDED_PAIR, value }).maxFlowValue);
    });
    return Number(reported) / Math.max(...delivered);
  });
  printShares(
    'v1: the maximum where trust limits are crowded',
    'What a request for more gets',
    shares.filter((share) => !Number.isNaN(share)),
  );
}

const { values: flags } = parseArgs({
  options: { seed: { type: 'string' }, only: { type: 'string' } },
});
const seed = Number(flags.seed ?? DEFAULT_SEED);
if (!Number.isSafeInteger(seed)) throw new Error(`--seed must be a whole number: ${flags.seed}`);
if (![undefined, 'answers', 'moves'].includes(flags.only))
  throw new Error(`--only must be answers or moves: ${flags.only}`);

const graphs = Object.entries({
  v1: new Graph(buildSnapshot(generateNetwork({ safes: FULL_SIZE, seed }))),
  v2: new Graph(buildSnapshot(generateV2Network({ avatars: V2_AVATARS, seed }))),
});
if (flags.only !== 'moves') {
  startTable('Quality of the heuristics', ['Answer', 'Yardstick', 'Cases', 'Mean', 'Weakest']);
  for (const [name, graph] of graphs) measureModel(name, graph, seed);
  measureCrowded(seed);
}
if (flags.only !== 'answers') for (const [name, graph] of graphs) measureMoves(name, graph, seed);
