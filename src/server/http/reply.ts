import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';

export type Body = string | Uint8Array;

/** What the server sends back, before it is written. */
export interface Reply {
  readonly status: number;
  readonly headers?: OutgoingHttpHeaders;
  readonly body: Body;
  /** From this many bytes on, it is compressed for a client that asks. Left out, never. */
  readonly gzipFrom?: number;
}

/** Answers a GET of one path. */
export type Page = (request: IncomingMessage) => Reply | Promise<Reply>;

export const JSON_HEADERS: OutgoingHttpHeaders = { 'content-type': 'application/json' };

const HEADERS_BY_STATUS: Partial<Record<number, OutgoingHttpHeaders>> = {
  401: { ...JSON_HEADERS, 'www-authenticate': 'Bearer' },
  503: { ...JSON_HEADERS, 'retry-after': '1', 'access-control-expose-headers': 'retry-after' },
};

/** With the headers that say what a client can do about the status. */
export function jsonReply(status: number, body: Body, gzipFrom?: number): Reply {
  return { status, headers: HEADERS_BY_STATUS[status] ?? JSON_HEADERS, body, gzipFrom };
}
