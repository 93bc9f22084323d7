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

interface PendingQuery extends QueryOptions {
  readonly query: Query;
  resolve(json: Json): void;
  reject(error: unknown): void;
  expiry?: NodeJS.Timeout;
}

interface Worker {
  readonly thread: GraphThread<QueryHandlers>;
  readonly flags: QueryFlags;
  pending?: PendingQuery;
}

export class QueryPool {
  readonly #size: PoolSize;
  readonly #workers: Worker[];
  readonly #waiting = new Set<PendingQuery>();
  readonly #watch: NodeJS.Timeout;

  constructor(size: PoolSize, host: GraphHost) {
    this.#size = size;
    this.#workers = Array.from({ length: size.threads }, () => startWorker(host));
    this.#watch = setInterval(() => this.#watchWorkers(host), WATCH_INTERVAL_MS);
  }

  status(): PoolStatus {
    const { threads, queue } = this.#size;
    const running = this.#workers.filter((worker) => worker.pending).length;
    return { threads, queue, running, waiting: this.#waiting.size };
  }

  get isBusy(): boolean {
    return this.#workers.every(({ pending }) => pending);
  }

  reset(state: GraphState): void {
    for (const { thread } of this.#workers) thread.reset(state);
  }

  replay(change: AnyChange): void {
    for (const { thread } of this.#workers) thread.replay(change);
  }

  submit(query: Query, { deadline, onProgress }: QueryOptions): Job {
    // Always the first that is free: under light load one stays warm and the rest stay small.
    const worker = this.#workers.find(({ pending }) => !pending);
    if (!worker && this.#waiting.size >= this.#size.queue) {
      throw new ServiceError('OVERLOADED', 'All workers are busy and the queue is full');
    }
    let pending: PendingQuery;
    const result = new Promise<Json>((resolve, reject) => {
      pending = { query, deadline, onProgress, resolve, reject };
      if (worker) void this.#run(worker, pending);
      else this.#enqueue(pending);
    });
    return { result, cancel: () => this.#cancel(pending) };
  }

  async close(): Promise<void> {
    clearInterval(this.#watch);
    for (const pending of this.#waiting) this.#cancel(pending);
    await Promise.all(this.#workers.map(({ thread }) => thread.close()));
  }

  #enqueue(pending: PendingQuery): void {
    this.#waiting.add(pending);
    pending.expiry = setTimeout(() => {
      this.#dequeue(pending);
      pending.reject(waitedTooLong());
    }, pending.deadline - now());
  }

  #dequeue(pending: PendingQuery): void {
    this.#waiting.delete(pending);
    clearTimeout(pending.expiry);
  }

  async #run(worker: Worker, pending: PendingQuery): Promise<void> {
    const { query, deadline, onProgress } = pending;
    worker.pending = pending;
    worker.flags.clear();
    try {
      const input = { query, deadline, wantsProgress: onProgress !== undefined };
      pending.resolve(await worker.thread.call('answer', input));
    } catch (error) {
      pending.reject(error);
    }
    worker.pending = undefined;
    const [next] = this.#waiting;
    if (!next) return;
    this.#dequeue(next);
    void this.#run(worker, next);
  }

  #cancel(pending: PendingQuery): void {
    const worker = this.#workers.find((candidate) => candidate.pending === pending);
    if (worker) worker.flags.cancel();
    else this.#dequeue(pending);
    if (worker && pending.onProgress) return;
    pending.reject(new PathfinderError('CANCELLED', 'The request was cancelled'));
  }

  #watchWorkers(host: GraphHost): void {
    for (const { thread, flags, pending } of this.#workers) {
      const overdueMs = pending ? now() - pending.deadline : 0;
      if (!flags.hasBegun) {
        // It is still replaying a large change, which a replacement would have to do again.
        if (overdueMs > 0) pending?.reject(waitedTooLong());
      } else if (overdueMs > STUCK_AFTER_MS) {
        host.onDeath(new Error('it ran far past its time limit'));
        thread.replace();
      }
      thread.replaceIfDead();
    }
  }
}

function startWorker(host: GraphHost): Worker {
  const flags = new QueryFlags();
  const handlers: ProgressHandlers = { progress: (json) => worker.pending?.onProgress?.(json) };
  const thread = new GraphThread<QueryHandlers>(SCRIPT, host, { data: flags.words, handlers });
  const worker: Worker = { thread, flags };
  return worker;
}

function waitedTooLong(): PathfinderError {
  return new PathfinderError('TIMEOUT', 'The time limit passed with all workers busy');
}
