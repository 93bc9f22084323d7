// --forward-to: the Circles SDKs ask all their questions at one URL, so we pass on those not for us.
import { PathfinderError } from '../../core/errors.js';
import { Limiter } from '../../core/limiter.js';
import type { Logger } from '../../core/logger.js';
import { ServiceError } from '../../core/service-error.js';
import { now } from '../../engine/clock.js';
import { postJson, RemoteError } from '../../remote/post-json.js';
import type { SecretUrl } from '../../remote/secret-url.js';
import type { Exchange } from '../http/exchange.js';
import type { Cancellable } from '../http/query-window.js';
import { MAX_FORWARDED_BYTES, MAX_RUNNING_FORWARDS, MAX_WAITING_FORWARDS } from '../limits.js';
import { memberOf } from './json-scan.js';
import { forwardFailure, resultOf } from './reply.js';

const WARNING_INTERVAL_MS = 10_000;

export class Forwarder {
  readonly limiter = new Limiter(MAX_RUNNING_FORWARDS);
  readonly #url: SecretUrl;
  readonly #timeoutMs: number;
  readonly #logger: Logger;
  /** The calls of a batch share one limit, since they do not wait for the client to read. */
  readonly #bytesTaken = new WeakMap<Exchange, number>();
  #warnedAt = -Infinity;

  constructor(url: SecretUrl, timeoutMs: number, logger: Logger) {
    this.#url = url;
    this.#timeoutMs = timeoutMs;
    this.#logger = logger;
  }

  /** Of the client's call, given as it was written, only the params go along, and no header. */
  forward(method: string, callText: string, exchange: Exchange): Cancellable<string> {
    if (this.limiter.waiting >= MAX_WAITING_FORWARDS) {
      const message = `${MAX_WAITING_FORWARDS} calls are already waiting to be forwarded`;
      throw new ServiceError('OVERLOADED', message);
    }
    const params = memberOf(callText, 'params') ?? 'null';
    const start = `{"jsonrpc":"2.0","id":1,"method":${JSON.stringify(method)}`;
    const body = `${start},"params":${params === 'null' ? '[]' : params}}`;

    const stop = new AbortController();
    const timer = setTimeout(
      () => stop.abort(this.#timeout()),
      Math.max(0, exchange.arrivedAt + this.#timeoutMs - now()),
    );
    const result = this.limiter
      .run(() => this.#ask(body, exchange, stop.signal), stop.signal)
      .catch((error: unknown) => {
        throw this.#noted(error);
      })
      .finally(() => clearTimeout(timer));
    return { result, cancel: () => stop.abort(new PathfinderError('CANCELLED', 'cancelled')) };
  }

  async #ask(body: string, exchange: Exchange, signal: AbortSignal): Promise<string> {
    const taken = (): number => this.#bytesTaken.get(exchange) ?? 0;
    try {
      if (taken() > MAX_FORWARDED_BYTES) throw tooLarge();
      const bounds = { timeoutMs: this.#timeoutMs, maxBytes: MAX_FORWARDED_BYTES, signal };
      const reply = await postJson(this.#url, body, bounds);
      this.#bytesTaken.set(exchange, taken() + Buffer.byteLength(reply.text));
      if (taken() > MAX_FORWARDED_BYTES) throw tooLarge();
      return await resultOf(reply, this.#url.redact);
    } catch (error) {
      if (!(error instanceof RemoteError)) throw error;
      signal.throwIfAborted();
      if (error.reason === 'timeout') throw this.#timeout();
      if (error.reason !== 'too_large') throw forwardFailure(error.message);
      this.#bytesTaken.set(exchange, Infinity);
      throw tooLarge();
    }
  }

  #timeout(): PathfinderError {
    const message = `The server of --forward-to did not answer within ${this.#timeoutMs} ms`;
    return new PathfinderError('TIMEOUT', message);
  }

  /** Warns the operator of a server that fails, but not for every call. */
  #noted(error: unknown): unknown {
    const isOutage =
      (error instanceof ServiceError && error.code === 'FORWARD_FAILED') ||
      (error instanceof PathfinderError && error.code === 'TIMEOUT');
    if (isOutage && now() - this.#warnedAt > WARNING_INTERVAL_MS) {
      this.#warnedAt = now();
      this.#logger.warn({ to: this.#url.origin, error: error.message }, 'forwarding failed');
    }
    return error;
  }
}

function tooLarge(): PathfinderError {
  const message = `The forwarded replies to one request may have at most ${MAX_FORWARDED_BYTES} bytes`;
  return new PathfinderError('LIMIT_EXCEEDED', message);
}
