// JSON-RPC 2.0 requests and responses, less strict than the standard where real clients are.
import { LosslessNumber } from 'lossless-json';
import { ServiceError } from '../../core/service-error.js';
import type { Failure } from '../failure.js';
import { jsonReply, type Reply } from '../http/reply.js';
import { ERROR_CODES, type ErrorCodes } from './error-codes.js';

export const NO_ID = 'null';

export type Id = string | number | LosslessNumber;

export function isId(value: unknown): value is Id {
  return typeof value === 'string' || typeof value === 'number' || value instanceof LosslessNumber;
}

/** An id as the JSON text that the client sent. */
export function idToJson(id: Id): string {
  return id instanceof LosslessNumber ? id.value : JSON.stringify(id);
}

/** A request without an id is no notification here: real clients wait for its answer. */
export function idOf(request: unknown): string {
  const id = isRecord(request) ? request.id : undefined;
  if (id === undefined || id === null) return NO_ID;
  if (isId(id)) return idToJson(id);
  throw new ServiceError('INVALID_REQUEST', 'id must be a string, a number or null');
}

export function callOf(request: unknown): { method: string; params: unknown } {
  if (!isRecord(request) || typeof request.method !== 'string') {
    throw new ServiceError('INVALID_REQUEST', 'A request must be an object that names a method');
  }
  return { method: request.method, params: request.params ?? {} };
}

/** One line of JSON. Text or bytes are a result that is JSON already. */
export function resultReply(id: string, result: unknown, gzipFrom?: number): Reply {
  const start = `{"jsonrpc":"2.0","id":${id},"result":`;
  const body =
    result instanceof Uint8Array
      ? Buffer.concat([Buffer.from(start), result, Buffer.from('}\n')])
      : `${start}${typeof result === 'string' ? result : JSON.stringify(result)}}\n`;
  return jsonReply(200, body, gzipFrom);
}

export function errorReply(
  id: string,
  { reason, message }: Failure,
  ownCodes?: Partial<ErrorCodes>,
): Reply {
  const { code, status } = ownCodes?.[reason] ?? ERROR_CODES[reason];
  return encodedErrorReply(id, JSON.stringify({ code, message }), status);
}

export function encodedErrorReply(id: string, error: string, status = 200): Reply {
  return jsonReply(status, `{"jsonrpc":"2.0","id":${id},"error":${error}}\n`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
