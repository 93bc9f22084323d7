/** Runs up to a number of asynchronous tasks at once, and the others in their order of arrival. */
export class Limiter {
  #concurrency: number;
  #running = 0;
  readonly #waiting = new Set<() => void>();
  #settled: Promise<unknown> = Promise.resolve();

  /** By default, one task at a time. */
  constructor(concurrency = 1) {
    this.#concurrency = concurrency;
  }

  get concurrency(): number {
    return this.#concurrency;
  }

  /** A fraction counts as the whole number below it. Running tasks are left to end. */
  set concurrency(concurrency: number) {
    this.#concurrency = concurrency;
    this.#admit();
  }

  get running(): number {
    return this.#running;
  }

  get waiting(): number {
    return this.#waiting.size;
  }

  /** Tasks running or waiting. */
  get size(): number {
    return this.#running + this.#waiting.size;
  }

  /** A task that is aborted while it waits never runs, and fails with the signal's reason. */
  run<Result>(task: () => Result | Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const result = this.#turn(signal).then(async () => {
      try {
        return await task();
      } finally {
        this.#running--;
        this.#admit();
      }
    });
    this.#settled = Promise.allSettled([this.#settled, result]).then(() => undefined);
    return result;
  }

  /** Resolves when every task given so far has ended. */
  async settled(): Promise<void> {
    await this.#settled;
  }

  #turn(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waiting.add(resolve);
      this.#admit();
      if (!this.#waiting.has(resolve)) return;
      signal?.addEventListener('abort', () => {
        if (this.#waiting.delete(resolve)) reject(signal.reason as Error);
      });
    });
  }

  #admit(): void {
    for (const start of this.#waiting) {
      if (this.#running + 1 > this.#concurrency) return;
      this.#waiting.delete(start);
      this.#running++;
      start();
    }
  }
}
