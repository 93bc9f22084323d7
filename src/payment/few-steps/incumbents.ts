import { BLANK, type SavedSketch, type Sketch } from './candidate.js';

const RECENT_STEPS = 8;

/** For each number of steps, the best sketch that has been seen with at most that many. */
export class Records {
  /** How many records have been set. */
  changes = 0;
  readonly #within: SavedSketch[];

  constructor(mostSteps: number) {
    this.#within = Array.from({ length: mostSteps + 1 }, () => BLANK);
  }

  /** Of those with the most value, the one with the fewest steps. */
  within(steps: number): SavedSketch {
    return this.#within[Math.min(steps, this.#within.length - 1)];
  }

  /** What each of the last few of `steps` steps has brought. */
  gainPerStep(steps: number): number {
    const fewer = Math.max(0, steps - RECENT_STEPS);
    return (this.within(steps).value - this.within(fewer).value) / RECENT_STEPS;
  }

  note(sketch: Sketch): void {
    const within = this.#within;
    const { steps, value } = sketch;
    if (steps >= within.length || value <= within[steps].value) return;
    this.changes++;
    const saved = sketch.save();
    for (let at = steps; at < within.length && within[at].value <= value; at++) within[at] = saved;
  }
}
