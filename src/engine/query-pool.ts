import { PathfinderError } from '../core/errors.js';
import { now } from './clock.js';
import { type Json, unwrapJson } from './threads/json-parcel.js';
import {
  BEGUN,
  CANCELLED,
  FLAG_COUNT,
  type OnProgress,
  type ToThread,
} from './threads/messages.js';
import type { Query } from './answer.js';
import type { QueryCalls } from './threads/query-worker.js';
import { ServiceError } from '../core/service-error.js';
import { Thread, type ThreadHost } from './threads/thread.js';

const WATCH_INTERVAL_MS = 1000;
/** How far past its deadline a worker may be before it counts as stuck and is replaced. */
const STUCK_AFTER_MS = 10_000;

export interface PoolSize {
  readonly threads: number;
  /** How many queries may wait for a worker. */
  readonly queue: number;
}

export interface PoolStatus extends PoolSize {
  readonly running: number;
  readonly waiting: number;
}

export interface QueryOptions {
  /** On the shared clock. Waiting counts. */
  readonly deadline: number;
  /** Gets each early answer as JSON. A query that has it ends with its best answer when cancelled. */
  readonly onProgress?: OnProgress;
}

export interface Job {
  /** The final answer. */
  readonly result: Promise<Json>;
  cancel(): void;
}

interface Task extends QueryOptions {
  readonly query: Query;
  resolve(json: Json): void;
  reject(error: unknown): void;
  expiry?: NodeJS.Timeout;
}

interface Seat {
  readonly thread: Thread<QueryCalls>;
  readonly flags: Int32Array;
  task?: Task;
}

/** Workers that take one query at a time, and the bounded queue in front of them. */
export class QueryPool {
  readonly #size: PoolSize;
  readonly #seats: Seat[];
  readonly #waiting = new Set<Task>();
  readonly #watch: NodeJS.Timeout;

  constructor(size: PoolSize, host: ThreadHost) {
    this.#size = size;
    this.#seats = Array.from({ length: size.threads }, () => {
      const flags = new Int32Array(
        new SharedArrayBuffer(FLAG_COUNT * Int32Array.BYTES_PER_ELEMENT),
      );
      return { thread: new Thread('./query-worker.js', host, flags), flags };
    });
    this.#watch = setInterval(() => this.#watchWorkers(host), WATCH_INTERVAL_MS);
  }

  status(): PoolStatus {
    const { threads, queue } = this.#size;
    const running = this.#seats.filter((seat) => seat.task).length;
    return { threads, queue, running, waiting: this.#waiting.size };
  }

  get isBusy(): boolean {
    return this.#seats.every(({ task }) => task);
  }

  tellAll(message: ToThread): void {
    for (const { thread } of this.#seats) thread.tell(message);
  }

  submit(query: Query, { deadline, onProgress }: QueryOptions): Job {
    // Always the first free seat: under light load one worker stays warm and the rest stay small.
    const seat = this.#seats.find(({ task }) => !task);
    if (!seat && this.#waiting.size >= this.#size.queue) {
      throw new ServiceError('OVERLOADED', 'All workers are busy and the queue is full');
    }
    let task: Task;
    const result = new Promise<Json>((resolve, reject) => {
      task = { query, deadline, onProgress, resolve, reject };
      if (seat) void this.#run(seat, task);
      else this.#enqueue(task);
    });
    return { result, cancel: () => this.#cancel(task) };
  }

  async close(): Promise<void> {
    clearInterval(this.#watch);
    for (const task of this.#waiting) this.#cancel(task);
    await Promise.all(this.#seats.map(({ thread }) => thread.stop()));
  }

  #enqueue(task: Task): void {
    this.#waiting.add(task);
    task.expiry = setTimeout(() => {
      this.#dequeue(task);
      task.reject(waitedTooLong());
    }, task.deadline - now());
  }

  #dequeue(task: Task): void {
    this.#waiting.delete(task);
    clearTimeout(task.expiry);
  }

  async #run(seat: Seat, task: Task): Promise<void> {
    const { query, deadline, onProgress } = task;
    seat.task = task;
    Atomics.store(seat.flags, CANCELLED, 0);
    Atomics.store(seat.flags, BEGUN, 0);
    try {
      const input = { query, deadline, wantsProgress: onProgress !== undefined };
      task.resolve(unwrapJson(await seat.thread.call('answer', input, onProgress)));
    } catch (error) {
      task.reject(error);
    }
    seat.task = undefined;
    const [next] = this.#waiting;
    if (!next) return;
    this.#dequeue(next);
    void this.#run(seat, next);
  }

  #cancel(task: Task): void {
    const seat = this.#seats.find((candidate) => candidate.task === task);
    if (seat) Atomics.store(seat.flags, CANCELLED, 1);
    else this.#dequeue(task);
    if (seat && task.onProgress) return;
    task.reject(new PathfinderError('CANCELLED', 'The request was cancelled'));
  }

  #watchWorkers(host: ThreadHost): void {
    for (const { thread, flags, task } of this.#seats) {
      const overdueMs = task ? now() - task.deadline : 0;
      if (Atomics.load(flags, BEGUN) === 0) {
        // It is still applying a large update, which a replacement would have to do again.
        if (overdueMs > 0) task?.reject(waitedTooLong());
      } else if (overdueMs > STUCK_AFTER_MS) {
        host.onDeath(new Error('it ran far past its time limit'));
        void thread.stop();
      }
      thread.start();
    }
  }
}

function waitedTooLong(): PathfinderError {
  return new PathfinderError('TIMEOUT', 'The time limit passed with all workers busy');
}
