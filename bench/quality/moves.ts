// What each move of the step-limited search buys: the value that is lost when it is switched off.
import { MAX_AMOUNT } from '../../src/core/amount.js';
import type { Graph } from '../../src/models/graph.js';
import { type Move, type MoveCounters, MoveRunner } from '../../src/payment/few-steps/move.js';
import { GRAFT, JUNCTION, MOVES, OVERFILL } from '../../src/payment/few-steps/moves.js';
import type { Payment } from '../../src/payment/payment.js';
import { Planner } from '../../src/payment/planner.js';
import { figure, printRow, startTable, sum, worst } from '../report.js';
import { type Pair, choosePairs } from '../server/workloads.js';
import { withDraft } from './with-draft.js';

const CASES = 200;
const PAIRS_TO_TRY = 1500;
/** A pair counts if its maximum has more steps, so that the limits are likely to hold it back. */
const LEAST_STEPS = 60; /** Each alone, and then those that cover for each other. */
const SWITCHED_OFF = [...MOVES.map((move) => [move]), [JUNCTION, GRAFT, OVERFILL]];

/** A quarter of the cases have 3 to 9 steps, and the others 17, 30 and 55. */
const limitOf = (index: number): number => [3 + (index % 7), 17, 30, 55][index % 4];
const mean = (values: readonly number[]): number => sum(values) / values.length;
const percent = (share: number, digits: number): string => `${(100 * share).toFixed(digits)}%`;

export function measureMoves(name: string, graph: Graph, seed: number): void {
  const pairs = pairsOfManySteps(graph, seed);
  const valuesWith = (moves: MoveRunner): number[] =>
    pairs.map((pair, index) => Number(plan(graph, pair, limitOf(index), moves).value));
  const all = new MoveRunner();
  const values = valuesWith(all);
  const countOf = (moves: readonly Move[], counter: keyof MoveCounters): number =>
    sum(moves.map((move) => all.countersOf(move)[counter]));

  const headings = ['Move', 'Calls', 'Work', 'New arcs', 'Gain', 'Lost without it', 'At most'];
  startTable(`What each move buys on ${name}, over ${pairs.length} cases`, headings);
  for (const moves of SWITCHED_OFF) {
    const shareOf = (counter: keyof MoveCounters): string =>
      percent(countOf(moves, counter) / countOf(MOVES, counter), 0);
    // As a share of the larger value, so that good luck weighs no more than bad.
    const losses = valuesWith(new MoveRunner(moves)).map(
      (value, at) => (values[at] - value) / Math.max(values[at], value, 1),
    );
    printRow(
      moves.map((move) => move.name).join(', '),
      figure(countOf(moves, 'calls') / pairs.length, ''),
      shareOf('work'),
      shareOf('arcs'),
      shareOf('gain'),
      `${percent(mean(losses), 2)} ± ${percent(standardError(losses), 2)}`,
      percent(worst(losses), 0),
    );
  }
}

function standardError(values: readonly number[]): number {
  const middle = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - middle) ** 2)) / (values.length - 1));
}

function pairsOfManySteps(graph: Graph, seed: number): Pair[] {
  const pairs: Pair[] = [];
  for (const pair of choosePairs(graph, PAIRS_TO_TRY, seed)) {
    if (plan(graph, pair, Infinity).steps.length > LEAST_STEPS) pairs.push(pair);
    if (pairs.length === CASES) break;
  }
  return pairs;
}

function plan(graph: Graph, pair: Pair, maxSteps: number, moves?: MoveRunner): Payment {
  const goal = { value: MAX_AMOUNT, maxSteps, maxHops: Infinity, prune: false };
  return withDraft(graph, pair, (draft, progress) => {
    new Planner(draft, goal, progress, moves).run();
    return progress.best;
  });
}
