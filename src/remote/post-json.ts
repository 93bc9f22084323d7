// One bounded POST of JSON to a secret URL.
import { isAscii } from 'node:buffer';
import { GrowingBytes } from '../core/growing-bytes.js';
import { messageOf } from '../core/service-error.js';
import type { SecretUrl } from './secret-url.js';

export interface PostOptions {
  /** For the whole request, from connecting to the last byte. */
  readonly timeoutMs: number;
  /** Of the reply, once unpacked. */
  readonly maxBytes: number;
  readonly signal?: AbortSignal;
}

export interface RemoteReply {
  /** Any but a redirect: servers send JSON-RPC errors with all kinds of status. */
  readonly status: number;
  readonly headers: Headers;
  /** As it came. Pass what you quote of it through the URL's `redact`. */
  readonly text: string;
}

export type RemoteFailure = 'unreachable' | 'timeout' | 'too_large' | 'redirect' | 'cancelled';

/** Safe to show and to log. It has no `cause`, which could hold the URL. */
export class RemoteError extends Error {
  override readonly name = 'RemoteError';
  readonly reason: RemoteFailure;

  constructor(reason: RemoteFailure, message: string) {
    super(message);
    this.reason = reason;
  }
}

/** Throws nothing but a `RemoteError`, whose message reads on from a name for the server. */
export async function postJson(
  url: SecretUrl,
  body: string,
  { timeoutMs, maxBytes, signal }: PostOptions,
): Promise<RemoteReply> {
  const { href, headers } = url.reveal();
  // Not AbortSignal.any, which in Node 20 leaks on a signal that lives long.
  const stop = new AbortController();
  const cancel = (): void => stop.abort(new RemoteError('cancelled', 'was no longer waited for'));
  const timer = setTimeout(() => {
    stop.abort(new RemoteError('timeout', `did not answer within ${Math.round(timeoutMs)} ms`));
  }, timeoutMs);
  if (signal?.aborted) cancel();
  signal?.addEventListener('abort', cancel);
  try {
    const response = await fetch(href, {
      method: 'POST',
      headers: { ...headers, 'content-type': 'application/json', accept: 'application/json' },
      body,
      redirect: 'manual',
      signal: stop.signal,
    });
    const { status } = response;
    if (status >= 300 && status < 400) {
      throw new RemoteError('redirect', `sent a redirect (HTTP ${status}), which is not followed`);
    }
    return { status, headers: response.headers, text: await readText(response, maxBytes) };
  } catch (error) {
    const failure = error instanceof RemoteError ? error : unreachable(error, url);
    // Frees the connection of a reply that was not read. An earlier abort keeps its reason.
    stop.abort(failure);
    throw stop.signal.reason;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
  }
}

async function readText({ body }: Response, maxBytes: number): Promise<string> {
  const received = new GrowingBytes();
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    if (received.length + chunk.length > maxBytes)
      throw new RemoteError('too_large', `sent more than ${maxBytes} bytes`);
    received.append(chunk);
  }
  const bytes = Buffer.from(received.bytes.buffer, 0, received.length);
  // Twice as fast, which shows in a first sync of the chain.
  return isAscii(bytes) ? bytes.toString('latin1') : new TextDecoder().decode(bytes);
}

function unreachable(error: unknown, url: SecretUrl): RemoteError {
  const cause = (error as Error).cause ?? error;
  const why = (cause as NodeJS.ErrnoException).code ?? messageOf(cause);
  return new RemoteError('unreachable', `could not be reached (${url.redact(String(why))})`);
}
