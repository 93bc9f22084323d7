import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Server, ServerResponse } from 'node:http';
import { isIPv6, Server as TcpServer, type AddressInfo } from 'node:net';
import { PathfinderError } from '../../core/errors.js';
import type { Logger } from '../../core/logger.js';
import { messageOf } from '../../core/service-error.js';
import { MAX_EARLY_REQUESTS, OPEN_QUERIES_PER_WORKER } from '../limits.js';
import { Access, type AccessOptions } from './access.js';
import type { Connection } from './connection.js';
import { ConnectionWatcher, type HangUpListener } from './connection-watcher.js';
import { preflightReply, setCorsHeaders } from './cors.js';
import { Exchange, type Handler } from './exchange.js';

const HEADERS_TIMEOUT_MS = 10_000;
const TIMEOUT_CHECK_INTERVAL_MS = 1000;
const DRAIN_CHECK_INTERVAL_MS = 20;

const OTHER_PORT = 'Choose another with --port N or PATHFINDER_PORT=N';
const ADVICE_BY_CODE: Partial<Record<string, string>> = {
  EADDRINUSE: `The port is taken. ${OTHER_PORT}`,
  EACCES: `This user may not use that port. ${OTHER_PORT}`,
  EADDRNOTAVAIL: '--host must be an address of this machine',
};

export interface HttpOptions extends AccessOptions {
  readonly host: string;
  readonly port: number;
  readonly corsOrigins: readonly string[];
  /** How long a connection may take to send a request, or go without reading or doing anything. */
  readonly idleTimeoutMs: number;
  readonly threads: number;
}

/** Node's own server, with no framework: queries need next to no routing, and every microsecond shows. */
export class HttpServer {
  readonly connections: ConnectionWatcher;
  readonly #server: Server;
  readonly #options: HttpOptions;
  readonly #access: Access;
  /** Requests that came before there was a handler. */
  readonly #early: [ServerResponse, Connection][] = [];
  #handler: Handler | undefined;

  constructor(options: HttpOptions, listener: HangUpListener) {
    this.#options = options;
    this.#access = new Access(options);
    const { idleTimeoutMs, threads } = options;
    const headersTimeout = Math.min(HEADERS_TIMEOUT_MS, idleTimeoutMs);
    const server = createServer({
      headersTimeout,
      requestTimeout: idleTimeoutMs,
      keepAliveTimeout: idleTimeoutMs,
      connectionsCheckingInterval: TIMEOUT_CHECK_INTERVAL_MS,
      noDelay: true,
      // Whatever NODE_OPTIONS says: a lenient parser may split requests where a proxy did not.
      insecureHTTPParser: false,
    });
    // Node would drop headers past a count in silence, a proxy's among them. Their size stays limited.
    server.maxHeadersCount = 0;
    // Node has no option for this. Without it, the end of a client's input is the end of our output.
    Object.assign(server, { httpAllowHalfOpen: true });
    const idleMs = idleTimeoutMs + headersTimeout + 2 * TIMEOUT_CHECK_INTERVAL_MS;
    this.connections = new ConnectionWatcher(server, listener, {
      windowSize: OPEN_QUERIES_PER_WORKER * threads,
      unreadMs: idleTimeoutMs,
      idleMs,
    });
    this.#server = server.on('request', (request, response) => {
      const connection = this.connections.of(request.socket);
      connection?.startInTurn(response, () => this.#start(response, connection));
    });
  }

  /** Takes the port, and gives the server's URL. Requests wait until `serve` is called. */
  async listen(logger: Logger): Promise<string> {
    const { host, port } = this.#options;
    try {
      await once(this.#server.listen(port, host), 'listening');
    } catch (cause) {
      const advice = ADVICE_BY_CODE[(cause as NodeJS.ErrnoException).code ?? ''];
      const fault = `Cannot listen on ${hostAndPort(host, port)}: ${messageOf(cause)}`;
      const message = advice === undefined ? fault : `${fault}\n${advice}.`;
      throw new PathfinderError('INVALID_ARGUMENT', message, { cause });
    }
    this.#server.on('error', (err) => logger.error({ err }, 'could not accept a connection'));
    const bound = this.#server.address() as AddressInfo;
    return `http://${hostAndPort(bound.address, bound.port)}`;
  }

  serve(handler: Handler): void {
    this.#handler = handler;
    for (const [response, connection] of this.#early.splice(0)) {
      if (!connection.socket.destroyed) this.#start(response, connection);
    }
  }

  /** Takes no new connections, and gives the requests under way `graceMs` to finish. */
  async drain(graceMs: number): Promise<void> {
    const server = this.#server;
    // Node takes a connection for idle once its reply is queued, and would cut that reply off.
    const closeIdle = setInterval(() => {
      if (!this.connections.areSending) server.closeIdleConnections();
    }, DRAIN_CHECK_INTERVAL_MS);
    const closeAll = setTimeout(() => server.closeAllConnections(), graceMs);
    // The HTTP server's own `close` begins by closing those connections.
    await new Promise((resolve) => TcpServer.prototype.close.call(server, resolve));
    server.close();
    clearInterval(closeIdle);
    clearTimeout(closeAll);
  }

  #start(response: ServerResponse, connection: Connection): void {
    if (!this.#handler) return this.#keepForLater(response, connection);
    const request = response.req;
    if (!this.#server.listening) response.setHeader('connection', 'close');
    setCorsHeaders(request, response, this.#options.corsOrigins);
    const exchange = new Exchange(response, connection, this.#access);
    if (request.method === 'OPTIONS') exchange.writer.end(preflightReply(request));
    else this.#handler(exchange);
  }

  #keepForLater(response: ServerResponse, connection: Connection): void {
    if (this.#early.length < MAX_EARLY_REQUESTS) this.#early.push([response, connection]);
    else connection.socket.destroy();
  }
}

function hostAndPort(host: string, port: number): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
