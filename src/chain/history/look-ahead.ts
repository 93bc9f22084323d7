import { performance } from 'node:perf_hooks';

const FEWEST = 2;
/** Shares of the time in which this thread is busy. */
const [STARVED, SATED] = [0.8, 0.95];

/**
 * How many ranges to read at once. A distant node needs many. With a near one they would only wait
 * here, long enough for their logs to reach the old generation, which doubles the cost of each.
 */
export class LookAhead {
  ranges: number;
  readonly #most: number;
  #since = performance.eventLoopUtilization();

  constructor(most: number) {
    this.#most = most;
    this.ranges = Math.min(most, FEWEST);
  }

  /** After each range. */
  adjust(): void {
    const { utilization } = performance.eventLoopUtilization(this.#since);
    this.#since = performance.eventLoopUtilization();
    const change = utilization < STARVED ? 1 : utilization > SATED ? -1 : 0;
    this.ranges = Math.min(this.#most, Math.max(FEWEST, this.ranges + change));
  }
}
