// The demo network of Circles v1, and payments in it that are worth a look. They are found by trying random pairs.
import { formatAddress } from '../../core/address.js';
import { WEI_PER_CRC } from '../../core/amount.js';
import { buildSnapshot } from '../../models/build-snapshot.js';
import { Graph } from '../../models/graph.js';
import type { Settings } from '../../models/model.js';
import { Random } from '../../core/random.js';
import { generateNetwork } from '../v1.js';
import { computeTransfer } from '../../transfer/compute-transfer.js';
import type { Transfer, TransferRequest } from '../../transfer/types.js';
import type { Demo } from './demo.js';

const NETWORK = { safes: 2000, seed: 1 };
const PAIRS_TRIED = 150;
const PAIRS_DRAWN = 12;
const ROUND_CRC = 100n;
const WALLET_STEP_LIMIT = 30;
/** Long enough to show how a payment travels, and short enough to read in a terminal. */
const READABLE_STEPS = 4;

interface Trial {
  readonly pair: { readonly from: string; readonly to: string };
  readonly transfer: Transfer;
}

export function createDemo(settings: Settings): Demo {
  const table = generateNetwork(NETWORK);
  const snapshot = buildSnapshot(table, settings);
  const graph = new Graph(snapshot);
  const random = new Random(NETWORK.seed);
  const anyone = (): string => formatAddress(table.addresses, random.between(0, NETWORK.safes));
  const tryAll = (pairs: Trial['pair'][], request: Partial<TransferRequest>): Trial[] =>
    pairs.map((pair) => ({ pair, transfer: computeTransfer(graph, { ...pair, ...request }) }));

  const pairs = Array.from({ length: PAIRS_TRIED }, () => ({ from: anyone(), to: anyone() }));
  const value = ROUND_CRC * WEI_PER_CRC;
  const round = tryAll(pairs, { value });
  const paid = round.filter(({ transfer }) => transfer.maxFlowValue === value);
  const unpaid = round.filter(({ pair, transfer }) => pair.from !== pair.to && !stepsOf(transfer));
  const largest = ranked(tryAll(pairsOf(paid), {}), stepsOf);
  const limited = tryAll(pairsOf(largest.slice(0, PAIRS_DRAWN)), {
    maxTransfers: WALLET_STEP_LIMIT,
  });

  const [readable] = ranked(paid, (transfer) => -Math.abs(stepsOf(transfer) - READABLE_STEPS));
  const [balanced] = ranked(limited, thinnestShare);
  const examples = [
    { title: `${ROUND_CRC} CRC to a stranger`, ...readable.pair, value: String(value) },
    {
      title: `The most in ${WALLET_STEP_LIMIT} steps`,
      ...balanced.pair,
      max_transfers: WALLET_STEP_LIMIT,
    },
    { title: 'The most with no step limit', ...largest[0].pair },
    { title: 'No route', ...unpaid[0].pair },
  ];
  return { snapshot, examples };
}

function ranked(trials: Trial[], score: (transfer: Transfer) => number): Trial[] {
  return trials.toSorted((a, b) => score(b.transfer) - score(a.transfer));
}

function pairsOf(trials: Trial[]): Trial['pair'][] {
  return trials.map(({ pair }) => pair);
}

function stepsOf(transfer: Transfer): number {
  return transfer.transferSteps.length;
}

/** A diagram reads best when even its thinnest band can be seen. */
function thinnestShare({ transferSteps, maxFlowValue }: Transfer): number {
  return Math.min(...transferSteps.map(({ value }) => Number(value))) / Number(maxFlowValue);
}
