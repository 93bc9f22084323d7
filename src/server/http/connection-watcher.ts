// Watches the open connections for clients that have stalled or gone.
import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { MAX_HELD_REQUEST_BYTES, MAX_UNREAD_BYTES } from '../limits.js';
import { ByteBudget } from './byte-budget.js';
import { type Budgets, Connection, type StallLimits } from './connection.js';

const SWEEP_INTERVAL_MS = 1000;
/** Most answers are out before the first probe. */
const FIRST_PROBE_MS = 25;
const MAX_PROBE_INTERVAL_MS = 400;

/** Whatever works for a client, and should stop when the client has gone. */
export interface HangUpListener {
  /**
   * The client has closed its sending side. Only a write shows whether it still reads, as `nc -N`
   * does, or has gone. Called again and again, until it has its answers or is gone.
   */
  probe(connection: Connection): void;
  abandon(connection: Connection): void;
}

export interface ConnectionLimits extends StallLimits {
  /** Queries that one connection may have under way. */
  readonly windowSize: number;
}

export class ConnectionWatcher {
  readonly budgets: Budgets = {
    requests: new ByteBudget(MAX_HELD_REQUEST_BYTES),
    replies: new ByteBudget(MAX_UNREAD_BYTES),
  };
  readonly #open = new Map<Socket, Connection>();
  readonly #listener: HangUpListener;

  constructor(server: Server, listener: HangUpListener, limits: ConnectionLimits) {
    this.#listener = listener;
    server.on('connection', (socket: Socket) => {
      this.#add(new Connection(socket, this.budgets, limits.windowSize));
    });
    const sweep = setInterval(() => {
      for (const connection of this.#open.values()) connection.closeIfStalled(limits);
    }, SWEEP_INTERVAL_MS).unref();
    server.on('close', () => clearInterval(sweep));
  }

  /** Undefined once the socket is closed. */
  of(socket: Socket): Connection | undefined {
    return socket.destroyed ? undefined : this.#open.get(socket);
  }

  /** Whether any reply still waits for its reader. */
  get areSending(): boolean {
    return [...this.#open.keys()].some((socket) => socket.writableLength > 0);
  }

  #add(connection: Connection): void {
    const { socket } = connection;
    this.#open.set(socket, connection);
    socket.on('end', () => this.#probeAfter(FIRST_PROBE_MS, connection));
    socket.on('close', () => {
      this.#open.delete(socket);
      this.#listener.abandon(connection);
    });
  }

  #probeAfter(ms: number, connection: Connection): void {
    if (connection.socket.destroyed || !connection.isOwedAnswer) return;
    setTimeout(() => {
      this.#listener.probe(connection);
      this.#probeAfter(Math.min(2 * ms, MAX_PROBE_INTERVAL_MS), connection);
    }, ms).unref();
  }
}
