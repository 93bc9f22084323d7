import type { Logger } from '../core/logger.js';
import { now } from '../engine/clock.js';
import { type Failure, failureOf } from './failure.js';
import type { Exchange } from './http/exchange.js';
import type { Metrics } from './metrics.js';

/** Records how each call ended, in the metrics and the log. */
export class Outcomes {
  readonly #metrics: Metrics;
  readonly #logger: Logger;
  /** A batch gets one warning, however many of its calls are refused. */
  readonly #warnedOf = new WeakSet<Exchange>();

  constructor(metrics: Metrics, logger: Logger) {
    this.#metrics = metrics;
    this.#logger = logger;
  }

  record({ client, arrivedAt }: Exchange, method: string, outcome: string): void {
    const ms = now() - arrivedAt;
    this.#metrics.recordCall(method, outcome, ms);
    this.#logger.debug({ client, method, outcome, ms }, 'call');
  }

  /** Gives what the client may know of the error. */
  recordError(exchange: Exchange, method: string, error: unknown): Failure {
    const failure = failureOf(error);
    const { reason, message } = failure;
    const { client } = exchange;
    if (reason === 'INTERNAL') this.#logger.error({ client, method, err: error }, 'internal error');
    if ((reason === 'FORBIDDEN' || reason === 'UNAUTHORIZED') && !this.#warnedOf.has(exchange)) {
      this.#warnedOf.add(exchange);
      this.#logger.warn({ client, method, error: message }, 'access refused');
    }
    this.record(exchange, method, reason.toLowerCase());
    return failure;
  }
}
