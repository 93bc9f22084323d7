import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { constants, createGzip, gzip, type Gzip } from 'node:zlib';
import { type Body, BodySender } from '../http/body-sender.js';
import type { Connection } from '../http/connection.js';
import type { Response } from './envelope.js';

const JSON_TYPE = 'application/json';
const HEADERS_BY_STATUS: Partial<Record<number, OutgoingHttpHeaders>> = {
  401: { 'www-authenticate': 'Bearer' },
  503: { 'retry-after': '1', 'access-control-expose-headers': 'retry-after' },
};
/** Higher levels gain little on hex digits. Compression runs off the main thread. */
const GZIP_OPTIONS = { level: constants.Z_BEST_SPEED };

/** Writes one response, or a stream of them, to a client that may be slow to read. */
export class ResponseWriter {
  readonly #http: ServerResponse;
  readonly #connection: Connection;
  readonly #sender: BodySender;
  #heldBack: Body | undefined;
  #compressor: Gzip | undefined;
  #isEnded = false;

  constructor(http: ServerResponse, connection: Connection) {
    this.#http = http;
    this.#connection = connection;
    this.#sender = new BodySender(http, connection, () => this.#sendHeldBack());
  }

  /** Whether it has its turn on the connection, and the socket has taken all that was written. */
  get isDrained(): boolean {
    return this.#http.socket !== null && this.#sender.isIdle && !this.#compressor?.writableLength;
  }

  /** Each early line outdoes those before, so a slow reader skips to the latest and nothing piles up. */
  sendEarly({ body }: Response): void {
    this.beginStream();
    this.#takeHeldBack();
    if (this.#sender.isIdle) return this.write(body);
    this.#heldBack = body;
    this.#connection.replies.hold(body.length);
  }

  /** Sends a space, which JSON allows around a value. Only for a response whose status will be 200. */
  probe(): void {
    if (this.#isEnded || !this.#sender.isIdle) return;
    this.avoidChunks();
    this.beginStream();
    this.write(' ');
  }

  /** For a response that may have any status. HTTP/1.0 has no interim responses. */
  probeBeforeStatus(): void {
    if (!this.#http.headersSent && this.#http.req.httpVersion !== '1.0')
      this.#http.writeProcessing();
  }

  /** If no request can follow, the close marks the end, so a reader with no HTTP client sees no chunk sizes. */
  avoidChunks(): void {
    const http = this.#http;
    const { socket, latest } = this.#connection;
    const isLast = latest === http && (socket.readableEnded || !http.shouldKeepAlive);
    if (isLast && !http.headersSent)
      http.setHeader('connection', 'close').removeHeader('transfer-encoding');
  }

  /** Begins a body of unknown length with status 200, unless one has begun. */
  beginStream(mayCompress = false): void {
    if (this.#http.headersSent) return;
    if (mayCompress && this.#negotiateGzip()) {
      this.#http.setHeader('content-encoding', 'gzip');
      this.#compressor = createGzip({ ...GZIP_OPTIONS, flush: constants.Z_SYNC_FLUSH })
        .on('data', (packed: Buffer) => this.#sender.write(packed))
        .on('end', () => this.#sender.end())
        .on('error', () => this.#connection.disconnect());
    }
    // The second header keeps nginx from holding lines back.
    this.#http.writeHead(200, { 'content-type': JSON_TYPE, 'x-accel-buffering': 'no' });
  }

  write(body: Body): void {
    if (!this.#compressor) return this.#sender.write(body);
    const { replies } = this.#connection;
    replies.hold(body.length);
    this.#compressor.write(body, () => replies.release(body.length));
  }

  endStream(body: Body): void {
    this.#isEnded = true;
    if (this.#compressor) this.#compressor.end(body);
    else this.#sender.end(body);
  }

  end(response: Response): void {
    const { body, gzipFrom = Infinity } = response;
    this.#isEnded = true;
    this.#takeHeldBack();
    if (body.length < gzipFrom || this.#http.headersSent || !this.#negotiateGzip())
      return this.#send(response);
    const { replies } = this.#connection;
    replies.hold(body.length);
    gzip(body, GZIP_OPTIONS, (error, packed) => {
      replies.release(body.length);
      if (error) return this.#send(response);
      this.#http.setHeader('content-encoding', 'gzip');
      this.#send({ ...response, body: packed });
    });
  }

  #send({ status, body, type = JSON_TYPE }: Response): void {
    const http = this.#http;
    if (this.#connection.socket.destroyed) return;
    if (!http.headersSent) {
      const headers = { 'content-type': type, 'content-length': Buffer.byteLength(body) };
      http.writeHead(status, { ...headers, ...HEADERS_BY_STATUS[status] });
    }
    this.#sender.end(body);
  }

  #negotiateGzip(): boolean {
    this.#http.appendHeader('vary', 'accept-encoding');
    return acceptsGzip(this.#http.req.headers['accept-encoding']);
  }

  #sendHeldBack(): void {
    const body = this.#takeHeldBack();
    if (body !== undefined) this.write(body);
  }

  #takeHeldBack(): Body | undefined {
    const body = this.#heldBack;
    this.#heldBack = undefined;
    if (body !== undefined) this.#connection.replies.release(body.length);
    return body;
  }
}

function acceptsGzip(header = ''): boolean {
  const isRefused = (coding: string): boolean => /;\s*q=0(\.0*)?\s*$/i.test(coding);
  return header.split(',').some((coding) => /^\s*gzip\s*(;|$)/i.test(coding) && !isRefused(coding));
}
