// A *junction* is a node near one end of a payment that several branches join to that end. A route to it,
// its *trunk*, pays only once it feeds them all, and so a search for one route at a time passes it by.
import { SOURCE_SIDE, type Side, opposite } from '../../flow/network.js';
import type { Arc, Problem } from '../problem.js';
import { TUNING } from './tuning.js';

const { branchSteps, usualTrunkSteps, mostArcsRead } = TUNING.junctions;

export interface Junction {
  readonly node: number;
  /** The end that its branches lead to. */
  readonly side: Side;
  readonly depth: number;
  /** What the branches could carry together, as a width, and in how many steps. Both are rough. */
  width: number;
  steps: number;
  readonly branches: { readonly arc: Arc; readonly nearer: Junction }[];
}

/** The junctions at one end with branches wider than `least`, those that promise most for each step first. */
export function findJunctions(problem: Problem, side: Side, least: number): Junction[] {
  const { network, costs, kinds, ends, arcsPerStep } = problem;
  const mostDepth = branchSteps * Math.max(...arcsPerStep);
  const junctionAt = (node: number, depth: number): Junction => ({
    node,
    side,
    depth,
    width: 0,
    steps: 0,
    branches: [],
  });
  const reached = new Map([[ends[side], { ...junctionAt(ends[side], 0), width: Infinity }]]);
  let read = 0;
  for (const nearer of reached.values()) {
    if (nearer.depth === mostDepth || read > mostArcsRead) break;
    const { neighbor, arc, width, begin, end } = network.adjacency[side].listOf(nearer.node);
    for (let at = begin; at < end && width[at] > least && read++ < mostArcsRead; at++) {
      const node = neighbor[at];
      const junction = reached.get(node) ?? junctionAt(node, nearer.depth + 1);
      if (junction.depth <= nearer.depth || node === ends[opposite(side)]) continue;
      reached.set(node, junction);
      const [tail, head] = side === SOURCE_SIDE ? [nearer.node, node] : [node, nearer.node];
      const carried = Math.min(width[at], nearer.width);
      const share = nearer.branches.length > 1 ? carried / nearer.width : 1;
      junction.width += carried;
      junction.steps +=
        costs.stepsOf(kinds[tail], kinds[head]) - costs.rebateOf(kinds[nearer.node]);
      junction.steps += share * nearer.steps;
      junction.branches.push({ arc: { arc: arc[at], tail, head }, nearer });
    }
  }
  return Array.from(reached.values())
    .filter(({ branches }) => branches.length > 1)
    .map((junction) => ({ junction, promise: promiseOf(problem, junction) }))
    .filter(({ promise }) => promise > least)
    .sort((left, right) => right.promise - left.promise)
    .map(({ junction }) => junction);
}

/** The arcs of all its branches. */
export function branchArcsOf(junction: Junction): Arc[] {
  const arcs: Arc[] = [];
  const junctions = new Set([junction]);
  for (const { branches } of junctions) {
    for (const { arc, nearer } of branches) {
      arcs.push(arc);
      junctions.add(nearer);
    }
  }
  return arcs;
}

/** The gain for each step, if the trunk is as wide as the widest arc that it could begin with. */
function promiseOf({ network }: Problem, junction: Junction): number {
  const { width, begin, end } = network.adjacency[junction.side].listOf(junction.node);
  const carried = Math.min(junction.width, begin < end ? width[begin] : 0);
  return carried / (usualTrunkSteps + (junction.steps * carried) / junction.width);
}
