// The demo network of Circles v2, and a payment in it for each thing that v2 adds.
import { formatAddress } from '../../core/address.js';
import { WEI_PER_CRC } from '../../core/amount.js';
import { PathfinderError } from '../../core/errors.js';
import { Random } from '../../core/random.js';
import { buildSnapshot } from '../../models/build-snapshot.js';
import { type Example, type ExampleParams, answerTo } from '../../transfer/examples.js';
import { Graph } from '../../models/graph.js';
import type { Settings } from '../../models/model.js';
import type { Transfer } from '../../transfer/types.js';
import { generateV2Network } from '../v2/network.js';
import type { Demo } from './demo.js';

const NETWORK = { avatars: 2000, seed: 1 };
const MAX_TRIES = 5000;
const ROUND_CRC = 100n;
const STEP_LIMIT = 10;
/** Enough to show how a payment travels, and few enough to read in a terminal. */
const READABLE_STEPS = { least: 3, most: 6 };

export function createDemo(settings: Settings): Demo {
  const table = generateV2Network(NETWORK);
  const snapshot = buildSnapshot(table, settings);
  const graph = new Graph(snapshot);
  const random = new Random(NETWORK.seed);
  const addressOf = (account: number): string => formatAddress(table.addresses, account);
  const anyOf = (list: ArrayLike<number>): number => list[random.between(0, list.length)];
  const human = (): string => addressOf(anyOf(table.humans));
  const find = (
    title: string,
    draw: () => ExampleParams,
    suits: (answer: Transfer) => boolean,
  ): Example => {
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const params = draw();
      if (suits(answerTo(graph, params))) return { title, ...params };
    }
    throw new PathfinderError('INVALID_ARGUMENT', `the demo has no example of "${title}"`);
  };

  const value = String(ROUND_CRC * WEI_PER_CRC);
  const pair = (): ExampleParams => ({ from: human(), to: human() });
  const wrappers = new Set(table.wrappers.address);
  const { holder, token } = table.balances;
  const wrappedHolders = holder.filter((_, row) => wrappers.has(token[row]));
  const examples = [
    find(
      `${ROUND_CRC} CRC with a group mint`,
      () => ({ ...pair(), value }),
      (answer) => isReadable(answer) && answer.transferSteps.some(({ mint }) => mint === 'router'),
    ),
    find(
      'From a wrapped balance',
      () => ({ from: addressOf(anyOf(wrappedHolders)), to: human(), value, with_wrap: true }),
      (answer) => isReadable(answer) && answer.transferSteps.some(({ unwrapsTo }) => unwrapsTo),
    ),
    find(
      'A swap for one’s own token',
      () => {
        const owner = human();
        return { from: owner, to: owner, value, to_tokens: [owner] };
      },
      isReadable,
    ),
    find(
      `The most in ${STEP_LIMIT} steps`,
      () => ({ ...pair(), max_transfers: STEP_LIMIT }),
      (answer) => answer.limitedBy === 'max_transfers' && answer.maxFlowValue > BigInt(value),
    ),
    find(
      'No route',
      () => ({ ...pair(), value }),
      (answer) => answer.maxFlowValue === 0n,
    ),
  ];
  return { snapshot, examples };
}

function isReadable({ limitedBy, transferSteps: { length } }: Transfer): boolean {
  return limitedBy === 'value' && length >= READABLE_STEPS.least && length <= READABLE_STEPS.most;
}
