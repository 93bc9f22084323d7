// Finds payments that are worth a look, for someone who knows no address in a network.
import { PathfinderError } from '../../core/errors.js';
import type { Graph } from '../../models/graph.js';
import { computeTransfer } from '../compute-transfer.js';
import type { Transfer, TransferOptions } from '../types.js';
import { type Pair, connectedPairs } from './pairs.js';
import { type ExampleParams, type Recipe, USUAL_RECIPES } from './recipes.js';

const DEFAULT_POLLS = 1000;

/** As `GET /examples` gives it. */
export interface Example extends ExampleParams {
  readonly title: string;
}

export interface ExampleSearch {
  /** Found earlier. Those that still show what their title says are kept. */
  readonly known: readonly Example[];
  /** Whether to look for those that were missing then, even if all the known ones hold. */
  readonly looksForMore: boolean;
}

export function findExamples(
  graph: Graph,
  { known, looksForMore }: ExampleSearch,
  { isCancelled, timeoutMs = Infinity }: TransferOptions = {},
  wanted = USUAL_RECIPES,
): Example[] {
  const { model } = graph;
  const deadline = performance.now() + timeoutMs;
  const mustStop = (): boolean => performance.now() > deadline || (isCancelled?.() ?? false);
  const recipes = wanted.filter(({ needsOptions }) => !needsOptions || model.takesOptions);
  const kept = recipes.map((recipe) => {
    const earlier = known.filter(({ title }) => title === recipe.title);
    return bestOf(graph, recipe, earlier, mustStop);
  });
  const stillHold = kept.filter((example) => example !== undefined);
  if (!looksForMore && stillHold.length === known.length) return stillHold;

  const connected = connectedPairs(model);
  return recipes.flatMap((recipe, at) => {
    const pairs = (recipe.pairsIn?.(model) ?? connected).slice(0, recipe.tries);
    return kept[at] ?? bestOf(graph, recipe, pairs, mustStop) ?? [];
  });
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

function bestOf(
  graph: Graph,
  { title, paramsFor, rate, polls: mostPolls = DEFAULT_POLLS }: Recipe,
  pairs: readonly Pair[],
  mustStop: () => boolean,
): Example | undefined {
  let best: Example | undefined;
  let [bestRating, polls] = [0, 0];
  const isCancelled = (): boolean => ++polls > mostPolls || mustStop();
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
