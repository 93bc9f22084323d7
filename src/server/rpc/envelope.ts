// JSON-RPC 2.0 requests and responses, less strict than the standard where real clients are.
import { LosslessNumber } from 'lossless-json';
import { ServiceError } from '../../core/service-error.js';
import { FAILURES, type Failure, type FailureCodes } from './failure.js';

/** One line of JSON, and the HTTP status that it calls for. */
export interface Response {
  readonly status: number;
  readonly body: string | Uint8Array;
  /** The content type, where it is not JSON. */
  readonly type?: string;
  /** From this many bytes on, it is compressed for a client that asks. Left out, never. */
  readonly gzipFrom?: number;
}

export const NO_ID = 'null';

/** An id as the JSON text that the client sent. */
export function idToJson(id: string | number | LosslessNumber): string {
  return id instanceof LosslessNumber ? id.value : JSON.stringify(id);
}

/** A request without an id is no notification here: real clients wait for its answer. */
export function idOf(request: unknown): string {
  const id = isRecord(request) ? request.id : undefined;
  if (id === undefined || id === null) return NO_ID;
  if (typeof id === 'string' || typeof id === 'number' || id instanceof LosslessNumber) {
    return idToJson(id);
  }
  throw new ServiceError('INVALID_REQUEST', 'id must be a string, a number or null');
}

export function callOf(request: unknown): { method: string; params: unknown } {
  if (!isRecord(request) || typeof request.method !== 'string') {
    throw new ServiceError('INVALID_REQUEST', 'A request must be an object that names a method');
  }
  return { method: request.method, params: request.params ?? {} };
}

/** Text or bytes are a result that is JSON already. */
export function resultResponse(id: string, result: unknown, gzipFrom?: number): Response {
  const start = `{"jsonrpc":"2.0","id":${id},"result":`;
  const body =
    result instanceof Uint8Array
      ? Buffer.concat([Buffer.from(start), result, Buffer.from('}\n')])
      : `${start}${typeof result === 'string' ? result : JSON.stringify(result)}}\n`;
  return { status: 200, body, gzipFrom };
}

export function errorResponse(
  id: string,
  { reason, message }: Failure,
  codes?: FailureCodes,
): Response {
  const { code, status } = codes?.[reason] ?? FAILURES[reason];
  return encodedErrorResponse(id, JSON.stringify({ code, message }), status);
}

export function encodedErrorResponse(id: string, error: string, status = 200): Response {
  return { status, body: `{"jsonrpc":"2.0","id":${id},"error":${error}}\n` };
}

export const BATCH_END = ']\n';

/** A response as an item of a batch: what stands before it, and itself without its line's end. */
export function batchPart({ body }: Response, index: number): Uint8Array[] {
  const line = typeof body === 'string' ? Buffer.from(body) : body;
  return [Buffer.from(index === 0 ? '[' : ','), line.subarray(0, -1)];
}

export function batchResponse(responses: readonly Response[]): Response {
  const parts = responses.flatMap(batchPart);
  const { status } = responses[0];
  return {
    status: responses.every((response) => response.status === status) ? status : 200,
    body: Buffer.concat([...parts, Buffer.from(BATCH_END)]),
    gzipFrom: responses.find(({ gzipFrom }) => gzipFrom !== undefined)?.gzipFrom,
  };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
