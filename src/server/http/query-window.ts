// Starts the queries of one connection a few at a time, and only as fast as its client reads. So a
// batch or a pipeline never has many answers in memory at once. A `Limiter` would not do: while the
// client is behind, the one query that it waits for must pass the others.
import { PathfinderError } from '../../core/errors.js';
import { now } from '../../engine/clock.js';

export interface Cancellable<Result = unknown> {
  readonly result: Promise<Result>;
  cancel(): void;
}

export interface WindowedQuery<Result> {
  /** Whether its answer is the very next thing that the client waits for. */
  readonly isNext: () => boolean;
  /** `pausedMs` is for how long it waited for the client to read. */
  readonly start: (pausedMs: number) => Cancellable<Result>;
}

interface Waiting {
  readonly isNext: () => boolean;
  readonly start: () => void;
}

export class QueryWindow {
  readonly #size: number;
  readonly #isClientBehind: () => boolean;
  readonly #waiting = new Set<Waiting>();
  /** Runs while the client is behind. */
  readonly #pauses = new Stopwatch();
  #running = 0;
  #isAdvanceDue = false;

  constructor(size: number, isClientBehind: () => boolean) {
    this.#size = size;
    this.#isClientBehind = isClientBehind;
  }

  submit<Result>(query: WindowedQuery<Result>): Cancellable<Result> {
    const hasRoom = this.#waiting.size === 0 && this.#running < this.#size;
    return hasRoom && !this.#isClientBehind() ? this.#start(query, 0) : this.#enqueue(query);
  }

  /** To be called after any change that may let a query start. */
  advanceSoon(): void {
    if (this.#isAdvanceDue || (this.#waiting.size === 0 && !this.#pauses.isRunning)) return;
    this.#isAdvanceDue = true;
    // By then, the answer of a query that has just ended counts as unread.
    setImmediate(() => this.#advance());
  }

  #start<Result>(query: WindowedQuery<Result>, pausedMs: number): Cancellable<Result> {
    const started = query.start(pausedMs);
    const onEnd = (): void => {
      this.#running--;
      this.advanceSoon();
    };
    this.#running++;
    started.result.then(onEnd, onEnd);
    return started;
  }

  #enqueue<Result>(query: WindowedQuery<Result>): Cancellable<Result> {
    const pausedBefore = this.#pauses.elapsedMs;
    let cancel: () => void;
    const result = new Promise<Result>((resolve, reject: (error: Error) => void) => {
      const start = (): void => {
        try {
          const started = this.#start(query, this.#pauses.elapsedMs - pausedBefore);
          cancel = () => started.cancel();
          resolve(started.result);
        } catch (error) {
          reject(error as Error);
        }
      };
      const waiting = { isNext: query.isNext, start };
      cancel = () => {
        this.#waiting.delete(waiting);
        reject(new PathfinderError('CANCELLED', 'The request was cancelled'));
      };
      this.#waiting.add(waiting);
    });
    this.advanceSoon();
    return { result, cancel: () => cancel() };
  }

  #advance(): void {
    this.#isAdvanceDue = false;
    const isClientBehind = this.#isClientBehind();
    if (isClientBehind) this.#pauses.start();
    else this.#pauses.stop();
    for (const waiting of this.#waiting) {
      if (this.#running >= this.#size) return;
      // What is unread may lie behind the next answer, and cannot be sent before it.
      if (isClientBehind && !waiting.isNext()) continue;
      this.#waiting.delete(waiting);
      waiting.start();
    }
  }
}

class Stopwatch {
  #earlierMs = 0;
  #startedAt: number | undefined;

  get isRunning(): boolean {
    return this.#startedAt !== undefined;
  }

  get elapsedMs(): number {
    return this.#earlierMs + (this.#startedAt === undefined ? 0 : now() - this.#startedAt);
  }

  start(): void {
    this.#startedAt ??= now();
  }

  stop(): void {
    this.#earlierMs = this.elapsedMs;
    this.#startedAt = undefined;
  }
}
