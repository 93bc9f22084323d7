// A *hub* is a node near one end of a payment that several branches join to that end. A route to it, its
// *trunk*, pays only once it feeds them all, and so a search for one route at a time passes it by.
import { SOURCE_SIDE, type Side, opposite } from '../../flow/network.js';
import type { Problem } from '../problem.js';
import type { Arc } from './subgraph.js';

const BRANCH_STEPS = 2;
const USUAL_TRUNK_STEPS = 2.5;
const MOST_ARCS_READ = 3000;

export interface Hub {
  readonly node: number;
  /** The end that its branches lead to. */
  readonly side: Side;
  readonly depth: number;
  /** What the branches could carry together, as a width, and in how many steps. Both are rough. */
  width: number;
  steps: number;
  readonly branches: { readonly arc: Arc; readonly nearer: Hub }[];
}

/** The hubs at one end with branches wider than `least`, those that promise most for each step first. */
export function findHubs(problem: Problem, side: Side, least: number): Hub[] {
  const { network, costs, kinds, ends, arcsPerStep } = problem;
  const mostDepth = BRANCH_STEPS * Math.max(...arcsPerStep);
  const hubAt = (node: number, depth: number): Hub => ({
    node,
    side,
    depth,
    width: 0,
    steps: 0,
    branches: [],
  });
  const reached = new Map([[ends[side], { ...hubAt(ends[side], 0), width: Infinity }]]);
  let read = 0;
  for (const nearer of reached.values()) {
    if (nearer.depth === mostDepth || read > MOST_ARCS_READ) break;
    const { neighbor, arc, width, begin, end } = network.adjacency[side].listOf(nearer.node);
    for (let at = begin; at < end && width[at] > least && read++ < MOST_ARCS_READ; at++) {
      const node = neighbor[at];
      const hub = reached.get(node) ?? hubAt(node, nearer.depth + 1);
      if (hub.depth <= nearer.depth || node === ends[opposite(side)]) continue;
      reached.set(node, hub);
      const [tail, head] = side === SOURCE_SIDE ? [nearer.node, node] : [node, nearer.node];
      const carried = Math.min(width[at], nearer.width);
      const share = nearer.branches.length > 1 ? carried / nearer.width : 1;
      hub.width += carried;
      hub.steps += costs.stepsOf(kinds[tail], kinds[head]) - costs.rebateOf(kinds[nearer.node]);
      hub.steps += share * nearer.steps;
      hub.branches.push({ arc: { arc: arc[at], tail, head }, nearer });
    }
  }
  return Array.from(reached.values())
    .filter(({ branches }) => branches.length > 1)
    .map((hub) => ({ hub, promise: promiseOf(problem, hub) }))
    .filter(({ promise }) => promise > least)
    .sort((left, right) => right.promise - left.promise)
    .map(({ hub }) => hub);
}

/** The arcs of all its branches. */
export function branchArcsOf(hub: Hub): Arc[] {
  const arcs: Arc[] = [];
  const hubs = new Set([hub]);
  for (const { branches } of hubs) {
    for (const { arc, nearer } of branches) {
      arcs.push(arc);
      hubs.add(nearer);
    }
  }
  return arcs;
}

/** The gain for each step, if the trunk is as wide as the widest arc that it could begin with. */
function promiseOf({ network }: Problem, hub: Hub): number {
  const { width, begin, end } = network.adjacency[hub.side].listOf(hub.node);
  const carried = Math.min(hub.width, begin < end ? width[begin] : 0);
  return carried / (USUAL_TRUNK_STEPS + (hub.steps * carried) / hub.width);
}
