// The kinds of payment that are worth a look.
import { WEI_PER_CRC } from '../../core/amount.js';
import type { Model } from '../../models/model.js';
import type { Transfer } from '../types.js';
import { type Pair, randomPairs } from './pairs.js';

/** Long enough to show how a payment travels, and short enough to read in a terminal. */
const READABLE_STEPS = 4;
const STEPS_OF_A_LARGE_FLOW = 500;

/** The params of `compute_transfer`. */
export interface ExampleParams extends Pair {
  readonly value?: string;
  readonly max_transfers?: number;
  readonly with_wrap?: boolean;
  readonly to_tokens?: readonly string[];
}

export interface Recipe {
  readonly title: string;
  /** Whether only a model with options can have such a payment. */
  readonly needsOptions?: boolean;
  /** Left out, `connectedPairs`. */
  readonly pairsIn?: (model: Model) => Pair[];
  readonly tries: number;
  /** A search asks after each stretch of work whether to stop, so this bounds the work of all tries. */
  readonly polls?: number;
  readonly paramsFor: (pair: Pair) => ExampleParams;
  /** From 0, for an answer that belies the title, to 1, for one that ends the search. */
  readonly rate: (answer: Transfer) => number;
}

export const toStranger = (crc: bigint): Recipe => ({
  title: `${crc} CRC to a stranger`,
  tries: 60,
  paramsFor: (pair) => ({ ...pair, value: weiOf(crc) }),
  rate: (answer) => (answer.transferSteps.length > 1 ? readability(answer) : 0),
});

export const withMint = (crc: bigint): Recipe => ({
  title: `${crc} CRC with a group mint`,
  needsOptions: true,
  tries: 200,
  paramsFor: (pair) => ({ ...pair, value: weiOf(crc) }),
  rate: (answer) => (answer.transferSteps.some(({ mint }) => mint) ? readability(answer) : 0),
});

export const fromWrapper = (crc: bigint): Recipe => ({
  title: 'From a wrapped balance',
  needsOptions: true,
  tries: 200,
  paramsFor: (pair) => ({ ...pair, value: weiOf(crc), with_wrap: true }),
  rate: (answer) =>
    answer.transferSteps.some(({ unwrapsTo }) => unwrapsTo) ? readability(answer) : 0,
});

export const swap = (crc: bigint): Recipe => ({
  title: 'A swap for one’s own token',
  needsOptions: true,
  tries: 60,
  paramsFor: ({ from }) => ({ from, to: from, value: weiOf(crc), to_tokens: [from] }),
  rate: readability,
});

/** Many steps, of which none dwarfs the rest, make the best diagram. */
export const mostWithin = (steps: number): Recipe => ({
  title: `The most in ${steps} steps`,
  tries: 12,
  paramsFor: (pair) => ({ ...pair, max_transfers: steps }),
  rate: ({ maxFlowValue, transferSteps }) => {
    const isLopsided = transferSteps.some((step) => 4n * step.value > 3n * maxFlowValue);
    return Math.min(1, transferSteps.length / (steps - 2)) / (isLopsided ? 4 : 1);
  },
});

/** The same, where the limit binds. For a network in which most pairs are connected. */
export function heldBackBy(steps: number): Recipe {
  const recipe = mostWithin(steps);
  const rate = (answer: Transfer): number =>
    answer.limitedBy === 'max_transfers' ? recipe.rate(answer) : 0;
  return { ...recipe, pairsIn: randomPairs, tries: 100, polls: 20_000, rate };
}

export const maximum: Recipe = {
  title: 'The most with no step limit',
  pairsIn: randomPairs,
  tries: 100,
  polls: 5000,
  paramsFor: (pair) => pair,
  rate: ({ transferSteps }) => Math.min(1, transferSteps.length / STEPS_OF_A_LARGE_FLOW),
};

export const noRoute: Recipe = {
  title: 'No route',
  pairsIn: randomPairs,
  tries: 400,
  paramsFor: (pair) => ({ ...pair, value: weiOf(1n) }),
  rate: ({ maxFlowValue }) => Number(maxFlowValue === 0n),
};

/** For a network that is loaded, of which nothing is known. */
export const USUAL_RECIPES: readonly Recipe[] = [
  toStranger(10n),
  withMint(10n),
  fromWrapper(10n),
  swap(10n),
  mostWithin(30),
];

function weiOf(crc: bigint): string {
  return String(crc * WEI_PER_CRC);
}

function readability({ limitedBy, transferSteps }: Transfer): number {
  return limitedBy === 'value' ? 1 / (1 + Math.abs(transferSteps.length - READABLE_STEPS)) : 0;
}
