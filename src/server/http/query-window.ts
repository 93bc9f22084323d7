// Lets the queries of one connection through to the workers a few at a time, and only as fast as
// its client reads. So a batch or a pipeline never has many answers in memory at once.
import { PathfinderError } from '../../core/errors.js';
import { now } from '../../engine/clock.js';
import type { Json } from '../../engine/threads/json-parcel.js';
import type { Job } from '../../engine/query-pool.js';

export interface WindowedQuery {
  /** Whether its answer is the very next thing that the client waits for. */
  isNext(): boolean;
  /** `pausedMs` is for how long it waited for the client to read. */
  start(pausedMs: number): Job;
}

interface Waiting {
  isNext(): boolean;
  start(): void;
}

export class QueryWindow {
  readonly #size: number;
  readonly #isBackedUp: () => boolean;
  readonly #waiting = new Set<Waiting>();
  #open = 0;
  #isAdvanceDue = false;
  #pausedAt: number | undefined;
  #earlierPausesMs = 0;

  constructor(size: number, isBackedUp: () => boolean) {
    this.#size = size;
    this.#isBackedUp = isBackedUp;
  }

  submit(query: WindowedQuery): Job {
    const hasRoom = this.#waiting.size === 0 && this.#open < this.#size && !this.#isBackedUp();
    return hasRoom ? this.#start(query, 0) : this.#enqueue(query);
  }

  /** To be called after any change that may let a query start. */
  advanceSoon(): void {
    if (this.#isAdvanceDue || (this.#waiting.size === 0 && this.#pausedAt === undefined)) return;
    this.#isAdvanceDue = true;
    // By then, the answer of a query that has just ended counts as unread.
    setImmediate(() => this.#advance());
  }

  #start(query: WindowedQuery, pausedMs: number): Job {
    const job = query.start(pausedMs);
    const onEnd = (): void => {
      this.#open--;
      this.advanceSoon();
    };
    this.#open++;
    job.result.then(onEnd, onEnd);
    return job;
  }

  #enqueue(query: WindowedQuery): Job {
    const pausedBefore = this.#pausedMs();
    let cancel: () => void;
    const result = new Promise<Json>((resolve, reject: (error: Error) => void) => {
      const waiting: Waiting = {
        isNext: () => query.isNext(),
        start: () => {
          try {
            const job = this.#start(query, this.#pausedMs() - pausedBefore);
            cancel = () => job.cancel();
            resolve(job.result);
          } catch (error) {
            reject(error as Error);
          }
        },
      };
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
    const isBackedUp = this.#isBackedUp();
    this.#earlierPausesMs = this.#pausedMs();
    this.#pausedAt = isBackedUp ? now() : undefined;
    for (const waiting of this.#waiting) {
      if (this.#open >= this.#size) return;
      // What is unread may lie behind the next answer, and cannot be sent before it.
      if (isBackedUp && !waiting.isNext()) continue;
      this.#waiting.delete(waiting);
      waiting.start();
    }
  }

  #pausedMs(): number {
    return this.#earlierPausesMs + (this.#pausedAt === undefined ? 0 : now() - this.#pausedAt);
  }
}
