// Puts a server together from the engine, a log of changes and HTTP, and takes it down again.
import { ChainFeed } from '../chain/chain-feed.js';
import type { FollowOptions } from '../chain/options.js';
import type { Logger } from '../core/logger.js';
import { Engine } from '../engine/engine.js';
import type { PoolSize } from '../engine/query-pool.js';
import type { SecretUrl } from '../remote/secret-url.js';
import type { ChangeLog } from '../store/change-log.js';
import { openLog, type StoreOptions } from '../store/open-log.js';
import type { Example } from '../transfer/examples/finder.js';
import { chainLog, LOOK_AHEAD_SECONDS } from './chain.js';
import { ChangeQueue } from './change-queue.js';
import { Forwarder } from './forward/forwarder.js';
import { HttpServer, type HttpOptions } from './http/server.js';
import { Metrics } from './metrics.js';
import { OpenQueries } from './open-queries.js';
import { router } from './router.js';
import type { Services } from './services.js';

/** On shutdown, beyond the time limit of a query, for its answer to be sent. */
const DRAIN_MARGIN_MS = 5000;

export interface ServerOptions extends HttpOptions, PoolSize, StoreOptions {
  readonly version: string;
  readonly timeoutMs: number;
  readonly maxAgeMs?: number;
  readonly forwardTo?: SecretUrl;
  readonly filesFrom?: string;
  /** A file to start with, unless the log already holds a graph. */
  readonly load?: string;
  /** Start with a synthetic network of this Hub. */
  readonly demo?: 'v1' | 'v2';
  /** Addresses that no payment may touch. */
  readonly excluded?: readonly string[];
  readonly chain?: FollowOptions;
}

export interface RunningServer {
  readonly url: string;
  readonly examples: readonly Example[];
  /** What whoever started it should know, whatever the log level. */
  readonly notice?: string;
  readonly chain?: ChainFeed;
  /** Finishes the requests and changes under way. */
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions, logger: Logger): Promise<RunningServer> {
  const { version, timeoutMs, maxAgeMs, forwardTo, idleTimeoutMs } = options;
  const openQueries = new OpenQueries();
  const http = new HttpServer(options, openQueries);
  // Before anything is stored: a start that fails for its port must leave nothing behind.
  const url = await http.listen(logger);
  let engine: Engine | undefined;
  let changeLog: ChangeLog | undefined;
  const release = async (): Promise<void> => {
    await changeLog?.close();
    await engine?.close();
  };
  try {
    const lookAheadSeconds = options.chain && LOOK_AHEAD_SECONDS;
    engine = new Engine(options, logger, { excluded: options.excluded, lookAheadSeconds });
    const chain = options.chain && (await ChainFeed.open(options.chain, engine, logger));
    changeLog = chain
      ? chainLog(chain, engine, options.stateDir)
      : await openLog(options, { engine, logger, cancel: (key) => openQueries.cancel(key) });
    const changes = new ChangeQueue(engine, changeLog, logger, options.filesFrom);
    const forwarder = forwardTo && new Forwarder(forwardTo, timeoutMs, logger);
    const parts = { engine, changeLog, chain, changes, openQueries, forwarder, logger };
    const services: Services = { ...parts, version, timeoutMs, maxAgeMs };
    const { examples = [], notice } = await loadFirstGraph(options, services);
    const metrics = new Metrics(services, http.connections.budgets);
    http.serve(router(services, metrics, { demoExamples: examples, idleTimeoutMs }));
    const close = async (): Promise<void> => {
      await http.drain(timeoutMs + DRAIN_MARGIN_MS);
      await changes.settled();
      await release();
    };
    return { url, examples, notice, chain, close };
  } catch (error) {
    await http.drain(0);
    await release();
    throw error;
  }
}

async function loadFirstGraph(
  { demo, excluded, load, stateDir, chain }: ServerOptions,
  { engine, changeLog, logger }: Services,
): Promise<{ examples?: readonly Example[]; notice?: string }> {
  if (demo) {
    const { createDemo } = await import('../synthetic/demo.js');
    const { snapshot, examples } = createDemo(demo, { excluded });
    await engine.install(snapshot, Date.now());
    return { examples };
  }
  if (load === undefined || chain) return {};
  if (engine.status().graph) {
    logger.warn({ file: load }, 'keeping the stored graph, so --load is not read');
    const notice =
      `--load ${load} was not read, because ${stateDir} already holds a graph. ` +
      'To replace that graph, call a load method, or start with an empty --state-dir.';
    return { notice };
  }
  logger.info({ file: load, edges: await changeLog.load({ path: load }) }, 'graph loaded');
  return {};
}
