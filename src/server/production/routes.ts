// The REST routes of the production pathfinder, with its statuses and bodies.
import type { IncomingMessage } from 'node:http';
import { ServiceError } from '../../core/service-error.js';
import { parseJson } from '../../formats/json/parse.js';
import type { AnswerForm } from '../../transfer/json/answer.js';
import type { TransferRequest } from '../../transfer/types.js';
import type { Failure } from '../failure.js';
import type { Exchange } from '../http/exchange.js';
import { jsonReply, type Reply } from '../http/reply.js';
import { type RequestBody, textOf } from '../http/request-body.js';
import type { Outcomes } from '../outcomes.js';
import type { RpcEndpoint } from '../rpc/endpoint.js';
import { isRecord, NO_ID } from '../rpc/envelope.js';
import type { Services } from '../services.js';
import { askAsProduction } from './find-path.js';
import { requestOfBody, requestOfQuery } from './request.js';

/** Production is published under /pathfinder/, and its paths match in any case. */
const ROUTE = /^(?:\/pathfinder)?\/find(path|maxflow)\/?$/i;
const ALWAYS_GZIP = 0;

/** A route goes by the name of the form in which it answers. */
export function routeOf({ request: { method }, path }: Exchange): AnswerForm | undefined {
  const name = ROUTE.exec(path)?.[1].toLowerCase();
  const isRead = method === 'GET' || method === 'HEAD';
  if (name === 'path' && (isRead || method === 'POST')) return 'findPath';
  return name === 'maxflow' && isRead ? 'findMaxFlow' : undefined;
}

export class ProductionRoutes {
  readonly #rpc: RpcEndpoint;
  readonly #services: Services;
  readonly #outcomes: Outcomes;

  /** JSON-RPC may be sent to any path, so `rpc` gets whatever is not a route's own request. */
  constructor(rpc: RpcEndpoint, services: Services, outcomes: Outcomes) {
    this.#rpc = rpc;
    this.#services = services;
    this.#outcomes = outcomes;
  }

  /** Never fails: every error becomes a response. Not `async`, which would hold on to the body. */
  answer(route: AnswerForm, body: RequestBody, exchange: Exchange): Promise<void> {
    if (body instanceof ServiceError) return this.#rpc.answer(body, exchange);
    try {
      const text = textOf(body);
      const request = requestOf(route, exchange.request, text);
      return request ? this.#ask(route, request, exchange) : this.#rpc.answer(text, exchange);
    } catch (error) {
      this.#refuse(route, error, exchange);
      return Promise.resolve();
    }
  }

  async #ask(route: AnswerForm, request: TransferRequest, exchange: Exchange): Promise<void> {
    const { writer } = exchange;
    writer.keepStatusOpen();
    try {
      const call = { exchange, id: NO_ID, isNext: () => writer.isDrained };
      const answer = await askAsProduction(route, request, call, this.#services);
      this.#outcomes.record(exchange, `/${route}`, 'ok');
      writer.end(jsonReply(200, answer, ALWAYS_GZIP));
    } catch (error) {
      this.#refuse(route, error, exchange);
    }
  }

  #refuse(route: AnswerForm, error: unknown, exchange: Exchange): void {
    exchange.writer.end(refusalFor(this.#outcomes.recordError(exchange, `/${route}`, error)));
  }
}

/** Undefined for JSON-RPC. */
function requestOf(
  route: AnswerForm,
  { method, url = '' }: IncomingMessage,
  body: string,
): TransferRequest | undefined {
  if (method === 'POST') {
    const json = parseJson(body);
    const isRpc = Array.isArray(json) || (isRecord(json) && 'method' in json);
    return isRpc ? undefined : requestOfBody(json);
  }
  const request = requestOfQuery(new URLSearchParams(/\?.*/.exec(url)?.[0]));
  if (route !== 'findMaxFlow') return request;
  // Otherwise it would be the largest payment within the limits, not the network's maximum.
  return { ...request, maxTransfers: undefined, quantized: undefined };
}

function refusalFor({ reason, message }: Failure): Reply {
  switch (reason) {
    case 'PARSE_ERROR':
    case 'INVALID_ARGUMENT':
    case 'LIMIT_EXCEEDED':
      return jsonReply(400, JSON.stringify(message));
    case 'NO_GRAPH':
      return asPlainText(jsonReply(503, 'Graphs are not loaded yet.'));
    case 'OVERLOADED':
      return jsonReply(503, '');
    case 'TIMEOUT':
      return jsonReply(504, '');
    default:
      return jsonReply(500, '');
  }
}

function asPlainText(reply: Reply): Reply {
  return { ...reply, headers: { ...reply.headers, 'content-type': 'text/plain' } };
}
