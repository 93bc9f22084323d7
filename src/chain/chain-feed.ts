// The server's end of the thread that follows the chain: it applies the blocks, and knows the status.
import { mkdir } from 'node:fs/promises';
import type { Logger } from '../core/logger.js';
import { messageOf } from '../core/service-error.js';
import type { Engine } from '../engine/engine.js';
import { Thread } from '../engine/threads/thread.js';
import type { Block } from '../models/shared/block.js';
import { lockFolder } from '../store/directory/folder-lock.js';
import type { FeedHandlers, FollowerHandlers } from './messages.js';
import type { FollowOptions } from './options.js';
import type { FeedStatus, FollowerStatus } from './status.js';

const SCRIPT = new URL('./worker.js', import.meta.url);
const RESTART_MS = 2000;
const PROGRESS_LOG_MS = 10_000;
/** The logs of a range should die young, or the old generation fills with them. */
const YOUNG_GENERATION_MB = 96;

export class ChainFeed {
  readonly #options: FollowOptions;
  readonly #engine: Engine;
  readonly #logger: Logger;
  #status: FollowerStatus;
  #block: Block | undefined;
  #thread: Thread<FollowerHandlers> | undefined;
  #restart: NodeJS.Timeout | undefined;
  #unlock: (() => Promise<void>) | undefined;
  #progressLoggedAt = -Infinity;
  #isClosed = false;

  private constructor(options: FollowOptions, engine: Engine, logger: Logger) {
    this.#options = options;
    this.#engine = engine;
    this.#logger = logger;
    const counts = { requests: 0, errors: 0, reorgs: 0, checkedRows: 0, mismatches: 0 };
    this.#status = { hubVersion: options.source.hubVersion, notReady: 'starting', counts };
  }

  /** Throws if the nodes or the stored files do not fit the options. Catching up goes on after. */
  static async open(options: FollowOptions, engine: Engine, logger: Logger): Promise<ChainFeed> {
    const feed = new ChainFeed(options, engine, logger);
    try {
      if (options.stateDir !== undefined) feed.#unlock = await takeFolder(options.stateDir);
      await feed.#startThread();
      return feed;
    } catch (error) {
      await feed.close();
      throw error;
    }
  }

  status(): FeedStatus {
    // The thread's reports come a moment after its blocks.
    const block = this.#block;
    const head = this.#status.head && Math.max(this.#status.head, block?.number ?? 0);
    return { ...this.#status, block, head };
  }

  /** Waits for a last checkpoint. */
  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#restart);
    // A thread that is dead, or dies meanwhile, leaves the checkpoint before.
    await this.#thread?.call('stop').catch(() => undefined);
    await this.#thread?.stop();
    await this.#unlock?.();
  }

  async #startThread(): Promise<void> {
    let death: string | undefined;
    const thread = new Thread<FollowerHandlers>(SCRIPT, {
      data: this.#options,
      handlers: this.#handlers(),
      youngGenerationMb: YOUNG_GENERATION_MB,
      onDeath: ({ message }) => {
        death = `the thread that follows the chain has ended: ${message}`;
        this.#startAgainSoon(death);
      },
    });
    this.#thread = thread;
    try {
      await thread.call('start');
    } catch (cause) {
      await thread.stop();
      if (death === undefined) this.#startAgainSoon(messageOf(cause));
      throw new Error(death ?? messageOf(cause), { cause });
    }
  }

  #startAgainSoon(cause: string): void {
    if (this.#isClosed) return;
    this.#status = { ...this.#status, notReady: cause, lastError: cause, lastErrorAt: Date.now() };
    this.#restart = setTimeout(() => {
      this.#logger.error({ error: cause }, 'starting to follow the chain again');
      this.#startThread().catch(() => undefined);
    }, RESTART_MS);
  }

  #handlers(): FeedHandlers {
    const engine = this.#engine;
    return {
      replace: ({ bytes, block }) =>
        this.#moveTo(block, async (changedAt) =>
          engine.install(await engine.readImage(bytes), changedAt),
        ),
      apply: ({ change, block }) =>
        this.#moveTo(block, (changedAt) => engine.update(change, changedAt)),
      report: (status) => this.#noteStatus(status),
      log: ({ level, facts, message }) => this.#logger[level](facts, message),
    };
  }

  async #moveTo(
    { number, timestamp }: Block,
    changeGraph: (changedAt: number) => Promise<unknown>,
  ): Promise<void> {
    try {
      // The graph is as old as its block, which is what --max-age asks about.
      await changeGraph(1000 * timestamp);
    } catch (cause) {
      throw new Error(`could not apply block ${number}: ${messageOf(cause)}`, { cause });
    }
    this.#block = { number, timestamp };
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
