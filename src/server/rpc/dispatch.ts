// From the text of a request body to its response: single calls, batches and production's routes.
import { now } from '../../engine/clock.js';
import type { Json } from '../../engine/threads/json-parcel.js';
import { ServiceError } from '../../core/service-error.js';
import { PathfinderError } from '../../core/errors.js';
import { chainRefusal } from '../chain.js';
import { BatchWriter } from './batch-writer.js';
import { callOf, errorResponse, idOf, NO_ID, resultResponse } from './envelope.js';
import { encodedErrorResponse, type Response } from './envelope.js';
import type { Call, Exchange } from './exchange.js';
import { type Failure, errorOf, failureOf } from './failure.js';
import type { Forwarder } from '../forward/forwarder.js';
import { partsOf } from '../forward/json-text.js';
import { forwardedAs } from '../forward/methods.js';
import { ForwardedError } from '../forward/reply.js';
import { type Reading, readLargeBody } from './large-body.js';
import { MAX_BATCH_LENGTH } from '../limits.js';
import { parseParams, type Method, type Services } from './method.js';
import { askAsProduction } from './methods/find-path.js';
import { METHODS } from './methods/index.js';
import type { Metrics } from '../pages/metrics.js';
import { parseJson } from '../../formats/json/parse.js';
import { type RouteCall, routeAnswer, routeRefusal } from '../production/routes.js';

/** Where a call's response stands among those of its request. */
type Place = Omit<Call, 'id' | 'sendEarly'> & { readonly isAlone: boolean };

/** A call of a method that is not ours. */
interface Foreign {
  readonly name: string;
  readonly label: string;
  readonly text: string;
}

const methodsByName = new Map(METHODS.map((method) => [method.name, method]));
/** Stands in the metrics for every name that a client made up. */
const NO_METHOD = 'unknown';

/**
 * Its public methods never fail: every error becomes a response. What waits for an answer does not
 * hold the parsed request, which can take twenty times the memory of its text. So the functions that
 * see one are not `async`.
 */
export class Dispatcher {
  readonly #services: Services;
  readonly #metrics: Metrics;
  /** A batch gets one warning, however many of its calls are refused. */
  readonly #warnedOf = new WeakSet<Exchange>();

  constructor(services: Services, metrics: Metrics) {
    this.#services = services;
    this.#metrics = metrics;
  }

  answer(body: string, exchange: Exchange): Promise<void> {
    const { writer } = exchange;
    try {
      const request = parseJson(body);
      if (Array.isArray(request)) return this.#answerBatch(request, body, exchange);
      const place = { exchange, isNext: () => writer.isDrained, isAlone: true };
      return this.#answerCall(request, () => body, place).then((last) => writer.end(last));
    } catch (error) {
      return this.refuse(error, exchange);
    }
  }

  /** For an administrator's body that is too large to parse here. */
  async answerLarge(bytes: Uint8Array<ArrayBuffer>, exchange: Exchange): Promise<void> {
    const decode = (body: Uint8Array): string => new TextDecoder().decode(body);
    if (this.#services.chain) return this.answer(decode(bytes), exchange);
    let reading = { kind: 'other', bytes } as Reading;
    try {
      const edgeCount = await this.#services.changes.update(async (network) => {
        reading = await readLargeBody({ bytes, network });
        if (reading.kind === 'refusal') throw errorOf(reading.failure);
        return reading.kind === 'update' ? reading.change : undefined;
      });
      if (reading.kind === 'other') return await this.answer(decode(reading.bytes), exchange);
      this.#record(exchange, reading.method ?? NO_METHOD, 'ok');
      exchange.writer.end(resultResponse(reading.id, edgeCount));
    } catch (error) {
      if (reading.kind === 'other') return this.refuse(error, exchange);
      exchange.writer.end(this.#refusal(error, exchange, reading.id, reading.method));
    }
  }

  answerRoute(route: RouteCall, exchange: Exchange): Promise<void> {
    const { writer } = exchange;
    const label = `/${route.form}`;
    const succeed = (json: Json): void => {
      this.#record(exchange, label, 'ok');
      writer.end(routeAnswer(json));
    };
    const fail = (error: unknown): void =>
      writer.end(routeRefusal(this.#recordFailure(error, exchange, label)));
    try {
      const call = { exchange, id: NO_ID, isNext: () => writer.isDrained };
      return askAsProduction(route.form, route.read(), call, this.#services).then(succeed, fail);
    } catch (error) {
      return Promise.resolve(fail(error));
    }
  }

  refuse(error: unknown, exchange: Exchange): Promise<void> {
    return Promise.resolve(exchange.writer.end(this.#refusal(error, exchange)));
  }

  #answerBatch(requests: unknown[], body: string, exchange: Exchange): Promise<void> {
    checkBatchLength(requests.length);
    const batch = new BatchWriter(exchange.writer, exchange.connection.replies, requests.length);
    let texts: string[] | undefined;
    const answers: Promise<void>[] = [];
    for (let index = 0; index < requests.length; index++) {
      const textOf = (): string => (texts ??= partsOf(body))[index];
      const place = { exchange, isNext: () => batch.isNext(index), isAlone: false };
      const answer = this.#answerCall(requests[index], textOf, place);
      answers.push(answer.then((response) => batch.add(index, response)));
    }
    return Promise.all(answers).then(() => undefined);
  }

  #refusal(error: unknown, exchange: Exchange, id = NO_ID, method = NO_METHOD): Response {
    const failure = this.#recordFailure(error, exchange, method);
    return errorResponse(id, failure, methodsByName.get(method)?.failures);
  }

  #recordFailure(error: unknown, exchange: Exchange, method: string): Failure {
    const failure = failureOf(error);
    const facts = { client: exchange.client, method };
    const { logger } = this.#services;
    if (failure.reason === 'INTERNAL') logger.error({ ...facts, err: error }, 'internal error');
    const isRefusal = failure.reason === 'FORBIDDEN' || failure.reason === 'UNAUTHORIZED';
    if (isRefusal && !this.#warnedOf.has(exchange)) {
      this.#warnedOf.add(exchange);
      logger.warn({ ...facts, error: failure.message }, 'access refused');
    }
    this.#record(exchange, method, failure.reason.toLowerCase());
    return failure;
  }

  /** `textOf` gives the request as it was written. */
  #answerCall(request: unknown, textOf: () => string, place: Place): Promise<Response> {
    const { exchange, isNext, isAlone } = place;
    let id = NO_ID;
    let method: Method | undefined;
    try {
      id = idOf(request);
      const { method: name, params } = callOf(request);
      method = methodsByName.get(name);
      if (!method) {
        const { forwarder } = this.#services;
        const label = forwarder && forwardedAs(name);
        if (!label) throw noSuchMethod(name);
        return this.#forward(forwarder, { name, label, text: textOf() }, { exchange, id, isNext });
      }
      const refusal =
        method.isAdministrative && (exchange.adminRefusal() ?? chainRefusal(this.#services.chain));
      if (refusal) {
        method.onRefused?.(this.#services);
        throw refusal;
      }
      const sendEarly = (early: Json): void => exchange.writer.sendEarly(resultResponse(id, early));
      const call = { exchange, id, isNext, sendEarly: isAlone ? sendEarly : undefined };
      const running = method.run(parseParams(method, params), call, this.#services);
      return this.#responseTo(running, method, call);
    } catch (error) {
      return Promise.resolve(this.#refusal(error, exchange, id, method?.name));
    }
  }

  async #responseTo(running: unknown, method: Method, { exchange, id }: Call): Promise<Response> {
    try {
      const result: unknown = await running;
      this.#record(exchange, method.name, 'ok');
      return resultResponse(id, result, method.gzipFrom);
    } catch (error) {
      return this.#refusal(error, exchange, id, method.name);
    }
  }

  async #forward(
    forwarder: Forwarder,
    { name, label, text }: Foreign,
    call: Call,
  ): Promise<Response> {
    const { exchange, id } = call;
    try {
      const job = forwarder.forward(name, text, exchange);
      const result = await this.#services.openQueries.track(call, job);
      this.#record(exchange, label, 'ok');
      return resultResponse(id, result);
    } catch (error) {
      if (!(error instanceof ForwardedError)) return this.#refusal(error, exchange, id, label);
      this.#record(exchange, label, 'forwarded_error');
      return encodedErrorResponse(id, error.json);
    }
  }

  #record({ client, arrivedAt }: Exchange, method: string, outcome: string): void {
    const ms = now() - arrivedAt;
    this.#metrics.recordCall(method, outcome, ms);
    this.#services.logger.debug({ client, method, outcome, ms }, 'call');
  }
}

function noSuchMethod(name: string): ServiceError {
  return new ServiceError('METHOD_NOT_FOUND', `No method ${JSON.stringify(name.slice(0, 100))}`);
}

function checkBatchLength(length: number): void {
  if (length === 0) throw new ServiceError('INVALID_REQUEST', 'A batch must not be empty');
  if (length > MAX_BATCH_LENGTH) {
    const message = `A batch may hold at most ${MAX_BATCH_LENGTH} requests, got ${length}`;
    throw new PathfinderError('LIMIT_EXCEEDED', message);
  }
}
