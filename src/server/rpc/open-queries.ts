import type { Json } from '../../engine/threads/json-parcel.js';
import type { Job } from '../../engine/query-pool.js';
import type { Connection } from '../http/connection.js';
import type { ClientWatcher } from '../http/connections.js';
import type { Call, Exchange } from './exchange.js';

/** Names the requests that a client may cancel: its own, by their id. */
export function cancelKey(exchange: Exchange, id: string): string {
  return `${exchange.client} ${id}`;
}

interface OpenQuery {
  readonly exchange: Exchange;
  readonly key: string;
  readonly job: Job;
}

/** The queries that are waiting or running, by whom they belong to. */
export class OpenQueries implements ClientWatcher {
  readonly #byConnection = new Map<Connection, Set<OpenQuery>>();

  async track({ exchange, id }: Call, job: Job): Promise<Json> {
    const { connection } = exchange;
    const query = { exchange, key: cancelKey(exchange, id), job };
    const queries = this.#byConnection.get(connection) ?? new Set();
    this.#byConnection.set(connection, queries.add(query));
    try {
      return await job.result;
    } finally {
      queries.delete(query);
      if (queries.size === 0) this.#byConnection.delete(connection);
    }
  }

  /** Cancels every query with this key, and tells whether there was one. */
  cancel(key: string): boolean {
    let wasFound = false;
    for (const queries of this.#byConnection.values()) {
      for (const query of queries) {
        if (query.key !== key) continue;
        wasFound = true;
        query.job.cancel();
      }
    }
    return wasFound;
  }

  probe(connection: Connection): void {
    const queries = [...(this.#byConnection.get(connection) ?? [])];
    for (const exchange of new Set(queries.map((query) => query.exchange))) exchange.probe();
  }

  abandon(connection: Connection): void {
    for (const { job } of this.#byConnection.get(connection) ?? []) job.cancel();
  }
}
