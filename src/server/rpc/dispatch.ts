// From one JSON-RPC request to its reply: by a method of ours, or by the server of --forward-to.
import { ServiceError } from '../../core/service-error.js';
import type { Json } from '../../engine/threads/json-parcel.js';
import { chainRefusal } from '../chain.js';
import { forwardedAs } from '../forward/methods.js';
import { ForwardedError } from '../forward/reply.js';
import type { Exchange } from '../http/exchange.js';
import type { Reply } from '../http/reply.js';
import { readParams } from '../json-types/json-type.js';
import type { Outcomes } from '../outcomes.js';
import type { Services } from '../services.js';
import { callOf, encodedErrorReply, errorReply, idOf, NO_ID, resultReply } from './envelope.js';
import type { Call, Method } from './method.js';

/** Stands in the metrics for every name that a client made up. */
const NO_METHOD = 'unknown';

/** How a request came: alone, or as one of a batch. */
export interface Arrival {
  readonly exchange: Exchange;
  readonly isAlone: boolean;
  readonly isNext: Call['isNext'];
}

export class Dispatcher {
  readonly #methods: ReadonlyMap<string, Method>;
  readonly #services: Services;
  readonly #outcomes: Outcomes;

  constructor(methods: readonly Method[], services: Services, outcomes: Outcomes) {
    this.#methods = new Map(methods.map((method) => [method.name, method]));
    this.#services = services;
    this.#outcomes = outcomes;
  }

  /**
   * Never fails: every error becomes a reply. `textOf` gives the request as it was written.
   * Not `async`, which would hold the parsed request, at twenty times its text, until the answer.
   */
  dispatch(request: unknown, textOf: () => string, arrival: Arrival): Promise<Reply> {
    const { exchange, isAlone, isNext } = arrival;
    let id = NO_ID;
    let method: Method | undefined;
    try {
      id = idOf(request);
      const { method: name, params } = callOf(request);
      const sendEarly = (early: Json): void => exchange.writer.sendEarly(resultReply(id, early));
      const call = { exchange, id, isNext, sendEarly: isAlone ? sendEarly : undefined };
      method = this.#methods.get(name);
      if (!method) return this.#forward(name, textOf, call);
      if (method.isAdministrative) this.#checkAccess(method, exchange);
      const running = method.run(readParams(method.params, params), call, this.#services);
      return this.#replyTo(running, method.name, call);
    } catch (error) {
      return Promise.resolve(this.fail(error, exchange, id, method?.name));
    }
  }

  /** Records a call that has worked, and gives its reply. */
  succeed(result: unknown, exchange: Exchange, id: string, method = NO_METHOD): Reply {
    this.#outcomes.record(exchange, method, 'ok');
    return resultReply(id, result, this.#methods.get(method)?.gzipFrom);
  }

  /** Records a call that has failed, and gives its reply. */
  fail(error: unknown, exchange: Exchange, id = NO_ID, method = NO_METHOD): Reply {
    if (error instanceof ForwardedError) {
      this.#outcomes.record(exchange, method, 'forwarded_error');
      return encodedErrorReply(id, error.json);
    }
    const failure = this.#outcomes.recordError(exchange, method, error);
    return errorReply(id, failure, this.#methods.get(method)?.errorCodes);
  }

  #checkAccess(method: Method, exchange: Exchange): void {
    const refusal = exchange.adminRefusal() ?? chainRefusal(this.#services.chain);
    if (!refusal) return;
    method.onRefused?.(this.#services);
    throw refusal;
  }

  #forward(name: string, textOf: () => string, call: Call): Promise<Reply> {
    const { forwarder, openQueries } = this.#services;
    const label = forwarder && forwardedAs(name);
    if (!label) {
      throw new ServiceError('METHOD_NOT_FOUND', `No method ${JSON.stringify(name.slice(0, 100))}`);
    }
    const { exchange, id } = call;
    try {
      const forwarded = forwarder.forward(name, textOf(), exchange);
      return this.#replyTo(openQueries.track(exchange, id, forwarded), label, call);
    } catch (error) {
      return Promise.resolve(this.fail(error, exchange, id, label));
    }
  }

  async #replyTo(running: unknown, method: string, { exchange, id }: Call): Promise<Reply> {
    try {
      return this.succeed(await running, exchange, id, method);
    } catch (error) {
      return this.fail(error, exchange, id, method);
    }
  }
}
