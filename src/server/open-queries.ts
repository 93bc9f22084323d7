import type { Connection } from './http/connection.js';
import type { HangUpListener } from './http/connection-watcher.js';
import type { Exchange } from './http/exchange.js';
import type { Cancellable } from './http/query-window.js';

/** Names the requests that a client may cancel: its own, by their id. */
export function cancelKey(exchange: Exchange, id: string): string {
  return `${exchange.client} ${id}`;
}

interface OpenQuery {
  readonly exchange: Exchange;
  readonly key: string;
  readonly work: Cancellable;
}

/** The queries that are waiting or running, by whom they belong to. */
export class OpenQueries implements HangUpListener {
  readonly #byConnection = new Map<Connection, Set<OpenQuery>>();

  async track<Result>(exchange: Exchange, id: string, work: Cancellable<Result>): Promise<Result> {
    const { connection } = exchange;
    const query = { exchange, key: cancelKey(exchange, id), work };
    const queries = this.#byConnection.get(connection) ?? new Set();
    this.#byConnection.set(connection, queries.add(query));
    try {
      return await work.result;
    } finally {
      queries.delete(query);
      if (queries.size === 0) this.#byConnection.delete(connection);
    }
  }

  /** Cancels every query with this key, and gives whether there was one. */
  cancel(key: string): boolean {
    let wasFound = false;
    for (const queries of this.#byConnection.values()) {
      for (const query of queries) {
        if (query.key !== key) continue;
        wasFound = true;
        query.work.cancel();
      }
    }
    return wasFound;
  }

  probe(connection: Connection): void {
    const queries = [...(this.#byConnection.get(connection) ?? [])];
    for (const exchange of new Set(queries.map((query) => query.exchange))) exchange.writer.probe();
  }

  abandon(connection: Connection): void {
    for (const { work } of this.#byConnection.get(connection) ?? []) work.cancel();
  }
}
