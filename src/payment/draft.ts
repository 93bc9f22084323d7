import { minAmount } from '../core/amount.js';
import { Dinic, type DinicHooks } from '../flow/dinic.js';
import { SOURCE_SIDE, type Side } from '../flow/network.js';
import { Residual } from '../flow/residual.js';
import { touchedPath } from '../flow/touched-path.js';
import { withdraw } from '../flow/withdraw.js';
import type { Payment } from './payment.js';
import type { Arc, Problem } from './problem.js';
import type { Progress } from './progress.js';
import type { RouteQuery } from './route/route-query.js';
import { RouteFinder } from './route/route-search.js';
import { STEP_COST, indexOf } from './step-costs.js';

/** How often a slot is lowered by just its excess, before it is held to its safe flow. */
const GENTLE_REPAIRS = 3;

/** The memory that a thread's searches reuse. */
export class Scratch {
  readonly flow = new Residual();
  readonly dinic = new Dinic();
  readonly routeFinder = new RouteFinder();
}

export interface SavedDraft {
  readonly value: bigint;
  /** By slot, less one. */
  readonly flows: readonly bigint[];
  readonly restrictions: readonly { slot: number; repairs: number; room: bigint }[];
}

export const NO_FLOW: SavedDraft = { value: 0n, flows: [], restrictions: [] };

/** A payment in the making: a flow from payer to payee, and the ways to change it. */
export class Draft {
  readonly problem: Problem;
  readonly flow: Residual;
  readonly #scratch: Scratch;
  /** Slots held below their capacity, with the number of repairs each has had. */
  readonly #restricted = new Map<number, number>();
  #value = 0n;

  constructor(problem: Problem, scratch: Scratch) {
    this.problem = problem;
    this.flow = scratch.flow;
    this.#scratch = scratch;
    this.clear();
  }

  get value(): bigint {
    return this.#value;
  }

  /** A running count of the route searches' operations. Only differences mean anything. */
  get work(): number {
    return this.#scratch.routeFinder.work;
  }

  clear(): void {
    this.flow.reset(this.problem.network);
    this.#restricted.clear();
    this.#value = 0n;
  }

  /** Grows the flow to at most `target` by shortest paths. */
  augment(target: bigint, hooks: DinicHooks): void {
    const before = this.#value;
    const { added } = this.#scratch.dinic.augment(
      this.flow,
      ...this.problem.ends,
      target - before,
      {
        ...hooks,
        afterPhase: (soFar) => {
          this.#value = before + soFar;
          hooks.afterPhase?.(soFar);
        },
      },
    );
    this.#value = before + added;
  }

  /** Starts afresh, and makes the largest payable flow up to `target` that it can from these arcs. */
  fillOnly(arcs: readonly Arc[], target: bigint): void {
    const { flow } = this;
    this.clear();
    for (const { arc, tail, head } of arcs) flow.touch(arc, tail, head);
    do {
      while (this.#value < target) {
        const halves = touchedPath(flow, ...this.problem.ends);
        if (!halves) break;
        this.#value += flow.pushAlong(halves, target - this.#value);
      }
    } while (this.repair());
  }

  /** After `augment` found the flow maximal, one side of a minimum cut. */
  closedSide(): { side: Side; nodes: Int32Array } {
    return this.#scratch.dinic.closedSide();
  }

  /** Adds the query's best route with at most `most`, in whole `units`. False if there is none. */
  addRoute(query: RouteQuery, most: bigint, unit = 1n): boolean {
    const halves = this.#scratch.routeFinder.find(this.problem, this.flow, query);
    if (!halves) return false;
    const room = this.flow.roomAlong(halves, most);
    this.#value += this.flow.pushAlong(halves, room - (room % unit));
    return true;
  }

  /** The arcs of the query's best route, or none. The flow stays as it is. */
  arcsOfRoute(query: RouteQuery): Arc[] {
    const halves = this.#scratch.routeFinder.find(this.problem, this.flow, query) ?? [];
    return halves.map((half) => this.#arcAt(half >> 1));
  }

  /** Lowers and caps each slot whose flow cannot be paid. False if there was none. */
  repair(): boolean {
    const { flow } = this;
    const overshoots = this.problem.overshoots(flow);
    const caps = overshoots.map(({ slot, excess, safeFlow }) => {
      const repairs = (this.#restricted.get(slot) ?? 0) + 1;
      this.#restricted.set(slot, repairs);
      return repairs > GENTLE_REPAIRS ? safeFlow : flow.flowOf(slot) - excess;
    });
    overshoots.forEach(({ slot, feeders = [] }, at) => {
      for (const feeder of feeders) {
        this.#withdraw(feeder, minAmount(flow.flowOf(feeder), flow.flowOf(slot) - caps[at]));
      }
      this.holdAt(slot, caps[at]);
    });
    return overshoots.length > 0;
  }

  /** Lowers a slot's flow to at most `cap`, and keeps it there until `liftRestrictions`. */
  holdAt(slot: number, cap: bigint): void {
    if (!this.#restricted.has(slot)) this.#restricted.set(slot, 0);
    this.#withdraw(slot, this.flow.flowOf(slot) - cap);
    this.flow.restrict(slot, cap - this.flow.flowOf(slot));
  }

  ban(slot: number): void {
    this.holdAt(slot, 0n);
  }

  restrictedSlots(): number[] {
    return [...this.#restricted.keys()];
  }

  liftRestrictions(slots = this.restrictedSlots()): void {
    const { flow } = this;
    for (const slot of slots) {
      this.#restricted.delete(slot);
      const capacity = flow.network.capacityOf(
        flow.arcOf(slot),
        flow.tailOf(slot),
        flow.headOf(slot),
      );
      flow.restrict(slot, capacity - flow.flowOf(slot));
    }
  }

  save(): SavedDraft {
    const flows = Array.from({ length: this.flow.slotCount }, (_, at) => this.flow.flowOf(at + 1));
    const restrictions = Array.from(this.#restricted, ([slot, repairs]) => ({
      slot,
      repairs,
      room: this.flow.roomOf(2 * slot),
    }));
    return { value: this.#value, flows, restrictions };
  }

  /** Goes back to a state saved since the last `clear`, or to `NO_FLOW`. */
  restore({ value, flows, restrictions }: SavedDraft): void {
    this.liftRestrictions();
    for (let slot = 1; slot <= this.flow.slotCount; slot++) {
      const [now, then] = [this.flow.flowOf(slot), slot > flows.length ? 0n : flows[slot - 1]];
      if (now !== then) this.flow.push(2 * slot, then - now);
    }
    for (const { slot, repairs, room } of restrictions) {
      this.#restricted.set(slot, repairs);
      this.flow.restrict(slot, room);
    }
    this.#value = value;
  }

  /** By slot, less one. */
  touchedArcs(): Arc[] {
    return Array.from({ length: this.flow.slotCount }, (_, at) => this.#arcAt(at + 1));
  }

  /** About `count` of the arcs with flow, the fullest first. */
  fullestArcs(count: number): Arc[] {
    const { flow } = this;
    const widths = new Float32Array(flow.slotCount + 1);
    for (let slot = 1; slot <= flow.slotCount; slot++) widths[slot] = flow.widthOf(2 * slot + 1);
    const least = widths.length > count ? widths.toSorted()[widths.length - count] : 0;
    const slots: number[] = [];
    for (let slot = 1; slot <= flow.slotCount && slots.length < 2 * count; slot++) {
      if (widths[slot] > 0 && widths[slot] >= least) slots.push(slot);
    }
    slots.sort((left, right) => widths[right] - widths[left]);
    return slots.map((slot) => this.#arcAt(slot));
  }

  /** The slots in use that stand for steps. */
  stepSlots(): number[] {
    const { flow } = this;
    const { kinds, costs } = this.problem;
    const slots: number[] = [];
    for (let slot = 1; slot <= flow.slotCount; slot++) {
      if (!flow.carriesFlow(slot)) continue;
      if (costs.stepsOf(kinds[flow.tailOf(slot)], kinds[flow.headOf(slot)]) > 0) slots.push(slot);
    }
    return slots;
  }

  /** `toPayment` has at most this many steps. */
  countSteps(): number {
    const { flow } = this;
    const { kinds, costs } = this.problem;
    let cost = 0;
    for (let slot = 1; slot <= flow.slotCount; slot++) {
      if (!flow.carriesFlow(slot)) continue;
      const head = flow.headOf(slot);
      const [tailKind, headKind] = [kinds[flow.tailOf(slot)], kinds[head]];
      const share = costs.shares[headKind];
      // A node's share is let off twice, for the first way in and the first way out.
      const isFirstWayIn = share > 0 && flow.firstUsedSlotAt(head, SOURCE_SIDE) === slot;
      cost += costs.arcs[SOURCE_SIDE][indexOf(tailKind, headKind)] + costs.shares[tailKind];
      cost += isFirstWayIn ? -share : share;
    }
    return cost / STEP_COST;
  }

  /** The flow as ordered steps. If it is still in need of repair, only a payable part. */
  toPayment(progress: Progress): Payment {
    return this.problem.toPayment(
      this.flow,
      this.#value,
      progress.cancellationCheckFor(this.flow.slotCount),
    );
  }

  #arcAt(slot: number): Arc {
    const { flow } = this;
    return { arc: flow.arcOf(slot), tail: flow.tailOf(slot), head: flow.headOf(slot) };
  }

  #withdraw(slot: number, amount: bigint): void {
    if (amount > 0n) this.#value -= withdraw(this.flow, slot, amount, this.problem.ends);
  }
}
