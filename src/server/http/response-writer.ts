// Writes one response to a client that may be slow to read: whole with `end`, after earlier lines
// with `sendEarly`, or in parts from `beginStream` to `endStream`. Whatever waits here, for the
// socket or for gzip, counts among the connection's unread replies.
import type { ServerResponse } from 'node:http';
import { constants, createGzip, gzip, type Gzip } from 'node:zlib';
import { BodySender } from './body-sender.js';
import type { Connection } from './connection.js';
import { type Body, JSON_HEADERS, type Reply } from './reply.js';

/** The last one keeps nginx from holding lines back. */
const STREAM_HEADERS = { ...JSON_HEADERS, 'x-accel-buffering': 'no' };
const STATUSES_WITHOUT_BODY = [204, 304];
/** Higher levels gain little on hex digits. Compression runs off the main thread. */
const GZIP_OPTIONS = { level: constants.Z_BEST_SPEED };

export class ResponseWriter {
  readonly #response: ServerResponse;
  readonly #connection: Connection;
  readonly #sender: BodySender;
  /** The latest early line, while the one before it is still being written. */
  #waitingLine: Body | undefined;
  #compressor: Gzip | undefined;
  #keepsStatusOpen = false;
  #isEnded = false;

  constructor(response: ServerResponse, connection: Connection) {
    this.#response = response;
    this.#connection = connection;
    this.#sender = new BodySender(response, connection, () => this.#sendWaitingLine());
  }

  /** Whether it has its turn on the connection, and the socket has taken all that was written. */
  get isDrained(): boolean {
    const hasTurn = this.#response.socket !== null;
    return hasTurn && this.#sender.isIdle && !this.#compressor?.writableLength;
  }

  /** After early lines or a probe, the status is 200 already and only the body is sent. */
  end(reply: Reply): void {
    const { body, gzipFrom = Infinity } = reply;
    this.#isEnded = true;
    this.#takeWaitingLine();
    const isWorthGzip = body.length >= gzipFrom && !this.#response.headersSent;
    if (isWorthGzip && this.#negotiateGzip()) this.#sendCompressed(reply);
    else this.#send(reply);
  }

  /** Each early line outdoes those before, so a slow reader skips to the latest and nothing piles up. */
  sendEarly({ body }: Reply): void {
    this.#beginBody();
    this.#takeWaitingLine();
    if (this.#sender.isIdle) return this.write(body);
    this.#waitingLine = body;
    this.#connection.replyBytes.hold(body.length);
  }

  /** Begins a body of unknown length with status 200, unless one has begun. */
  beginStream(mayCompress: boolean): void {
    const response = this.#response;
    if (response.headersSent) return;
    // The close can mark the end, so that a reader with no HTTP client sees no chunk sizes.
    if (this.#connection.endsWith(response)) {
      response.setHeader('connection', 'close').removeHeader('transfer-encoding');
    }
    if (mayCompress && this.#negotiateGzip()) {
      response.setHeader('content-encoding', 'gzip');
      this.#compressor = createGzip({ ...GZIP_OPTIONS, flush: constants.Z_SYNC_FLUSH })
        .on('data', (packed: Buffer) => this.#sender.write(packed))
        .on('end', () => this.#sender.end())
        .on('error', () => this.#connection.disconnect());
    }
    this.#beginBody();
  }

  write(body: Body): void {
    if (!this.#compressor) return this.#sender.write(body);
    const { replyBytes } = this.#connection;
    replyBytes.hold(body.length);
    this.#compressor.write(body, () => replyBytes.release(body.length));
  }

  endStream(body: Body): void {
    this.#isEnded = true;
    if (this.#compressor) this.#compressor.end(body);
    else this.#sender.end(body);
  }

  /** Closes the connection if nothing moves on it for this long while the response has its turn. */
  closeIfIdleFor(ms: number): void {
    this.#response.setTimeout(ms);
  }

  /** For a reply whose status carries its meaning, so that a probe must not settle it at 200. */
  keepStatusOpen(): void {
    this.#keepsStatusOpen = true;
  }

  /** Writes something harmless ahead of the reply, which fails if the client has gone. */
  probe(): void {
    const response = this.#response;
    if (this.#keepsStatusOpen) {
      // HTTP/1.0 has no interim responses.
      if (!response.headersSent && response.req.httpVersion !== '1.0') response.writeProcessing();
    } else if (!this.#isEnded && this.#sender.isIdle) {
      this.beginStream(false);
      // JSON allows it around a value.
      this.write(' ');
    }
  }

  #beginBody(): void {
    if (!this.#response.headersSent) this.#response.writeHead(200, STREAM_HEADERS);
  }

  #send({ status, headers, body }: Reply): void {
    if (this.#connection.socket.destroyed) return;
    if (!this.#response.headersSent) {
      const hasBody = !STATUSES_WITHOUT_BODY.includes(status);
      const length = hasBody && { 'content-length': Buffer.byteLength(body) };
      this.#response.writeHead(status, { ...headers, ...length });
    }
    this.#sender.end(body);
  }

  #sendCompressed(reply: Reply): void {
    const { replyBytes } = this.#connection;
    replyBytes.hold(reply.body.length);
    gzip(reply.body, GZIP_OPTIONS, (error, packed) => {
      replyBytes.release(reply.body.length);
      if (error) return this.#send(reply);
      this.#response.setHeader('content-encoding', 'gzip');
      this.#send({ ...reply, body: packed });
    });
  }

  #negotiateGzip(): boolean {
    this.#response.appendHeader('vary', 'accept-encoding');
    return acceptsGzip(this.#response.req.headers['accept-encoding']);
  }

  #sendWaitingLine(): void {
    const line = this.#takeWaitingLine();
    if (line !== undefined) this.write(line);
  }

  #takeWaitingLine(): Body | undefined {
    const line = this.#waitingLine;
    this.#waitingLine = undefined;
    if (line !== undefined) this.#connection.replyBytes.release(line.length);
    return line;
  }
}

function acceptsGzip(header = ''): boolean {
  const isRefused = (coding: string): boolean => /;\s*q=0(\.0*)?\s*$/i.test(coding);
  return header.split(',').some((coding) => /^\s*gzip\s*(;|$)/i.test(coding) && !isRefused(coding));
}
