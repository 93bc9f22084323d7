// The REST routes of the production pathfinder, with its statuses and bodies.
import type { IncomingMessage } from 'node:http';
import type { Json } from '../../engine/threads/json-parcel.js';
import type { AnswerForm } from '../../transfer/json/answer.js';
import { requestOfBody, requestOfQuery } from './request.js';
import { parseJson } from '../../formats/json/parse.js';
import type { TransferRequest } from '../../transfer/types.js';
import { isRecord, type Response } from '../rpc/envelope.js';
import type { Failure } from '../rpc/failure.js';
import { pathOf } from '../pages/page.js';

/** Production is published under /pathfinder/, and its paths match in any case. */
const ROUTE = /^(?:\/pathfinder)?\/find(path|maxflow)\/?$/i;

export interface RouteCall {
  readonly form: AnswerForm;
  /** Throws if the request is malformed. */
  read(): TransferRequest;
}

export function routeOf(request: IncomingMessage): AnswerForm | undefined {
  const { method, url } = request;
  const name = url === '/' ? undefined : ROUTE.exec(pathOf(request))?.[1].toLowerCase();
  const isRead = method === 'GET' || method === 'HEAD';
  if (name === 'path' && (isRead || method === 'POST')) return 'findPath';
  return name === 'maxflow' && isRead ? 'findMaxFlow' : undefined;
}

/** Undefined for another path, and for JSON-RPC, which may be sent to any path. */
export function routeCallOf(request: IncomingMessage, body: string): RouteCall | undefined {
  const form = routeOf(request);
  if (form === undefined) return undefined;
  if (request.method !== 'POST') {
    const query = /\?.*/.exec(request.url ?? '')?.[0];
    // Without this, it would be the largest payment within the limits, not the network's maximum.
    const unlimited = form === 'findMaxFlow' && { maxTransfers: undefined, quantized: undefined };
    return { form, read: () => ({ ...requestOfQuery(new URLSearchParams(query)), ...unlimited }) };
  }
  try {
    const json = parseJson(body);
    const isRpc = Array.isArray(json) || (isRecord(json) && 'method' in json);
    return isRpc ? undefined : { form, read: () => requestOfBody(json) };
  } catch (error) {
    const read = (): never => {
      throw error;
    };
    return { form, read };
  }
}

export function routeAnswer(body: Json): Response {
  return { status: 200, body, gzipFrom: 0 };
}

export function routeRefusal({ reason, message }: Failure): Response {
  switch (reason) {
    case 'PARSE_ERROR':
    case 'INVALID_ARGUMENT':
    case 'LIMIT_EXCEEDED':
      return { status: 400, body: JSON.stringify(message) };
    case 'NO_GRAPH':
      return { status: 503, body: 'Graphs are not loaded yet.', type: 'text/plain' };
    case 'OVERLOADED':
      return { status: 503, body: '' };
    case 'TIMEOUT':
      return { status: 504, body: '' };
    default:
      return { status: 500, body: '' };
  }
}
