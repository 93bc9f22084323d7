import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ServiceError } from '../../core/service-error.js';
import { now } from '../../engine/clock.js';
import type { Access } from './access.js';
import type { Connection } from './connection.js';
import { ResponseWriter } from './response-writer.js';

/** One HTTP request, and the way to answer it. */
export class Exchange {
  readonly request: IncomingMessage;
  readonly connection: Connection;
  readonly writer: ResponseWriter;
  /** The sender's address, behind the proxies that are trusted. */
  readonly client: string;
  /** On the shared clock. */
  readonly arrivedAt = now();
  readonly #access: Access;
  readonly #peer: string;
  /** Kept, since a request with thousands of headers may be asked about a hundred times. */
  #verdict: { readonly refusal?: ServiceError } | undefined;

  constructor(response: ServerResponse, connection: Connection, access: Access) {
    this.request = response.req;
    this.connection = connection;
    this.writer = new ResponseWriter(response, connection);
    this.#access = access;
    this.#peer = connection.socket.remoteAddress ?? '';
    this.client = access.clientOf(this.#peer, this.request.headers);
  }

  /** The path of the request's target, which may also be a whole URL. */
  get path(): string {
    const { url = '' } = this.request;
    if (url === '/') return url;
    return url.replace(/^https?:\/\/[^/?]*/i, '').split('?', 1)[0] || '/';
  }

  /** Why this request is not an administrator's, or undefined if it is. */
  adminRefusal(): ServiceError | undefined {
    this.#verdict ??= { refusal: this.#access.adminRefusal(this.#peer, this.request.headers) };
    return this.#verdict.refusal;
  }
}

export type Handler = (exchange: Exchange) => void;
