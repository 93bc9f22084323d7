// The server's end of the thread that follows the chain: it applies the blocks, and knows the status.
import { mkdir } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import type { Logger } from '../core/logger.js';
import { messageOf } from '../core/service-error.js';
import type { Engine } from '../engine/engine.js';
import type { Block } from '../models/shared/block.js';
import { lockFolder } from '../store/directory/folder-lock.js';
import type { Delivery, FromFollower, ToFollower } from './messages.js';
import type { FollowOptions } from './options.js';
import type { FollowerStatus } from './status.js';

const RESTART_MS = 2000;
const PROGRESS_LOG_MS = 10_000;
/** A page of logs should die young, or the old generation fills with them. */
const YOUNG_GENERATION_MB = 96;

export class ChainFeed {
  readonly #options: FollowOptions;
  readonly #engine: Engine;
  readonly #logger: Logger;
  #status: FollowerStatus;
  #block: Block | undefined;
  #worker: Worker | undefined;
  #restart: NodeJS.Timeout | undefined;
  #unlock: (() => Promise<void>) | undefined;
  #progressLoggedAt = -Infinity;
  #isClosed = false;

  private constructor(options: FollowOptions, engine: Engine, logger: Logger) {
    this.#options = options;
    this.#engine = engine;
    this.#logger = logger;
    const counts = { requests: 0, errors: 0, reorgs: 0, checkedRows: 0, mismatches: 0 };
    this.#status = { hub: options.source.hub, notReady: 'starting', counts };
  }

  /** Throws if the nodes or the stored files do not fit the options. Catching up goes on after. */
  static async open(options: FollowOptions, engine: Engine, logger: Logger): Promise<ChainFeed> {
    const feed = new ChainFeed(options, engine, logger);
    try {
      if (options.stateDir !== undefined) feed.#unlock = await takeFolder(options.stateDir);
      await feed.#startWorker();
      return feed;
    } catch (error) {
      await feed.close();
      throw error;
    }
  }

  status(): FollowerStatus {
    // The thread's reports come a moment after its blocks.
    const block = this.#block;
    const head = this.#status.head && Math.max(this.#status.head, block?.number ?? 0);
    return { ...this.#status, block, head };
  }

  /** Waits for a last checkpoint. */
  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#restart);
    const worker = this.#worker;
    if (worker) {
      worker.postMessage({ kind: 'stop' } satisfies ToFollower);
      await new Promise((resolve) => worker.once('exit', resolve));
    }
    await this.#unlock?.();
  }

  #startWorker(): Promise<void> {
    const worker = (this.#worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: this.#options,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    }));
    return new Promise((resolve, reject) => {
      let cause = 'the thread that follows the chain has ended';
      worker.on('error', (error) => (cause = `${cause}: ${error.message}`));
      worker.on('exit', () => {
        this.#worker = undefined;
        reject(new Error(cause));
        if (!this.#isClosed) this.#startAgainSoon(cause);
      });
      worker.on('message', (message: FromFollower) => {
        if (message.kind === 'started') return resolve();
        if (message.kind === 'status') return this.#noteStatus(message.status);
        if (message.kind === 'log')
          return this.#logger[message.level](message.facts, message.message);
        if (message.kind !== 'refused') return void this.#apply(message, worker);
        cause = message.message;
        void worker.terminate();
      });
    });
  }

  #startAgainSoon(cause: string): void {
    this.#status = { ...this.#status, notReady: cause, lastError: cause, lastErrorAt: Date.now() };
    this.#restart = setTimeout(() => {
      this.#logger.error({ error: cause }, 'starting to follow the chain again');
      this.#startWorker().catch(() => undefined);
    }, RESTART_MS);
  }

  async #apply(delivery: Delivery, worker: Worker): Promise<void> {
    const engine = this.#engine;
    const { number, timestamp } = delivery.block;
    // The graph is as old as its block, which is what --max-age asks about.
    const changedAt = 1000 * timestamp;
    let failure: string | undefined;
    try {
      if (delivery.kind === 'update') await engine.update(delivery.change, changedAt);
      else await engine.install(await engine.readImage(delivery.image), changedAt);
      this.#block = { number, timestamp };
    } catch (error) {
      failure = `could not apply block ${number}: ${messageOf(error)}`;
    }
    worker.postMessage({ kind: 'applied', failure } satisfies ToFollower);
  }

  #noteStatus(status: FollowerStatus): void {
    this.#status = status;
    const now = performance.now();
    if (!status.progress?.secondsLeft || now - this.#progressLoggedAt < PROGRESS_LOG_MS) return;
    this.#progressLoggedAt = now;
    this.#logger.info(status.progress, 'catching up with the chain');
  }
}

async function takeFolder(folder: string): Promise<() => Promise<void>> {
  try {
    await mkdir(folder, { recursive: true });
    return await lockFolder(folder);
  } catch (error) {
    throw new Error(`cannot use the state folder ${folder}: ${messageOf(error)}`, { cause: error });
  }
}
