// Payments that are worth a look in a network of any kind, for someone who knows no address in it.
// Few pairs of a real network are connected, so a payee is found by walking away from the payer.
import { WEI_PER_CRC } from '../core/amount.js';
import { PathfinderError } from '../core/errors.js';
import { Random } from '../core/random.js';
import { SOURCE_SIDE } from '../flow/network.js';
import { computeTransfer } from './compute-transfer.js';
import type { Graph } from '../models/graph.js';
import { ACCOUNT } from '../models/shared/node-kinds.js';
import type { Transfer, TransferOptions } from './types.js';

const ROUND_CRC = 10n;
const STEP_LIMIT = 30;
const READABLE_STEPS = 4;
const WALKS = 400;
/** Most accounts of a network may have nothing to send. */
const MOST_STARTS = 20_000;
const HOPS_PER_WALK = 5;
/** A search asks after each stretch of work whether to stop, so this bounds the work. */
const POLLS_PER_RECIPE = 1000;

/** As `GET /examples` gives it: a title, and the params of `compute_transfer`. */
export interface Example {
  readonly title: string;
  readonly from: string;
  readonly to: string;
  readonly value?: string;
  readonly max_transfers?: number;
  readonly with_wrap?: boolean;
  readonly to_tokens?: readonly string[];
}

export type ExampleParams = Omit<Example, 'title'>;
type Pair = Pick<Example, 'from' | 'to'>;

export interface ExampleSearch {
  /** Found earlier. Those that still show what their title says are kept. */
  readonly known: readonly Example[];
  /** Whether to look for those that were missing then, even if all the known ones hold. */
  readonly looksForMore: boolean;
}

interface Recipe {
  readonly title: string;
  readonly needsV2?: boolean;
  readonly tries: number;
  readonly paramsFor: (pair: Pair) => ExampleParams;
  /** From 0, for an answer that belies the title, to 1, for one that ends the search. */
  readonly rate: (answer: Transfer) => number;
}

const value = String(ROUND_CRC * WEI_PER_CRC);

const RECIPES: readonly Recipe[] = [
  {
    title: `${ROUND_CRC} CRC to a stranger`,
    tries: 60,
    paramsFor: (pair) => ({ ...pair, value }),
    rate: (answer) => (answer.transferSteps.length > 1 ? readability(answer) : 0),
  },
  {
    title: `${ROUND_CRC} CRC with a group mint`,
    needsV2: true,
    tries: 200,
    paramsFor: (pair) => ({ ...pair, value }),
    rate: (answer) => (answer.transferSteps.some(({ mint }) => mint) ? readability(answer) : 0),
  },
  {
    title: 'From a wrapped balance',
    needsV2: true,
    tries: 200,
    paramsFor: (pair) => ({ ...pair, value, with_wrap: true }),
    rate: (answer) =>
      answer.transferSteps.some(({ unwrapsTo }) => unwrapsTo) ? readability(answer) : 0,
  },
  {
    title: 'A swap for one’s own token',
    needsV2: true,
    tries: 60,
    paramsFor: ({ from }) => ({ from, to: from, value, to_tokens: [from] }),
    rate: readability,
  },
  {
    title: `The most in ${STEP_LIMIT} steps`,
    tries: 12,
    paramsFor: (pair) => ({ ...pair, max_transfers: STEP_LIMIT }),
    rate: breadth,
  },
];

export function findExamples(
  graph: Graph,
  { known, looksForMore }: ExampleSearch,
  { isCancelled, timeoutMs = Infinity }: TransferOptions = {},
): Example[] {
  const deadline = performance.now() + timeoutMs;
  const mustStop = (): boolean => performance.now() > deadline || (isCancelled?.() ?? false);
  const recipes = RECIPES.filter(({ needsV2 }) => !needsV2 || graph.kind === 'v2');
  const kept = recipes.map((recipe) => {
    const earlier = known.filter(({ title }) => title === recipe.title);
    return bestOf(graph, recipe, earlier, mustStop);
  });
  const isSettled = !looksForMore && kept.filter(Boolean).length === known.length;
  const pairs = isSettled ? [] : connectedPairs(graph);
  return recipes.flatMap(
    (recipe, at) => kept[at] ?? bestOf(graph, recipe, pairs.slice(0, recipe.tries), mustStop) ?? [],
  );
}

export function answerTo(graph: Graph, params: ExampleParams, options?: TransferOptions): Transfer {
  const request = {
    from: params.from,
    to: params.to,
    value: params.value === undefined ? undefined : BigInt(params.value),
    maxTransfers: params.max_transfers,
    withWrap: params.with_wrap,
    toTokens: params.to_tokens,
  };
  return computeTransfer(graph, request, options);
}

function readability({ limitedBy, transferSteps }: Transfer): number {
  return limitedBy === 'value' ? 1 / (1 + Math.abs(transferSteps.length - READABLE_STEPS)) : 0;
}

/** Many steps, of which none dwarfs the rest, make the best diagram. */
function breadth({ maxFlowValue, transferSteps }: Transfer): number {
  const isLopsided = transferSteps.some((step) => 4n * step.value > 3n * maxFlowValue);
  return Math.min(1, transferSteps.length / (STEP_LIMIT - 2)) / (isLopsided ? 4 : 1);
}

function bestOf(
  graph: Graph,
  { title, paramsFor, rate }: Recipe,
  pairs: readonly Pair[],
  mustStop: () => boolean,
): Example | undefined {
  let best: Example | undefined;
  let [bestRating, polls] = [0, 0];
  const isCancelled = (): boolean => ++polls > POLLS_PER_RECIPE || mustStop();
  for (const { from, to } of pairs) {
    if (bestRating === 1 || isCancelled()) break;
    const params = paramsFor({ from, to });
    try {
      const rating = rate(answerTo(graph, params, { isCancelled }));
      if (rating > bestRating) [best, bestRating] = [{ title, ...params }, rating];
    } catch (error) {
      if (!(error instanceof PathfinderError && error.code === 'CANCELLED')) throw error;
    }
  }
  return best;
}

/** The ends of the longest walks come first. */
function connectedPairs({ model: { network } }: Graph): Pair[] {
  const { accounts, nodes } = network;
  if (accounts.count === 0) return [];
  const random = new Random(1);
  const nextAccount = (node: number): number | undefined => {
    const next = network.neighborsOf(node, SOURCE_SIDE);
    if (next.length === 0) return undefined;
    // The widest arcs come first, and are favoured.
    const chosen = next[Math.floor(random.fraction() * random.fraction() * next.length)];
    return nodes.kinds[chosen] === ACCOUNT ? chosen : nextAccount(chosen);
  };
  const walks: number[][] = [];
  for (let starts = 0; starts < MOST_STARTS && walks.length < WALKS; starts++) {
    let node: number | undefined = nodes.find(ACCOUNT, random.between(0, accounts.count));
    const visited = new Set<number>();
    for (let hops = 0; node !== undefined && hops <= HOPS_PER_WALK; hops++) {
      visited.add(nodes.accountOf(node));
      node = nextAccount(node);
    }
    if (visited.size > 1) walks.push([...visited]);
  }
  return walks
    .sort((a, b) => b.length - a.length)
    .map((walk) => ({
      from: accounts.format(walk[0]),
      to: accounts.format(walk[walk.length - 1]),
    }));
}
