// Collects a subgraph: it tries routes on the whole network, and keeps the arcs of all that it tried.
import type { Random } from '../../core/random.js';
import { SINK_SIDE, SOURCE_SIDE, type Side, widthOf } from '../../flow/network.js';
import type { Draft } from '../draft.js';
import { type Hub, branchArcsOf, findHubs } from './junctions.js';
import { FOR_WIDTH, PER_STEP, SOFTLY_PER_STEP, scoreLike } from '../route/pricing.js';
import type { RouteQuery } from '../route/route-query.js';
import type { Subgraph } from './subgraph.js';

/** In the route search's operations. */
const WORK_PER_SEARCH = 30_000;
const MOST_TRIPS = 4;
/** Work is left after these only on a small network, where nothing needs to be spared. */
const SPARING_TRIPS = 2;
const MOST_BANS = 5;
/** A trip may go this far past the limit, to find the branches that would make a trunk pay. */
const EXTRA_STEPS = 4;
const EXTRA_CHANCE = 0.7;
const PER_STEP_CHANCE = 0.3;
const TRUNK_CHANCE = 0.7;
/** Routes that gain less than this share of the usual for each step are not looked for. */
const LEAST_SHARE = 0.6;
const LEAST_BRANCH = 0.4;
const MOST_TRUNK_STEPS = 4;
const SIDES = [SOURCE_SIDE, SINK_SIDE] as const;

export class Scout {
  readonly #draft: Draft;
  readonly #subgraph: Subgraph;
  readonly #random: Random;
  readonly #shouldStop: () => boolean;
  /** The work that is left. A search is seldom cut short, so this may fall below zero. */
  #credit = 0;
  /** By side, those that have not been tried. */
  #hubs: Hub[][] | undefined;
  #hubsTried = 0;

  constructor(draft: Draft, subgraph: Subgraph, random: Random, shouldStop: () => boolean) {
    this.#draft = draft;
    this.#subgraph = subgraph;
    this.#random = random;
    this.#shouldStop = shouldStop;
  }

  get spareWork(): number {
    return Math.max(0, this.#credit);
  }

  /** Adds to the work that is left, and says whether there is any. */
  grant(work: number): boolean {
    this.#credit = Math.min(this.#credit, 0) + work;
    return this.#credit > 0;
  }

  /** Routes that are ever shorter, each the best of its length, for limits that allow no more. */
  findShortRoutes(maxSteps: number): void {
    const draft = this.#draft;
    for (let steps = maxSteps; steps > 0; steps = draft.countSteps() - 1) {
      draft.clear();
      if (!this.#addRoute(steps, { priceOf: FOR_WIDTH })) return;
      this.#subgraph.add(draft.touchedArcs());
    }
  }

  /** Looks for a trunk between the draft and the next hub, at each end in turn. */
  tryHub(gainPerStep: bigint): void {
    const draft = this.#draft;
    const { problem, work } = draft;
    const [source, sink] = problem.ends;
    const gain = widthOf(Number(gainPerStep));
    this.#hubs ??= SIDES.map((side) => findHubs(problem, side, LEAST_BRANCH * gain));
    const side = this.#hubsTried++ % 2;
    const hub = this.#hubs[side].shift() ?? this.#hubs[1 - side].shift();
    if (!hub) return;
    const trunk = draft.arcsOfRoute({
      ends: hub.side === SOURCE_SIDE ? [hub.node, sink] : [source, hub.node],
      maxNewSteps: MOST_TRUNK_STEPS,
      maxHops: this.#subgraph.maxHops,
      enough: BigInt(Math.ceil(hub.width / widthOf(1))),
      mustCarry: false,
      priceOf: FOR_WIDTH,
      leastScore: gain,
      shouldStop: () => draft.work > work + WORK_PER_SEARCH || this.#shouldStop(),
    });
    this.#credit -= draft.work - work;
    if (trunk.length === 0) return;
    this.#subgraph.add(branchArcsOf(hub));
    this.#subgraph.addTrunk(trunk);
  }

  /** Bans steps in the middle of the draft, and grows it back. That leaves the draft spoilt. */
  roam(maxSteps: number, gainPerStep: bigint): void {
    const draft = this.#draft;
    const random = this.#random;
    const start = draft.save();
    for (let trip = 0; trip < MOST_TRIPS && this.#credit > 0; trip++) {
      const isSparing = trip < SPARING_TRIPS;
      draft.restore(start);
      for (
        let bans = isSparing ? 1 + random.between(0, MOST_BANS) : trip - SPARING_TRIPS;
        bans > 0;
        bans--
      ) {
        const slots = isSparing ? this.#innerSteps() : draft.stepSlots();
        if (slots.length > 0) draft.ban(slots[random.between(0, slots.length)]);
      }
      const priceOf = random.chance(PER_STEP_CHANCE) ? PER_STEP : SOFTLY_PER_STEP;
      const leastGain = isSparing ? LEAST_SHARE * widthOf(Number(gainPerStep)) : 0;
      const leastScore = scoreLike(leastGain, priceOf);
      const side = SIDES[random.between(0, 2)];
      let branchesAt: Side | undefined = random.chance(TRUNK_CHANCE) ? side : undefined;
      const mostSteps =
        isSparing && random.chance(EXTRA_CHANCE) ? maxSteps + EXTRA_STEPS : maxSteps;
      while (this.#credit > -WORK_PER_SEARCH) {
        if (!this.#addRoute(mostSteps, { priceOf, leastScore, branchesAt })) break;
        branchesAt = undefined;
      }
    }
    this.#subgraph.add(draft.touchedArcs());
  }

  /** A step at either end seldom has a good replacement, and the search for one is long. */
  #innerSteps(): number[] {
    const { flow, problem } = this.#draft;
    const [source, sink] = problem.ends;
    const isInner = (slot: number): boolean =>
      flow.tailOf(slot) !== source && flow.headOf(slot) !== sink;
    return this.#draft.stepSlots().filter(isInner);
  }

  #addRoute(
    maxSteps: number,
    taste: Pick<RouteQuery, 'priceOf' | 'leastScore' | 'branchesAt'>,
  ): boolean {
    const draft = this.#draft;
    const { targetAmount, maxHops } = this.#subgraph;
    const { work } = draft;
    const maxNewSteps = maxSteps - draft.countSteps();
    const enough = targetAmount - draft.value;
    if (maxNewSteps <= 0 || enough === 0n || this.#shouldStop()) return false;
    const shouldStop = (): boolean => draft.work > work + WORK_PER_SEARCH || this.#shouldStop();
    const { priceOf, leastScore, branchesAt } = taste;
    const query = {
      maxNewSteps,
      maxHops,
      enough,
      mustCarry: false,
      priceOf,
      shouldStop,
      leastScore,
      branchesAt,
    };
    const isFound = draft.addRoute(query, enough);
    this.#credit -= draft.work - work;
    return isFound;
  }
}
