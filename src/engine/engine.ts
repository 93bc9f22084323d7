// The present graph and the threads that share it. The graph is an immutable snapshot plus the
// changes since, which every thread replays for itself.
import { PathfinderError } from '../core/errors.js';
import { Limiter } from '../core/limiter.js';
import type { Logger } from '../core/logger.js';
import { ServiceError } from '../core/service-error.js';
import type { AnyChange } from '../formats/json/change.js';
import { type Snapshot, checkSettingsSuit, emptySnapshot } from '../models/build-snapshot.js';
import type { Settings } from '../models/model.js';
import type { Query } from './answer.js';
import type { GraphFile } from './build-graph.js';
import { now } from './clock.js';
import type { AppliedChange, GraphFacts, GraphState } from './graph-state.js';
import { QueryPool } from './query-pool.js';
import type { Job, PoolSize, PoolStatus, QueryOptions } from './query-pool.js';
import { QuickLane } from './quick-lane.js';
import type { BuilderHandlers } from './threads/builder-worker.js';
import { collectSoon } from './threads/collect-garbage.js';
import { type GraphHost, GraphThread } from './threads/graph-thread.js';

type Builder = GraphThread<BuilderHandlers>;

const BUILDER_SCRIPT = new URL('./threads/builder-worker.js', import.meta.url);
/** Empty blocks never fill the overlay, but their list must not grow for ever. */
const MAX_COST_TO_REPLAY = 100_000;

export interface GraphStatus extends GraphFacts {
  /** When the last load or update was made, in milliseconds since 1970. */
  readonly changedAt: number;
}

export interface EngineStatus extends PoolStatus {
  /** Undefined until the first change. */
  readonly graph: GraphStatus | undefined;
  readonly workerDeaths: number;
}

export class Engine {
  readonly #logger: Logger;
  readonly #settings: Settings;
  readonly #host: GraphHost;
  readonly #pool: QueryPool;
  readonly #quickLane = new QuickLane();
  readonly #builder: Builder;
  readonly #temporaryBuilders = new Set<Builder>();
  /** Keeps a finished fold from being swapped in while the builder is applying a change. */
  readonly #changes = new Limiter();
  #state: GraphState = { snapshot: emptySnapshot(), changes: [] };
  #costToReplay = 0;
  #graph: GraphStatus | undefined;
  #isFolding = false;
  #isClosed = false;
  #workerDeaths = 0;

  constructor(size: PoolSize, logger: Logger, settings: Settings = {}) {
    this.#logger = logger;
    this.#settings = settings;
    this.#host = {
      state: () => this.#state,
      onDeath: (err) => {
        this.#workerDeaths++;
        logger.error({ err }, 'a worker died and will be replaced');
      },
    };
    this.#pool = new QueryPool(size, this.#host);
    this.#builder = this.#startBuilder();
  }

  status(): EngineStatus {
    return { ...this.#pool.status(), graph: this.#graph, workerDeaths: this.#workerDeaths };
  }

  query(query: Query, options: QueryOptions): Job {
    if (!this.#graph) throw new ServiceError('NO_GRAPH', 'no graph loaded');
    const isPlain = !options.onProgress && options.deadline > now();
    const json = isPlain ? this.#quickLane.attempt(query, this.#pool.isBusy) : undefined;
    if (json === undefined) return this.#pool.submit(query, options);
    return { result: Promise.resolve(json), cancel: () => undefined };
  }

  readFile(file: GraphFile): Promise<Snapshot> {
    return this.#builder.call('readFile', file);
  }

  /** Also gives what was read as an image, for a store. */
  readFileWithImage(file: GraphFile): Promise<{ snapshot: Snapshot; bytes: Uint8Array }> {
    return this.#builder.call('readFileWithImage', file);
  }

  /** Takes the image's buffer away from the caller. */
  readImage(bytes: Uint8Array): Promise<Snapshot> {
    return this.#builder.call('readImage', bytes);
  }

  /** The graph as it is at the time of the call. Changes may go on meanwhile. */
  toImage(): Promise<Uint8Array> {
    return this.#inBackground((builder) => builder.call('toImage'));
  }

  /** Replaces the graph and returns its number of edges. Running queries keep the one they have. */
  install(snapshot: Snapshot, changedAt: number): Promise<number> {
    return this.#changes.run(async () => {
      const { kind, block, edgeCount, network } = snapshot;
      const accountCount = network.accounts.byAddress.length;
      this.#reset({ snapshot, changes: [] });
      this.#graph = { kind, block, edgeCount, accountCount, changedAt };
      await this.#quickLane.warmUp();
      return edgeCount;
    });
  }

  /** Throws unless the settings suit the graph that an update leaves. With none, that is an edge list. */
  checkUpdatable(): void {
    checkSettingsSuit(this.#settings, this.#graph?.kind ?? 'edges');
  }

  /** Refuses a caller's change before it is stored, for what `update` would let pass. */
  async admit(change: AnyChange): Promise<void> {
    this.checkUpdatable();
    // Only v2 has rules that span rows, and `update` checks for room by itself. Asking the builder
    // for the other kinds too would make a change of one row about 30% slower.
    if (this.#graph?.kind === 'v2') await this.#builder.call('admit', change);
  }

  /** Applies all of the change or none, and returns the new number of edges. */
  update(change: AnyChange, changedAt: number): Promise<number> {
    return this.#changes.run(async () => {
      // The builder goes first, so that a change that fails reaches no other thread.
      const { facts, shouldFold, cost, snapshot } = await this.#builder
        .call('apply', change)
        .catch((error: unknown) => {
          // A refusal comes before any change. After a fault, the builder may hold half of one.
          const isRefusal = error instanceof PathfinderError && error.code !== 'INTERNAL';
          if (!isRefusal) this.#builder.reset(this.#state);
          throw error;
        });
      this.#graph = { ...facts, changedAt };
      if (snapshot) this.#reset({ snapshot, changes: [] });
      else this.#publish({ change, cost });
      if (shouldFold || this.#isReplayTooCostly) void this.#fold();
      return facts.edgeCount;
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const builders = [this.#builder, ...this.#temporaryBuilders];
    await Promise.all([this.#pool.close(), ...builders.map((builder) => builder.close())]);
  }

  get #isReplayTooCostly(): boolean {
    return this.#quickLane.needsSnapshot || this.#costToReplay > MAX_COST_TO_REPLAY;
  }

  /** Passes a change that the builder has applied on to the other threads. */
  #publish(applied: AppliedChange): void {
    this.#state.changes.push(applied);
    this.#costToReplay += replayCost(applied);
    this.#pool.replay(applied.change);
    this.#quickLane.replay(applied);
  }

  #reset(state: GraphState): void {
    collectSoon(this.#state.snapshot);
    this.#state = state;
    this.#costToReplay = state.changes.reduce((cost, applied) => cost + replayCost(applied), 0);
    this.#builder.reset(state);
    this.#pool.reset(state);
    this.#quickLane.reset(state);
    // Without that, answers are the same and some are slower.
    this.#builder.call('prepare').catch(() => undefined);
  }

  /** One fold at a time, until the quick lane has a graph again. After a failure, the next change retries. */
  async #fold(): Promise<void> {
    if (this.#isFolding) return;
    this.#isFolding = true;
    try {
      do await this.#foldOnce();
      while (this.#quickLane.needsSnapshot && !this.#isClosed);
    } catch (err) {
      if (!this.#isClosed) this.#logger.error({ err }, 'could not fold the updates into the graph');
    } finally {
      this.#isFolding = false;
    }
  }

  /** Builds the changes into a new snapshot. Those that arrive meanwhile are replayed on it. */
  async #foldOnce(): Promise<void> {
    const state = this.#state;
    const foldedCount = state.changes.length;
    const snapshot = await this.#inBackground((builder) => builder.call('fold'));
    await this.#changes.run(() => {
      const wasReplaced = this.#state !== state;
      if (!wasReplaced) this.#reset({ snapshot, changes: state.changes.slice(foldedCount) });
    });
  }

  /** Long work on the present graph gets a thread of its own, whose end frees all it used. */
  async #inBackground<T>(work: (builder: Builder) => Promise<T>): Promise<T> {
    if (this.#isClosed) throw new PathfinderError('INTERNAL', 'The engine is closed');
    const builder = this.#startBuilder();
    this.#temporaryBuilders.add(builder);
    try {
      return await work(builder);
    } finally {
      this.#temporaryBuilders.delete(builder);
      void builder.close();
    }
  }

  #startBuilder(): Builder {
    return new GraphThread(BUILDER_SCRIPT, this.#host, { data: this.#settings });
  }
}

/** Passing a change on costs about as much as setting a few arcs. */
function replayCost({ cost }: AppliedChange): number {
  return 5 + cost;
}
