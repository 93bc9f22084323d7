// Workers that take one query at a time, and the bounded queue in front of them.
import { PathfinderError } from '../core/errors.js';
import { ServiceError } from '../core/service-error.js';
import type { AnyChange } from '../formats/json/change.js';
import type { Query } from './answer.js';
import { now } from './clock.js';
import type { GraphState } from './graph-state.js';
import { type GraphHost, GraphThread } from './threads/graph-thread.js';
import type { Json, OnProgress } from './threads/json-parcel.js';
import { QueryFlags } from './threads/query-flags.js';
import type { ProgressHandlers, QueryHandlers } from './threads/query-worker.js';

const SCRIPT = new URL('./threads/query-worker.js', import.meta.url);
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

interface Worker {
  readonly thread: GraphThread<QueryHandlers>;
  readonly flags: QueryFlags;
  task?: Task;
}

export class QueryPool {
  readonly #size: PoolSize;
  readonly #workers: Worker[];
  readonly #waiting = new Set<Task>();
  readonly #watch: NodeJS.Timeout;

  constructor(size: PoolSize, host: GraphHost) {
    this.#size = size;
    this.#workers = Array.from({ length: size.threads }, () => startWorker(host));
    this.#watch = setInterval(() => this.#watchWorkers(host), WATCH_INTERVAL_MS);
  }

  status(): PoolStatus {
    const { threads, queue } = this.#size;
    const running = this.#workers.filter((worker) => worker.task).length;
    return { threads, queue, running, waiting: this.#waiting.size };
  }

  get isBusy(): boolean {
    return this.#workers.every(({ task }) => task);
  }

  reset(state: GraphState): void {
    for (const { thread } of this.#workers) thread.reset(state);
  }

  replay(change: AnyChange): void {
    for (const { thread } of this.#workers) thread.replay(change);
  }

  submit(query: Query, { deadline, onProgress }: QueryOptions): Job {
    // Always the first that is free: under light load one stays warm and the rest stay small.
    const worker = this.#workers.find(({ task }) => !task);
    if (!worker && this.#waiting.size >= this.#size.queue) {
      throw new ServiceError('OVERLOADED', 'All workers are busy and the queue is full');
    }
    let task: Task;
    const result = new Promise<Json>((resolve, reject) => {
      task = { query, deadline, onProgress, resolve, reject };
      if (worker) void this.#run(worker, task);
      else this.#enqueue(task);
    });
    return { result, cancel: () => this.#cancel(task) };
  }

  async close(): Promise<void> {
    clearInterval(this.#watch);
    for (const task of this.#waiting) this.#cancel(task);
    await Promise.all(this.#workers.map(({ thread }) => thread.stop()));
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

  async #run(worker: Worker, task: Task): Promise<void> {
    const { query, deadline, onProgress } = task;
    worker.task = task;
    worker.flags.clear();
    try {
      const input = { query, deadline, wantsProgress: onProgress !== undefined };
      task.resolve(await worker.thread.call('answer', input));
    } catch (error) {
      task.reject(error);
    }
    worker.task = undefined;
    const [next] = this.#waiting;
    if (!next) return;
    this.#dequeue(next);
    void this.#run(worker, next);
  }

  #cancel(task: Task): void {
    const worker = this.#workers.find((candidate) => candidate.task === task);
    if (worker) worker.flags.cancel();
    else this.#dequeue(task);
    if (worker && task.onProgress) return;
    task.reject(new PathfinderError('CANCELLED', 'The request was cancelled'));
  }

  #watchWorkers(host: GraphHost): void {
    for (const { thread, flags, task } of this.#workers) {
      const overdueMs = task ? now() - task.deadline : 0;
      if (!flags.hasBegun) {
        // It is still replaying a large change, which a replacement would have to do again.
        if (overdueMs > 0) task?.reject(waitedTooLong());
      } else if (overdueMs > STUCK_AFTER_MS) {
        host.onDeath(new Error('it ran far past its time limit'));
        void thread.stop();
      }
      thread.replaceIfDead();
    }
  }
}

function startWorker(host: GraphHost): Worker {
  const flags = new QueryFlags();
  const handlers: ProgressHandlers = { progress: (json) => worker.task?.onProgress?.(json) };
  const thread = new GraphThread<QueryHandlers>(SCRIPT, host, { data: flags.words, handlers });
  const worker: Worker = { thread, flags };
  return worker;
}

function waitedTooLong(): PathfinderError {
  return new PathfinderError('TIMEOUT', 'The time limit passed with all workers busy');
}
