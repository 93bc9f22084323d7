// A local search on a subgraph: again and again it drops some steps of a sketch and grows it back.
// Every sketch on the way is held against the records, so a climb for one number of steps also
// serves its neighbours.
import type { Random } from '../../core/random.js';
import { PER_STEP, PRICINGS, type Pricing, SOFTLY_PER_STEP, scoreLike } from '../route/pricing.js';
import type { Records } from './incumbents.js';
import { SketchRouter } from './candidate-router.js';
import { BLANK, Sketch } from './candidate.js';
import type { Subgraph } from './subgraph.js';

/** A shake gives up unless its routes gain this share of what is still missing for each step. */
const LEAST_PACE = 0.8;
/** Nor does it look for routes that gain less than this share of the usual. */
const LEAST_SHARE = 0.15;
/** A small subgraph has few shakes to offer. */
const ARCS_PER_SHAKE = 1;
const GRAFT_CHANCE = 0.15;
const MOST_BRANCH_STEPS = 2;
const OVERFILL_CHANCE = 0.3;
const MOST_EXTRA_STEPS = 9;
const MOST_BANS = 2;
/** The arc to drop is the thinnest of so many, drawn at random. */
const DRAWS = { toFit: 16, toBan: 2 };

export class Climber {
  readonly #sketch: Sketch;
  readonly #router: SketchRouter;
  readonly #records: Records;
  readonly #random: Random;
  // Only during a shake:
  #leastValue = 0;
  #leastGain = 0;

  constructor(subgraph: Subgraph, records: Records, random: Random) {
    this.#sketch = new Sketch(subgraph);
    this.#router = new SketchRouter(this.#sketch, subgraph.maxHops);
    this.#records = records;
    this.#random = random;
  }

  startAfresh(maxSteps: number): void {
    for (const pricing of [SOFTLY_PER_STEP, PER_STEP]) {
      this.#sketch.restore(BLANK);
      while (this.#addRoute(maxSteps, pricing));
    }
  }

  startWithWidestRoute(maxSteps: number): void {
    this.#sketch.restore(BLANK);
    if (this.#addRoute(maxSteps, () => 1)) this.#fill(maxSteps);
  }

  /** Spends the steps that the record for `maxSteps` leaves. */
  topUp(maxSteps: number, shouldStop: () => boolean): void {
    if (shouldStop()) return;
    this.#sketch.restore(this.#records.within(maxSteps));
    this.#fill(maxSteps);
  }

  /** Starts from the record for `maxSteps`, and may fall below it by the gain of `tolerance` steps. */
  climb(maxSteps: number, work: number, tolerance: number, shouldStop: () => boolean): void {
    const sketch = this.#sketch;
    const workLimit = this.#router.work + work;
    let current = this.#records.within(maxSteps);
    for (
      let shakes = sketch.tail.length / ARCS_PER_SHAKE;
      shakes > 0 && this.#router.work < workLimit;
      shakes--
    ) {
      const record = this.#records.within(maxSteps);
      if (record.value === sketch.target || shouldStop()) return;
      const gainPerStep = this.#records.gainPerStep(maxSteps);
      const leastValue = record.value - tolerance * gainPerStep;
      sketch.restore(current);
      [this.#leastValue, this.#leastGain] = [leastValue, LEAST_SHARE * gainPerStep];
      this.#shake(maxSteps);
      this.#leastValue = this.#leastGain = 0;
      if (sketch.value < leastValue) continue;
      if (sketch.value !== current.value) this.#fill(maxSteps);
      current = sketch.save();
    }
  }

  #shake(maxSteps: number): void {
    const pricing = PRICINGS[this.#random.between(0, PRICINGS.length)];
    if (this.#sketch.trunks.length > 0 && this.#random.chance(GRAFT_CHANCE)) this.#graft(maxSteps);
    else if (this.#random.chance(OVERFILL_CHANCE)) this.#overfill(maxSteps, pricing);
    else this.#detour(maxSteps, pricing);
    this.#fill(maxSteps);
  }

  /** Takes a route too many, perhaps with its branches, and drops thin steps until the rest fit. */
  #overfill(maxSteps: number, pricing: Pricing): void {
    const sketch = this.#sketch;
    this.#addRoute(maxSteps + 1 + this.#random.between(0, MOST_EXTRA_STEPS), pricing);
    const branchSteps = this.#random.between(0, 2);
    const mostSteps = maxSteps + MOST_EXTRA_STEPS;
    while (this.#addRoute(Math.min(sketch.steps + branchSteps, mostSteps), PER_STEP));
    while (sketch.steps > maxSteps) this.#dropThinArc(DRAWS.toFit);
  }

  /** Takes a hub's trunk with its branches, and drops thin steps until the rest fit. */
  #graft(maxSteps: number): void {
    const sketch = this.#sketch;
    const random = this.#random;
    for (let drops = random.between(0, 3); drops > 0 && sketch.used.length > 0; drops--)
      this.#dropThinArc(1);
    const mostSteps = maxSteps + random.between(0, MOST_EXTRA_STEPS);
    this.#router.offerFree(sketch.trunks[random.between(0, sketch.trunks.length)], () => {
      while (this.#addRoute(Math.min(sketch.steps + MOST_BRANCH_STEPS, mostSteps), PER_STEP));
    });
    while (sketch.steps > maxSteps) this.#dropThinArc(DRAWS.toFit);
  }

  /** Drops some arcs, and adds a route that avoids them. */
  #detour(maxSteps: number, pricing: Pricing): void {
    const { capacity, used } = this.#sketch;
    const banned: [arc: number, capacity: number][] = [];
    for (let bans = 1 + this.#random.between(0, MOST_BANS); bans > 0 && used.length > 0; bans--) {
      const arc = this.#dropThinArc(DRAWS.toBan);
      banned.push([arc, capacity[arc]]);
      capacity[arc] = 0;
    }
    this.#addRoute(maxSteps, pricing);
    for (const [arc, itsCapacity] of banned) capacity[arc] = itsCapacity;
  }

  #dropThinArc(draws: number): number {
    const { used, flow } = this.#sketch;
    let thinnest = used[this.#random.between(0, used.length)];
    for (let draw = 1; draw < draws; draw++) {
      const arc = used[this.#random.between(0, used.length)];
      if (flow[arc] < flow[thinnest]) thinnest = arc;
    }
    this.#sketch.empty(thinnest);
    this.#records.note(this.#sketch);
    return thinnest;
  }

  #fill(maxSteps: number): void {
    while (this.#addRoute(maxSteps, PER_STEP));
  }

  #addRoute(maxSteps: number, pricing: Pricing): boolean {
    const sketch = this.#sketch;
    const stepsLeft = Math.max(0, maxSteps - sketch.steps);
    const checkCancelled =
      (LEAST_PACE * (this.#leastValue - sketch.value)) / Math.max(1, stepsLeft);
    const leastScore = scoreLike(Math.max(this.#leastGain, checkCancelled), pricing);
    if (!this.#router.addRoute(stepsLeft, pricing, leastScore)) return false;
    this.#records.note(sketch);
    return true;
  }
}
