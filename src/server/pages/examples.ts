// What `GET /examples` offers. Nothing is searched until someone asks, so a load pays nothing for it.
import { now } from '../../engine/clock.js';
import type { GraphStatus } from '../../engine/engine.js';
import type { Example } from '../../transfer/examples/finder.js';
import type { Services } from '../services.js';

/** A chain changes the graph every few seconds, and rarely brings an example that was missing. */
const LOOK_FOR_MORE_AFTER_MS = 60_000;

export class Examples {
  readonly #services: Pick<Services, 'engine' | 'timeoutMs'>;
  #list: readonly Example[];
  /** The graph for which the list is known to be right. */
  #graph: GraphStatus | undefined;
  #lookedAt = -Infinity;
  #refreshing: Promise<void> | undefined;

  /** `ofDemo` is for the graph that is loaded now, and empty unless that is a demo. */
  constructor(services: Pick<Services, 'engine' | 'timeoutMs'>, ofDemo: readonly Example[]) {
    this.#services = services;
    this.#list = ofDemo.map((example) => ({ ...example, synthetic: true }));
    if (ofDemo.length > 0) this.#graph = services.engine.status().graph;
  }

  /** All who ask meanwhile share one search, so this never takes more than one worker. */
  async get(): Promise<readonly Example[]> {
    if (this.#services.engine.status().graph !== this.#graph) {
      await (this.#refreshing ??= this.#refresh().finally(() => (this.#refreshing = undefined)));
    }
    return this.#list;
  }

  async #refresh(): Promise<void> {
    const { engine, timeoutMs } = this.#services;
    const { graph } = engine.status();
    const known = this.#list;
    const looksForMore = known.length === 0 || now() - this.#lookedAt > LOOK_FOR_MORE_AFTER_MS;
    const deadline = now() + timeoutMs;
    const job = engine.query({ kind: 'examples', known, looksForMore }, { deadline });
    this.#list = JSON.parse(Buffer.from(await job.result).toString()) as Example[];
    // A search that the time limit cut short has not settled what this graph has.
    if (now() > deadline) return;
    this.#graph = graph;
    if (looksForMore) this.#lookedAt = now();
  }
}
