import type { Query } from '../../engine/answer.js';
import type { Json, OnProgress } from '../../engine/threads/json-parcel.js';
import type { Services } from '../services.js';
import type { Call } from './method.js';

interface AskOptions {
  /** Capped by the server's. */
  readonly timeoutMs?: number;
  readonly onProgress?: OnProgress;
}

/** Runs a call's query through its connection's window. A wait for a slow reader is not counted. */
export function askEngine(
  query: Query,
  call: Call,
  services: Services,
  { timeoutMs = Infinity, onProgress }: AskOptions = {},
): Promise<Json> {
  const { connection, arrivedAt } = call.exchange;
  const deadline = arrivedAt + Math.min(timeoutMs, services.timeoutMs);
  const job = connection.queries.submit({
    isNext: call.isNext,
    start: (pausedMs) =>
      services.engine.query(query, { deadline: deadline + pausedMs, onProgress }),
  });
  return services.openQueries.track(call.exchange, call.id, job);
}
