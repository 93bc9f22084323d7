// The most value within a step limit, as an integer program for HiGHS. The whole network is far beyond
// it, so it gets a subgraph, which a much longer search than a request's has collected.
import loadHighs from 'highs';
import type { Graph } from '../../src/models/graph.js';
import type { Draft } from '../../src/payment/draft.js';
import { grow } from '../../src/payment/few-steps/growth.js';
import { NeighbourhoodSearch } from '../../src/payment/few-steps/search.js';
import { SINK, SOURCE, type Subgraph } from '../../src/payment/few-steps/subgraph.js';
import { fillToMaximum } from '../../src/payment/maximum.js';
import type { Progress } from '../../src/payment/progress.js';
import type { Pair } from '../server/workloads.js';
import { withDraft } from './with-draft.js';

const SECONDS_FOR_HIGHS = 3;
const PASSES = 20;
const EFFORT = { onNetwork: 50_000, onSubgraph: 200_000 };
/** HiGHS is asked to beat the best known value by this factor. */
const MARGIN = 1.001;

// The package's types describe a CommonJS module, whose default export is one level down.
const highs = await (loadHighs as unknown as typeof loadHighs.default)();

export interface Yardstick {
  /** In wei, the most that anyone has found. */
  readonly value: number;
  /** Whether HiGHS has proved that the subgraph allows no more. */
  readonly isProved: boolean;
}

export function yardstick(graph: Graph, pair: Pair, maxSteps: number, ours: bigint): Yardstick {
  const { subgraph, incumbents } = withDraft(graph, pair, (draft, progress) =>
    searchAtLength(draft, progress, maxSteps),
  );
  const weiPerUnit = Number(subgraph.targetAmount) / subgraph.target;
  const known = Math.max(incumbents.within(maxSteps).value, Number(ours) / weiPerUnit);
  const { Status, ObjectiveValue } = highs.solve(programOf(subgraph, maxSteps, known), {
    time_limit: SECONDS_FOR_HIGHS,
  });
  const gain = Number.isFinite(ObjectiveValue) ? Math.max(1, ObjectiveValue) : 1;
  return {
    value: gain * known * weiPerUnit,
    isProved: Status === 'Optimal' || Status === 'Infeasible',
  };
}

function searchAtLength(draft: Draft, progress: Progress, maxSteps: number): NeighbourhoodSearch {
  fillToMaximum(draft, progress);
  const target = draft.value;
  const options = { target, maxHops: Infinity, work: Infinity, stopBeyond: maxSteps };
  const search = new NeighbourhoodSearch(draft, progress, {
    target,
    maxHops: Infinity,
    mostSteps: maxSteps,
  });
  search.start(grow(draft, progress, options).arcsUpTo(maxSteps), maxSteps);
  for (let pass = 0; pass < PASSES; pass++) search.improve(maxSteps - 3, maxSteps, EFFORT);
  return search;
}

/** `x` is an arc's flow in multiples of `known`, `y` whether it has any, and `z` the same for a node. */
function programOf(subgraph: Subgraph, maxSteps: number, known: number): string {
  const { tail, head, capacity, steps, rebate } = subgraph;
  const arcs = Array.from(tail.keys()).filter((arc) => head[arc] !== SOURCE && tail[arc] !== SINK);
  const into = (node: number): number[] => arcs.filter((arc) => head[arc] === node);
  const outOf = (node: number): number[] => arcs.filter((arc) => tail[arc] === node);
  const terms = (prefix: string, some: number[]): string =>
    some.map((number) => ` ${prefix}${number}`).join('');
  const total = (some: number[]): number => some.reduce((sum, arc) => sum + capacity[arc], 0);
  const most = (arc: number): string => {
    const before = tail[arc] === SOURCE ? Infinity : total(into(tail[arc]));
    const after = head[arc] === SINK ? Infinity : total(outOf(head[arc]));
    return (Math.min(capacity[arc], before, after) / known).toFixed(9);
  };
  const inner = Array.from(rebate.keys()).filter((node) => node !== SOURCE && node !== SINK);
  const pools = inner.filter((node) => rebate[node] > 0);
  const value = terms('+ x', into(SINK));
  const stepCount = arcs.map((arc) => ` + ${steps[arc]} y${arc}`).join('') + terms('- z', pools);
  return [
    `Maximize\n${value}\nSubject To`,
    `${value} >= ${MARGIN}`,
    `${stepCount} <= ${maxSteps}`,
    ...arcs.map((arc) => `x${arc} - ${most(arc)} y${arc} <= 0`),
    ...inner.map((node) => `0 x0${terms('+ x', into(node))}${terms('- x', outOf(node))} = 0`),
    ...pools.flatMap((pool) =>
      [into(pool), outOf(pool)].map((side) => `z${pool}${terms('- y', side)} <= 0`),
    ),
    `Binary\n${terms('y', arcs)}${terms('z', pools)}\nEnd`,
  ].join('\n');
}
