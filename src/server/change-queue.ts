import { realpath } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { PathfinderError } from '../core/errors.js';
import { Limiter } from '../core/limiter.js';
import type { Logger } from '../core/logger.js';
import { ServiceError } from '../core/service-error.js';
import { now } from '../engine/clock.js';
import type { Engine, GraphStatus } from '../engine/engine.js';
import type { AnyChange } from '../formats/json/change.js';
import type { GraphFormat } from '../formats/read-graph.js';
import type { ChangeLog } from '../store/change-log.js';
import { failureOf } from './failure.js';
import { MAX_WAITING_CHANGES } from './limits.js';

/** An update's turn in the queue. */
export interface Turn {
  /** As all that came before has left it. */
  readonly graph: GraphStatus | undefined;
  /** Stores and applies the change, if there is one, and gives the number of edges. */
  readonly apply: (change: AnyChange | undefined) => Promise<number>;
}

/** Hands loads and updates to the change log in their order of arrival, and remembers how loads went. */
export class ChangeQueue {
  failedLoads = 0;
  /** By the access rules. Anyone can cause these, so they are no failures. */
  refusedLoads = 0;

  readonly #engine: Engine;
  readonly #changeLog: ChangeLog;
  readonly #logger: Logger;
  readonly #folder: string | undefined;
  readonly #limiter = new Limiter();
  #lastFailure: { message: string; loadedAt: number | undefined } | undefined;

  /** With a `folder`, loads read nothing outside it. */
  constructor(engine: Engine, changeLog: ChangeLog, logger: Logger, folder: string | undefined) {
    this.#engine = engine;
    this.#changeLog = changeLog;
    this.#logger = logger;
    this.#folder = folder;
  }

  /** Why the latest load failed, or undefined if one has worked since, here or on another replica. */
  get lastLoadError(): string | undefined {
    const failure = this.#lastFailure;
    return failure?.loadedAt === this.#changeLog.status().loadedAt ? failure?.message : undefined;
  }

  async load(file: string, format: GraphFormat | undefined, client: string): Promise<number> {
    const startedAt = now();
    try {
      const edges = await this.#inOrder(async () => {
        const path = this.#folder === undefined ? file : await confine(file, this.#folder);
        return this.#changeLog.load({ path, format });
      });
      this.#lastFailure = undefined;
      this.#logger.info({ client, file, edges, ms: Math.round(now() - startedAt) }, 'graph loaded');
      return edges;
    } catch (error) {
      // The usual updater never reads its reply, so this is the only trace of the failure.
      this.failedLoads++;
      const { message } = failureOf(error);
      this.#lastFailure = { message, loadedAt: this.#changeLog.status().loadedAt };
      this.#logger.error({ client, file, error: message }, 'load failed');
      throw error;
    }
  }

  /** No other load or update begins until `work` has ended. */
  inTurn<T>(work: (turn: Turn) => Promise<T>): Promise<T> {
    return this.#inOrder(async () => {
      const { graph } = this.#engine.status();
      // Stored, an empty update would count as a graph on an empty server, and make a stale one look fresh.
      const apply: Turn['apply'] = async (change) =>
        change ? this.#changeLog.update(change) : (graph?.edgeCount ?? 0);
      return work({ graph, apply });
    });
  }

  settled(): Promise<void> {
    return this.#limiter.settled();
  }

  #inOrder<T>(change: () => Promise<T>): Promise<T> {
    if (this.#limiter.size >= MAX_WAITING_CHANGES) {
      throw new ServiceError('OVERLOADED', `${MAX_WAITING_CHANGES} changes are already waiting`);
    }
    return this.#limiter.run(change);
  }
}

/** The real path of a file in the folder. The refusal does not show whether a file exists outside. */
async function confine(file: string, folder: string): Promise<string> {
  const paths = [folder, resolve(folder, file)].map((path) =>
    realpath(path).catch(() => undefined),
  );
  const [root, path] = await Promise.all(paths);
  if (root !== undefined && path !== undefined) {
    const way = relative(root, path);
    if (way.split(sep)[0] !== '..' && !isAbsolute(way)) return path;
  }
  throw new PathfinderError(
    'INVALID_FILE',
    `${file} was not found in the folder given by --files-from`,
  );
}
