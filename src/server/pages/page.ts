import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';

export interface Reply {
  readonly status: number;
  readonly headers: OutgoingHttpHeaders;
  readonly body?: string | Buffer;
}

/** Answers a GET of one path. */
export type Page = (request: IncomingMessage) => Reply | Promise<Reply>;

/** The path of a request's target, which may also be a whole URL. */
export function pathOf({ url = '' }: IncomingMessage): string {
  return url.replace(/^https?:\/\/[^/?]*/i, '').split('?', 1)[0] || '/';
}
