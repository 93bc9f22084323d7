// Receives a request's body within the limits on its size, and the budget for requests.
import { GrowingBytes } from '../../core/growing-bytes.js';
import { ServiceError } from '../../core/service-error.js';
import { MAX_ADMIN_BODY_BYTES, MAX_BODY_BYTES } from '../limits.js';
import type { Exchange } from './exchange.js';

/** Text, or bytes for a body that only an administrator may send, or why it is refused. */
export type RequestBody = string | Uint8Array<ArrayBuffer> | ServiceError;

const decoder = new TextDecoder();

export function textOf(body: string | Uint8Array): string {
  return typeof body === 'string' ? body : decoder.decode(body);
}

/**
 * The body counts against the budget for requests until `answer` has ended. A refused body is dropped
 * as it comes: closing on its sender would hide the refusal from it.
 */
export function readBody(exchange: Exchange, answer: (body: RequestBody) => Promise<void>): void {
  const { request, connection } = exchange;
  const announced = Number(request.headers['content-length'] ?? 0);
  /** Nearly every body is one chunk, which needs no copy. */
  let received: Buffer | GrowingBytes | undefined;
  let heldBytes = 0;

  const finish = (body: RequestBody): void => {
    request.off('data', onData).off('end', onEnd);
    received = connection.receivingSince = undefined;
    void answer(body).then(() => connection.requestBytes.release(heldBytes));
  };
  const onEnd = (): void => {
    if (!(received instanceof GrowingBytes)) return finish(decoder.decode(received));
    finish(received.length > MAX_BODY_BYTES ? received.bytes : decoder.decode(received.bytes));
  };
  const onData = (chunk: Buffer): void => {
    const size = (received?.length ?? 0) + chunk.length;
    const refusal = sizeRefusal(size, exchange);
    if (refusal) return finish(refusal);
    if (Math.max(size, announced) <= MAX_BODY_BYTES) {
      if (!connection.requestBytes.tryHold(chunk.length)) return finish(overloaded());
      heldBytes += chunk.length;
    }
    if (size !== announced) connection.receivingSince ??= exchange.arrivedAt;
    received = received ? joined(received, chunk, announced) : chunk;
  };
  request.on('data', onData).on('end', onEnd);
  const refusal = sizeRefusal(announced, exchange);
  if (refusal) finish(refusal);
}

function joined(start: Buffer | GrowingBytes, chunk: Buffer, announced: number): GrowingBytes {
  const all = start instanceof GrowingBytes ? start : new GrowingBytes();
  // A large body gets all its room now, since moving megabytes would hold the thread up.
  if (start.length + chunk.length > MAX_BODY_BYTES) all.reserve(announced || MAX_ADMIN_BODY_BYTES);
  if (!(start instanceof GrowingBytes)) all.append(start);
  all.append(chunk);
  return all;
}

function sizeRefusal(bytes: number, exchange: Exchange): ServiceError | undefined {
  if (bytes <= MAX_BODY_BYTES) return undefined;
  if (bytes <= MAX_ADMIN_BODY_BYTES && !exchange.adminRefusal()) return undefined;
  return new ServiceError(
    'TOO_LARGE',
    `A request body may have at most ${MAX_BODY_BYTES} bytes, ` +
      `or ${MAX_ADMIN_BODY_BYTES} from an administrator (see --admin-from)`,
  );
}

function overloaded(): ServiceError {
  return new ServiceError('OVERLOADED', 'Too many large requests are already under way');
}
