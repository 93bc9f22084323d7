import { BLANK, type SavedCandidate, type Candidate } from './candidate.js';
import { TUNING } from './tuning.js';

/** For each number of steps, the best candidate that has been seen with at most that many. */
export class Incumbents {
  /** How often one has been replaced. */
  changes = 0;
  readonly #within: SavedCandidate[];

  constructor(mostSteps: number) {
    this.#within = Array.from({ length: mostSteps + 1 }, () => BLANK);
  }

  /** Of those with the most value, the one with the fewest steps. */
  within(steps: number): SavedCandidate {
    return this.#within[Math.min(steps, this.#within.length - 1)];
  }

  /** What each of the last few of `steps` steps has brought. */
  usualGain(steps: number): number {
    const fewer = Math.max(0, steps - TUNING.recentSteps);
    return (this.within(steps).value - this.within(fewer).value) / TUNING.recentSteps;
  }

  consider(candidate: Candidate): void {
    const within = this.#within;
    const { steps, value } = candidate;
    if (steps >= within.length || value <= within[steps].value) return;
    this.changes++;
    const saved = candidate.save();
    for (let at = steps; at < within.length && within[at].value <= value; at++) within[at] = saved;
  }
}
