// Gives a payment a first, short try on the main thread, where no large query can be in its way and
// no other thread must be woken. A try that runs out is dropped, and a worker starts afresh. So the
// clock decides only where an answer is found, and never what it is.
//
// On 130,000 safes and a busy machine, the median payment of 10 CRC takes 0.2 ms, and 0.9 by a worker.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { WEI_PER_CRC } from '../core/amount.js';
import { Random } from '../core/random.js';
import { type AnyChange, unpackChange } from '../formats/json/change.js';
import { Graph } from '../models/graph.js';
import { isQuickToOpen } from '../transfer/compute-transfer.js';
import { type Query, answer } from './answer.js';
import { now } from './clock.js';
import type { AppliedChange, GraphState } from './graph-state.js';

const MS_PER_TRY = 2;
/** While every worker is busy, a try that runs out is followed by a far longer wait than this. */
const MS_PER_TRY_WHEN_BUSY = 8;
/** After this much in one turn of the event loop, the workers take over, and all cores are used. */
const MS_PER_TURN = 2;
/** In rows and arcs. A larger change would hold the main thread up for more than a few milliseconds. */
const MOST_COST_TO_REPLAY = 2000;
/** More than there is of all tokens together. Wallets ask for such amounts to find the maximum. */
const LEAST_VALUE_FOR_MAXIMUM = 10n ** 10n * WEI_PER_CRC;
const LEAST_ACCOUNTS_TO_WARM_UP = 10_000;
const WARM_UP_MS = 200;

export class QuickLane {
  /** Undefined while the lane waits for a snapshot that has a large change built in. */
  #graph: Graph | undefined;
  readonly #backlog: AnyChange[] = [];
  #spentMs = 0;
  #isWarm = false;

  get needsSnapshot(): boolean {
    return this.#graph === undefined;
  }

  reset({ snapshot, changes }: GraphState): void {
    this.#graph = new Graph(snapshot);
    this.#backlog.length = 0;
    for (const applied of changes) this.replay(applied);
  }

  replay({ change, cost }: AppliedChange): void {
    if (cost > MOST_COST_TO_REPLAY) this.#graph = undefined;
    if (this.#graph && this.#backlog.push(change) === 1) setImmediate(this.#catchUp);
  }

  /** The result as JSON, or undefined if the query is one for a worker. */
  attempt(query: Query, areWorkersBusy = false): string | undefined {
    const graph = this.#graph;
    if (!graph || this.#backlog.length > 0 || this.#spentMs > MS_PER_TURN || !isSmall(graph, query))
      return undefined;
    const startedAt = now();
    const allowedMs = areWorkersBusy ? MS_PER_TRY_WHEN_BUSY : MS_PER_TRY;
    let hasRunOut = false;
    try {
      const json = answer(graph, query, {
        isCancelled: () => (hasRunOut ||= now() - startedAt > allowedMs),
      });
      return hasRunOut ? undefined : json;
    } catch {
      // The worker meets the same error, and reports it in the usual way.
      return undefined;
    } finally {
      if (this.#spentMs === 0) setImmediate(this.#endTurn);
      this.#spentMs += now() - startedAt;
    }
  }

  /** Has V8 compile the searches, once, so that the first payments on a large network are quick too. */
  async warmUp(): Promise<void> {
    const accounts = this.#graph?.model.network.accounts;
    if (this.#isWarm || !accounts || accounts.count < LEAST_ACCOUNTS_TO_WARM_UP) return;
    this.#isWarm = true;
    const random = new Random(1);
    const anyone = (): string => accounts.format(random.between(0, accounts.count));
    for (const endAt = now() + WARM_UP_MS; now() < endAt; await nextTurn()) {
      const request = { from: anyone(), to: anyone(), value: 10n * WEI_PER_CRC, maxTransfers: 30 };
      this.attempt({ kind: 'transfer', request }, true);
    }
  }

  readonly #endTurn = (): void => void (this.#spentMs = 0);

  /** One change a turn, so that requests get through in between. */
  readonly #catchUp = (): void => {
    const change = this.#backlog.shift();
    try {
      if (change) this.#graph?.update(unpackChange(change));
    } catch {
      // The builder has taken this change, so only a lack of memory can be the cause.
      this.#graph = undefined;
    }
    if (this.#backlog.length > 0) setImmediate(this.#catchUp);
  };
}

function isSmall(graph: Graph, query: Query): boolean {
  if (query.kind !== 'transfer') return false;
  const { value = LEAST_VALUE_FOR_MAXIMUM, explain } = query.request;
  return value < LEAST_VALUE_FOR_MAXIMUM && !explain && isQuickToOpen(graph, query.request);
}
