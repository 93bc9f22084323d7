// Finds the best route to add to a flow. Arcs that already carry flow are free, in both directions, so a
// route may reroute earlier ones.
//
// It is a search for widest paths by cost, from both ends. An `Objective` says which route is best, and
// `Bounds` what is still worth reading.
import { SINK_SIDE, SOURCE_SIDE, type Side, opposite } from '../../flow/network.js';
import type { Residual } from '../../flow/residual.js';
import type { Problem } from '../problem.js';
import { STEP_COST, indexOf } from '../step-costs.js';
import { Bounds } from './bounds.js';
import { Frontier } from './frontier.js';
import { Labels, NO_LABEL } from './labels.js';
import { type Objective, objectiveOf } from './objective.js';
import type { RouteQuery } from './route-query.js';

const WORK_BETWEEN_POLLS = 5000;
const WORK_PER_LABEL = 4;
/** With `branchesAt`: how many branches to hope for, and how far from the end they may part. */
const BRANCHES = 3;
const BRANCH_COST = 1.5 * STEP_COST;

/** Holds scratch memory only, so one instance serves any number of problems in turn. */
export class RouteFinder {
  /** Arcs scanned, and the like, over all searches. */
  work = 0;
  readonly labels = new Labels();
  readonly frontiers = [new Frontier(), new Frontier()] as const;

  /** The route as halves of `flow`, or none. */
  find(problem: Problem, flow: Residual, query: RouteQuery): number[] | undefined {
    this.labels.restart(problem.network.nodeCount);
    for (const frontier of this.frontiers) frontier.clear();
    return new RouteSearch(this, problem, flow, query).run();
  }
}

class RouteSearch {
  readonly #finder: RouteFinder;
  readonly #labels: Labels;
  readonly #frontiers: RouteFinder['frontiers'];
  readonly #problem: Problem;
  readonly #flow: Residual;
  readonly #query: RouteQuery;
  readonly #ends: Problem['ends'];
  readonly #objective: Objective;
  readonly #bounds: Bounds;
  readonly #workBefore: number;
  /** New labels at touched nodes, whose free arcs are still to be followed. */
  readonly #unsettled: number[] = [];
  /** By side, the two labels at which the best route so far meets. */
  readonly #best = [NO_LABEL, NO_LABEL];
  #nextPoll = WORK_BETWEEN_POLLS;

  constructor(finder: RouteFinder, problem: Problem, flow: Residual, query: RouteQuery) {
    this.#finder = finder;
    this.#labels = finder.labels;
    this.#frontiers = finder.frontiers;
    this.#problem = problem;
    this.#flow = flow;
    this.#query = query;
    this.#ends = query.ends ?? problem.ends;
    this.#objective = objectiveOf(query.aim);
    this.#bounds = new Bounds(this.#objective, query);
    this.#workBefore = finder.work;
  }

  run(): number[] | undefined {
    const bounds = this.#bounds;
    for (const side of [SOURCE_SIDE, SINK_SIDE] as const) {
      this.#unsettled.push(this.#reach(side, this.#ends[side], bounds.maxWidth, 0, 0, NO_LABEL, 0));
      this.#settle(side);
    }
    do bounds.narrow(this.#frontiers[SOURCE_SIDE], this.#frontiers[SINK_SIDE]);
    while (!bounds.haveMet && this.#expandCheapest(this.#cheaperSide()));
    return this.#best[SOURCE_SIDE] === NO_LABEL ? undefined : this.#bestRoute();
  }

  get #work(): number {
    return this.#finder.work - this.#workBefore;
  }

  /** False if the search is over. */
  #expandCheapest(side: Side): boolean {
    const labels = this.#labels;
    const bounds = this.#bounds;
    bounds.face(this.#frontiers[opposite(side)]);
    for (const label of this.#frontiers[side].cheapest) {
      if (!bounds.isWorthExpanding(labels.width[label], labels.length[label])) continue;
      this.#expand(side, label);
      const work = this.#work;
      if (bounds.haveMet || this.#objective.isContent(bounds.leastSteps, work)) return false;
      if (work < this.#nextPoll) continue;
      this.#nextPoll = work + WORK_BETWEEN_POLLS;
      if (this.#query.shouldStop()) return false;
    }
    this.#frontiers[side].advance();
    return true;
  }

  #cheaperSide(): Side {
    const [forward, backward] = this.#frontiers;
    const side = forward.cheapest.length <= backward.cheapest.length ? SOURCE_SIDE : SINK_SIDE;
    const arcs = this.#countArcs(side, Infinity);
    return this.#countArcs(opposite(side), arcs) < arcs ? opposite(side) : side;
  }

  #countArcs(side: Side, enough: number): number {
    const { node, width } = this.#labels;
    const adjacency = this.#problem.network.adjacency[side];
    const { floor } = this.#bounds;
    let arcs = 0;
    for (const label of this.#frontiers[side].cheapest) {
      if (width[label] > floor) arcs += 1 + adjacency.degreeOf(node[label]);
      if (arcs >= enough) break;
    }
    return arcs;
  }

  /** Follows the arcs without flow, each of which is part of a new step. */
  #expand(side: Side, label: number): void {
    const labels = this.#labels;
    const bounds = this.#bounds;
    const flow = this.#flow;
    const { network, kinds, costs } = this.#problem;
    const { sureWidth } = this.#objective;
    const node = labels.node[label];
    const labelWidth = Math.min(labels.width[label], bounds.maxWidth);
    const countsHops = this.#query.maxHops < Infinity;
    const isTouched = flow.isTouched(node);
    const arcCosts = costs.arcs[side];
    const kind = kinds[node];
    const costSoFar = labels.cost[label] + (isTouched ? this.#shareInUse(node) : 0);
    const { neighbor, arc, width, begin, end } = network.adjacency[side].listOf(node);
    const mayBranch = this.#query.branchesAt === side && labels.cost[label] < BRANCH_COST;
    const branches = mayBranch ? BRANCHES : 1;
    let at = begin;
    for (; at < end && branches * width[at] > bounds.floor; at++) {
      const next = neighbor[at];
      const isNextTouched = flow.isTouched(next);
      let room = width[at];
      const slot = isTouched && isNextTouched ? flow.slotOf(arc[at]) : 0;
      if (slot !== 0) room = flow.carriesFlow(slot) ? 0 : flow.widthOf(2 * slot);
      room *= branches;
      if (room <= bounds.floor) continue;
      if (room < sureWidth && !this.#carriesEnough(side, arc[at], node, next)) continue;
      const arcCost = arcCosts[indexOf(kind, kinds[next])];
      const cost = costSoFar + arcCost + (isNextTouched ? this.#shareInUse(next) : 0);
      const length = countsHops ? labels.length[label] + arcCost : 0;
      const nextWidth = Math.min(room, labelWidth);
      const reached = this.#reach(side, next, nextWidth, cost, length, label, arc[at]);
      if (isNextTouched && reached !== NO_LABEL) this.#unsettled.push(reached);
    }
    this.#finder.work += 1 + at - begin;
    if (this.#unsettled.length > 0) this.#settle(side);
  }

  #carriesEnough(side: Side, arc: number, near: number, far: number): boolean {
    const [tail, head] = side === SOURCE_SIDE ? [near, far] : [far, near];
    return this.#problem.network.capacityOf(arc, tail, head) >= this.#objective.leastAmount;
  }

  /** The node's share of a step if some flow passes through it, and otherwise nothing. */
  #shareInUse(node: number): number {
    const { kinds, costs } = this.#problem;
    const share = costs.shares[kinds[node]];
    return share > 0 && this.#flow.firstUsedSlotAt(node, SOURCE_SIDE) !== 0 ? share : 0;
  }

  /** Follows the arcs with flow, which are free, from every unsettled label. */
  #settle(side: Side): void {
    const labels = this.#labels;
    const bounds = this.#bounds;
    const flow = this.#flow;
    const { kinds, costs } = this.#problem;
    const countsHops = this.#query.maxHops < Infinity;
    for (const label of this.#unsettled) {
      if (labels.width[label] <= bounds.floor) continue;
      const node = labels.node[label];
      for (let isUndoing = 0; isUndoing <= (countsHops ? 0 : 1); isUndoing++) {
        const way = isUndoing ? side : opposite(side);
        for (let slot = flow.firstSlotAt(node, way); slot; slot = flow.nextSlot(slot, way)) {
          this.#finder.work++;
          if (!flow.carriesFlow(slot)) continue;
          const room = Math.min(flow.widthOf(2 * slot + isUndoing), labels.width[label]);
          if (room <= bounds.floor) continue;
          const next = flow.endOf(slot, way);
          const arcCost = costs.arcs[side][indexOf(kinds[node], kinds[next])];
          const length = countsHops ? labels.length[label] + arcCost : 0;
          const link = isUndoing ? ~slot : flow.arcOf(slot);
          const reached = this.#reach(side, next, room, labels.cost[label], length, label, link);
          if (reached !== NO_LABEL) this.#unsettled.push(reached);
        }
      }
    }
    this.#unsettled.length = 0;
  }

  /** Returns the new label if the search is to go on from it. */
  #reach(
    side: Side,
    node: number,
    width: number,
    cost: number,
    length: number,
    parent: number,
    link: number,
  ): number {
    const labels = this.#labels;
    let other = labels.newestAt(node, opposite(side));
    if (other === NO_LABEL && this.#bounds.isDeadEnd(width, cost, length)) return NO_LABEL;
    if (labels.isBeaten(node, side, width, cost, length, this.#objective.isCostFirst))
      return NO_LABEL;
    const label = labels.add(node, side, width, cost, length, parent, link);
    this.#finder.work += WORK_PER_LABEL;
    for (; other !== NO_LABEL; other = labels.older[other]) this.#meet(side, label, other);
    // The payee never sends and the payer never receives.
    if (node === this.#ends[opposite(side)]) return NO_LABEL;
    this.#frontiers[side].add(label, cost, width);
    return label;
  }

  #meet(side: Side, label: number, other: number): void {
    const { width, cost, length } = this.#labels;
    const { maxNewSteps, maxHops } = this.#query;
    const steps = Math.ceil((cost[label] + cost[other]) / STEP_COST);
    if (steps > maxNewSteps || length[label] + length[other] > maxHops * STEP_COST) return;
    const routeWidth = Math.min(width[label], width[other]);
    if (!this.#objective.improvesWith(routeWidth, steps, this.#work)) return;
    this.#best[side] = label;
    this.#best[opposite(side)] = other;
    this.#bounds.raiseFloor();
  }

  /** The two parts may cross. Joining them where they first do is no thinner and costs no more. */
  #bestRoute(): number[] {
    const { node, parent, link } = this.#labels;
    const towardPayee = new Map<number, number>();
    for (let label = this.#best[SINK_SIDE]; label !== NO_LABEL; label = parent[label]) {
      towardPayee.set(node[label], label);
    }
    const joint = [NO_LABEL, NO_LABEL];
    for (let label = this.#best[SOURCE_SIDE]; label !== NO_LABEL; label = parent[label]) {
      const other = towardPayee.get(node[label]);
      if (other !== undefined) [joint[SOURCE_SIDE], joint[SINK_SIDE]] = [label, other];
    }
    const halves: number[] = [];
    for (const side of [SOURCE_SIDE, SINK_SIDE] as const) {
      for (let label = joint[side]; parent[label] !== NO_LABEL; label = parent[label]) {
        halves.push(this.#flow.halfOf(link[label], node[parent[label]], node[label], side));
      }
    }
    return halves;
  }
}
