// Finds the route that adds the most value per new step to a flow. Arcs that already carry flow are
// free, in both directions, so a route may reroute earlier ones.
//
// It is a search for widest paths by cost, from both ends. Once the two sides have expanded all
// labels below costs a and b, every route of cost up to a + b is known. What remains costs more and
// is no wider than either frontier, which bounds its score: that ends the search, and until then says
// which arcs are too thin to read.
import { SINK_SIDE, SOURCE_SIDE, type Side, opposite, widthOf } from '../../flow/network.js';
import type { Residual } from '../../flow/residual.js';
import { Frontier } from './frontier.js';
import { Labels, NO_LABEL } from './labels.js';
import type { Problem } from '../problem.js';
import type { RouteQuery } from './route-query.js';
import { STEP_COST, indexOf } from '../step-costs.js';

/** Widths within this factor of each other say nothing sure about the amounts. */
const WIDTH_DOUBT = 1 + 2 ** -20;
const WORK_BETWEEN_POLLS = 5000;
const WORK_PER_LABEL = 4;
/** Once a route carries enough, a wider one may take this much work, and this share of that so far. */
const WIDENING_WORK = 300;
const WIDENING_SHARE = 1 / 8;
/** With `branchesAt`: how many branches to hope for, and how far from the end they may part. */
const BRANCHES = 3;
const BRANCH_COST = 1.5 * STEP_COST;
const MAX_COST = 2 ** 30 - 1;

/** Holds scratch memory only, so one instance serves any number of problems in turn. */
export class RouteSearch {
  /** Arcs scanned, and the like, over all searches. */
  work = 0;
  readonly #labels = new Labels();
  readonly #frontiers = [new Frontier(), new Frontier()] as const;
  readonly #unsettled: number[] = [];
  /** By side, the two labels at which the best route so far meets. */
  readonly #best = [NO_LABEL, NO_LABEL];
  #bestScore = 0;
  // Only where a route must carry enough. Its score is then its width.
  #bestSteps = 0;
  #enough = 0;
  #workBefore = 0;
  #wideningEnd = 0;
  #ends: Problem['ends'] = [0, 0];
  /** Only widths above `floor` can beat the best route, and those above `ceiling` are all alike. */
  #floor = 0;
  #ceiling = 0;
  /** The fewest new steps of a route that may still be unknown. */
  #leastSteps = 0;
  /** A label of this cost is one step further from any unknown route, and has a higher floor. */
  #farCost = 0;
  #farFloor = 0;
  /** A label this long leaves no hops for what the other side has yet to find. */
  #endLength = 0;
  #nextPoll = 0;

  /** The route as halves of `flow`, or none. */
  find(problem: Problem, flow: Residual, query: RouteQuery): number[] | undefined {
    this.#search(problem, flow, query);
    return this.#bestScore > 0 ? this.#bestRoute(flow) : undefined;
  }

  #search(problem: Problem, flow: Residual, query: RouteQuery): void {
    const frontiers = this.#frontiers;
    this.#labels.restart(problem.network.nodeCount);
    this.#ends = query.ends ?? problem.ends;
    this.#bestScore = 0;
    this.#bestSteps = this.#wideningEnd = Infinity;
    this.#workBefore = this.work;
    this.#enough = widthOf(Number(query.enough));
    this.#ceiling = query.mustCarry ? widthOf(Infinity) : this.#enough;
    this.#floor = query.mustCarry ? this.#enough / WIDTH_DOUBT : 0;
    this.#leastSteps = 0;
    this.#farCost = this.#endLength = MAX_COST;
    this.#nextPoll = this.work + WORK_BETWEEN_POLLS;
    this.#raiseFloors(query);
    for (const side of [SOURCE_SIDE, SINK_SIDE] as const) {
      frontiers[side].clear();
      this.#unsettled.push(
        this.#reach(query, side, this.#ends[side], this.#ceiling, 0, 0, NO_LABEL, 0),
      );
      this.#settle(problem, flow, query, side);
    }
    for (;;) {
      this.#leastSteps = Math.floor((frontiers[0].cost + frontiers[1].cost) / STEP_COST) + 1;
      this.#raiseFloors(query);
      this.#ceiling = Math.min(this.#ceiling, frontiers[0].widest, frontiers[1].widest);
      if (this.#ceiling <= this.#floor) return;
      if (!this.#expandCheapest(problem, flow, query, this.#cheaperSide(problem))) return;
    }
  }

  /** False if the search is over. */
  #expandCheapest(problem: Problem, flow: Residual, query: RouteQuery, side: Side): boolean {
    const labels = this.#labels;
    const otherCost = this.#frontiers[opposite(side)].cost;
    this.#farCost = this.#leastSteps * STEP_COST - otherCost;
    this.#endLength = Math.min(MAX_COST, query.maxHops * STEP_COST - otherCost);
    for (const label of this.#frontiers[side].cheapest) {
      if (labels.width[label] <= this.#floor || labels.length[label] >= this.#endLength) continue;
      this.#expand(problem, flow, query, side, label);
      if (this.#ceiling <= this.#floor) return false;
      if (this.work > this.#wideningEnd && this.#leastSteps >= this.#bestSteps) return false;
      if (this.work < this.#nextPoll) continue;
      this.#nextPoll = this.work + WORK_BETWEEN_POLLS;
      if (query.shouldStop()) return false;
    }
    this.#frontiers[side].advance();
    return true;
  }

  #raiseFloors(query: RouteQuery): void {
    this.#floor = Math.max(this.#floor, this.#floorFor(query, this.#leastSteps));
    this.#farFloor = this.#floorFor(query, this.#leastSteps + 1);
  }

  #floorFor(query: RouteQuery, steps: number): number {
    const { maxNewSteps, maxHops, priceOf, leastScore = 0 } = query;
    if (steps > Math.min(maxNewSteps, maxHops, this.#bestSteps)) return Infinity;
    if (query.mustCarry) return steps === this.#bestSteps ? this.#bestScore * WIDTH_DOUBT : 0;
    // A gain within rounding is not worth another layer.
    return Math.max(leastScore, this.#bestScore * WIDTH_DOUBT) * priceOf(steps);
  }

  #cheaperSide(problem: Problem): Side {
    const [forward, backward] = this.#frontiers;
    const side = forward.cheapest.length <= backward.cheapest.length ? SOURCE_SIDE : SINK_SIDE;
    const arcs = this.#countArcs(problem, side, Infinity);
    return this.#countArcs(problem, opposite(side), arcs) < arcs ? opposite(side) : side;
  }

  #countArcs(problem: Problem, side: Side, enough: number): number {
    const { node, width } = this.#labels;
    let arcs = 0;
    for (const label of this.#frontiers[side].cheapest) {
      if (width[label] > this.#floor)
        arcs += 1 + problem.network.adjacency[side].degreeOf(node[label]);
      if (arcs >= enough) break;
    }
    return arcs;
  }

  /** Follows the arcs without flow, each of which is part of a new step. */
  #expand(problem: Problem, flow: Residual, query: RouteQuery, side: Side, label: number): void {
    const labels = this.#labels;
    const node = labels.node[label];
    const labelWidth = Math.min(labels.width[label], this.#ceiling);
    const { mustCarry } = query;
    const countsHops = query.maxHops < Infinity;
    const isTouched = flow.isTouched(node);
    const { kinds, costs } = problem;
    const arcCosts = costs.arcs[side];
    const kind = kinds[node];
    const costSoFar = labels.cost[label] + (isTouched ? shareInUse(problem, flow, node) : 0);
    const { neighbor, arc, width, begin, end } = problem.network.adjacency[side].listOf(node);
    const boost = query.branchesAt === side && labels.cost[label] < BRANCH_COST ? BRANCHES : 1;
    let at = begin;
    for (; at < end && boost * width[at] > this.#floor; at++) {
      const next = neighbor[at];
      const isNextTouched = flow.isTouched(next);
      let room = width[at];
      const slot = isTouched && isNextTouched ? flow.slotOf(arc[at]) : 0;
      if (slot !== 0) room = flow.carriesFlow(slot) ? 0 : flow.widthOf(2 * slot);
      room *= boost;
      if (room <= this.#floor) continue;
      if (mustCarry && room < this.#enough * WIDTH_DOUBT) {
        const [tail, head] = side === SOURCE_SIDE ? [node, next] : [next, node];
        if (problem.network.capacityOf(arc[at], tail, head) < query.enough) continue;
      }
      const arcCost = arcCosts[indexOf(kind, kinds[next])];
      const cost = costSoFar + arcCost + (isNextTouched ? shareInUse(problem, flow, next) : 0);
      const length = countsHops ? labels.length[label] + arcCost : 0;
      const reached = this.#reach(
        query,
        side,
        next,
        Math.min(room, labelWidth),
        cost,
        length,
        label,
        arc[at],
      );
      if (isNextTouched && reached !== NO_LABEL) this.#unsettled.push(reached);
    }
    this.work += 1 + at - begin;
    if (this.#unsettled.length > 0) this.#settle(problem, flow, query, side);
  }

  /** Follows the arcs with flow, which are free, from every new label at a touched node. */
  #settle(problem: Problem, flow: Residual, query: RouteQuery, side: Side): void {
    const labels = this.#labels;
    const countsHops = query.maxHops < Infinity;
    const { kinds, costs } = problem;
    for (const label of this.#unsettled) {
      if (labels.width[label] <= this.#floor) continue;
      const node = labels.node[label];
      for (let isUndoing = 0; isUndoing <= (countsHops ? 0 : 1); isUndoing++) {
        const way = isUndoing ? side : opposite(side);
        for (let slot = flow.firstSlotAt(node, way); slot; slot = flow.nextSlot(slot, way)) {
          this.work++;
          if (!flow.carriesFlow(slot)) continue;
          const room = Math.min(flow.widthOf(2 * slot + isUndoing), labels.width[label]);
          if (room <= this.#floor) continue;
          const next = flow.endOf(slot, way);
          const arcCost = costs.arcs[side][indexOf(kinds[node], kinds[next])];
          const length = countsHops ? labels.length[label] + arcCost : 0;
          const link = isUndoing ? ~slot : flow.arcOf(slot);
          const reached = this.#reach(
            query,
            side,
            next,
            room,
            labels.cost[label],
            length,
            label,
            link,
          );
          if (reached !== NO_LABEL) this.#unsettled.push(reached);
        }
      }
    }
    this.#unsettled.length = 0;
  }

  /** Returns the new label if the search is to go on from it. */
  #reach(
    query: RouteQuery,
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
    const isDeadEnd =
      length >= this.#endLength || (cost >= this.#farCost && width <= this.#farFloor);
    if (isDeadEnd && other === NO_LABEL) return NO_LABEL;
    if (labels.isBeaten(node, side, width, cost, length, query.mustCarry)) return NO_LABEL;
    const label = labels.add(node, side, width, cost, length, parent, link);
    this.work += WORK_PER_LABEL;
    for (; other !== NO_LABEL; other = labels.older[other]) this.#meet(query, side, label, other);
    // The payee never sends and the payer never receives.
    if (node === this.#ends[opposite(side)]) return NO_LABEL;
    this.#frontiers[side].add(label, cost, width);
    return label;
  }

  #meet(query: RouteQuery, side: Side, label: number, other: number): void {
    const { width, cost, length } = this.#labels;
    const steps = Math.ceil((cost[label] + cost[other]) / STEP_COST);
    if (steps > query.maxNewSteps) return;
    if (length[label] + length[other] > query.maxHops * STEP_COST) return;
    const routeWidth = Math.min(width[label], width[other]);
    const score = query.mustCarry ? routeWidth : routeWidth / query.priceOf(steps);
    if (query.mustCarry && steps < this.#bestSteps) {
      this.#bestSteps = steps;
      this.#wideningEnd =
        this.work + WIDENING_WORK + WIDENING_SHARE * (this.work - this.#workBefore);
    } else if (score <= this.#bestScore || steps > this.#bestSteps) {
      return;
    }
    this.#bestScore = score;
    this.#best[side] = label;
    this.#best[opposite(side)] = other;
    this.#raiseFloors(query);
  }

  /** The two parts may cross. Joining them where they first do is no thinner and costs no more. */
  #bestRoute(flow: Residual): number[] {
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
        halves.push(flow.halfOf(link[label], node[parent[label]], node[label], side));
      }
    }
    return halves;
  }
}

/** The node's share of a step if some flow passes through it, and otherwise nothing. */
function shareInUse({ kinds, costs }: Problem, flow: Residual, node: number): number {
  const share = costs.shares[kinds[node]];
  return share > 0 && flow.firstUsedSlotAt(node, SOURCE_SIDE) !== 0 ? share : 0;
}
