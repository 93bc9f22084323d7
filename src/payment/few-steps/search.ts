// The most value within a number of steps, and the fewest steps for a value. Both are NP-hard, so this
// is a heuristic. It works in passes. Each *scouts* the whole network around the best payment so far,
// adds the routes that it meets to a subgraph, and *climbs* there, where a search is far cheaper.
//
// Effort is counted in operations and chance comes from a fixed seed, so the same question always
// gets the same answer.
import { Random } from '../../core/random.js';
import { widthOf } from '../../flow/network.js';
import { Climber } from './subgraph-moves.js';
import type { Draft } from '../draft.js';
import type { Progress } from '../progress.js';
import { Records } from './incumbents.js';
import { Scout } from './network-moves.js';
import type { SavedSketch } from './candidate.js';
import { type Arc, Subgraph } from './subgraph.js';

const SEED = 1;
const MOST_IDLE_PASSES = 2;
/** How far below its record a climb may fall, as the gain of so many steps. */
const TOLERANCE = 1;
const WIDE_TOLERANCE = 2.5;
/** As a share of the usual gain for a step. */
const LEAST_SHORTCUT = 0.7;

/** The operations of one pass. */
export interface Effort {
  readonly scouting: number;
  readonly climbing: number;
}

export class FewSteps {
  readonly records: Records;
  readonly subgraph: Subgraph;
  readonly #draft: Draft;
  readonly #shouldStop: () => boolean;
  readonly #random = new Random(SEED);
  readonly #scout: Scout;

  /** Records are kept for up to `mostSteps`. */
  constructor(
    draft: Draft,
    progress: Progress,
    target: bigint,
    maxHops: number,
    mostSteps: number,
  ) {
    this.records = new Records(mostSteps);
    this.subgraph = new Subgraph(draft.problem, target, maxHops);
    this.#draft = draft;
    this.#shouldStop = progress.shouldStop;
    this.#scout = new Scout(draft, this.subgraph, this.#random, progress.shouldStop);
  }

  /** Adds arcs that another search has used, and sketches payments of up to `maxSteps` afresh. */
  start(arcs: readonly Arc[], maxSteps: number): void {
    this.subgraph.add(arcs);
    this.#newClimber().startAfresh(maxSteps);
  }

  /** For limits so low that one route may be the best payment. */
  startWithSingleRoutes(mostSteps: number): void {
    this.#scout.findShortRoutes(mostSteps);
    const climber = this.#newClimber();
    for (let steps = 1; steps <= mostSteps; steps++) climber.startWithWidestRoute(steps);
  }

  /** The most steps, up to `limit`, at which a better record is possible. */
  highestOpen(limit: number): number {
    const { value, steps } = this.records.within(limit);
    return value === this.subgraph.target ? steps - 1 : limit;
  }

  /** As `improve`, for so many passes. A small network is exhausted sooner. */
  improveOften(fewest: number, most: number, effort: Effort, passes: number): void {
    const { subgraph, records } = this;
    for (let pass = 0, idle = 0; pass < passes && idle < MOST_IDLE_PASSES; pass++) {
      const [arcs, changes] = [subgraph.arcs.length, records.changes];
      this.improve(fewest, most, effort);
      const isIdle = subgraph.arcs.length === arcs && records.changes === changes;
      idle = isIdle && this.#scout.spareWork > 0 ? idle + 1 : 0;
    }
  }

  /** One pass, for better records with more than `fewest` and up to `most` steps. */
  improve(fewest: number, most: number, { scouting, climbing }: Effort): void {
    const { subgraph, records } = this;
    const open = this.highestOpen(most);
    if (open <= fewest || this.#shouldStop()) return;
    const between = this.#random.between(fewest + 1, open + 1);
    const gainPerStep = subgraph.amountOf(Math.floor(records.gainPerStep(open)));
    if (this.#scout.grant(scouting)) {
      const steps = this.#random.chance(0.5) ? between : open;
      this.realize(records.within(steps));
      this.#scout.tryHub(gainPerStep);
      this.#scout.roam(steps, gainPerStep);
    }
    subgraph.addShortcuts(LEAST_SHORTCUT * widthOf(Number(gainPerStep)));
    const climber = this.#newClimber();
    const climb = (steps: number, work: number, tolerance: number): void =>
      climber.climb(steps, work, tolerance, this.#shouldStop);
    climb(between, climbing / 2, TOLERANCE);
    // Where scouting is cheap, there is time to cross deeper valleys.
    climb(this.#random.between(fewest + 1, open + 1), this.#scout.spareWork, WIDE_TOLERANCE);
    climb(this.highestOpen(most), climbing / 2, TOLERANCE);
    for (let steps = fewest + 1; steps <= most; steps++) climber.topUp(steps, this.#shouldStop);
  }

  /** Makes the draft as much as the sketch's arcs really carry, but no more than it promised. */
  realize({ arcs, arcsOf, value }: SavedSketch): void {
    const { subgraph } = this;
    this.#draft.fillOnly(
      arcs.flatMap((chain) => arcsOf[chain]).map((arc) => subgraph.arcs[arc]),
      subgraph.amountOf(value),
    );
  }

  #newClimber(): Climber {
    return new Climber(this.subgraph, this.records, this.#random);
  }
}
