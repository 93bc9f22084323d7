/** The rate is that of the last half minute, since the density of logs varies along the chain. */
const WINDOW_MS = 30_000;

export interface SyncProgress {
  readonly fromBlock: number;
  /** Read so far. */
  readonly block: number;
  readonly toBlock: number;
  readonly percent: number;
  readonly logs: number;
  readonly logsPerSecond: number;
  readonly blocksPerSecond: number;
  /** Null until there is a rate. */
  readonly secondsLeft: number | null;
}

export class ProgressMeter {
  readonly #fromBlock: number;
  readonly #samples: { at: number; block: number; logs: number }[];

  constructor(fromBlock: number) {
    this.#fromBlock = fromBlock;
    this.#samples = [{ at: performance.now(), block: fromBlock, logs: 0 }];
  }

  note(block: number, moreLogs: number): void {
    const samples = this.#samples;
    const at = performance.now();
    samples.push({ at, block, logs: samples[samples.length - 1].logs + moreLogs });
    while (samples[1].at < at - WINDOW_MS) samples.shift();
  }

  toward(toBlock: number): SyncProgress {
    const [first, { block, logs }] = [this.#samples[0], this.#samples[this.#samples.length - 1]];
    const seconds = Math.max(performance.now() - first.at, 1) / 1000;
    const blocksPerSecond = Math.max(0, block - first.block) / seconds;
    const [done, left] = [Math.max(0, block - this.#fromBlock), Math.max(0, toBlock - block)];
    return {
      fromBlock: this.#fromBlock,
      block,
      toBlock,
      logs,
      percent: Math.floor((1000 * done) / (done + left || 1)) / 10,
      logsPerSecond: Math.round((logs - first.logs) / seconds),
      blocksPerSecond: Math.round(blocksPerSecond),
      secondsLeft: blocksPerSecond > 0 ? Math.ceil(left / blocksPerSecond) : null,
    };
  }
}

/** Such as "block 40,000,000 of 50,000,000 (26%), 91,000 logs/s, 12 min left". */
export function progressText(progress: SyncProgress): string {
  const { block, toBlock, percent, logsPerSecond, secondsLeft } = progress;
  const figure = (value: number): string => value.toLocaleString('en-US');
  const place = `block ${figure(block)} of ${figure(toBlock)} (${Math.floor(percent)}%)`;
  if (secondsLeft === null) return place;
  return `${place}, ${figure(logsPerSecond)} logs/s, ${durationText(secondsLeft)} left`;
}

function durationText(seconds: number): string {
  if (seconds < 100) return `${seconds} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
