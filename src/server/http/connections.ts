// The open connections: which of them are still owed an answer, and which have stalled.
import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { now } from '../../engine/clock.js';
import { ByteBudget } from './byte-budget.js';
import { type Budgets, Connection } from './connection.js';
import { MAX_HELD_REQUEST_BYTES, MAX_UNREAD_BYTES, OPEN_QUERIES_PER_WORKER } from '../limits.js';

const SWEEP_INTERVAL_MS = 1000;
/** Most answers are out before the first probe. */
const FIRST_PROBE_MS = 25;
const MAX_PROBE_INTERVAL_MS = 400;

/** Told of clients that are still owed an answer. */
export interface ClientWatcher {
  /**
   * The client has closed its sending side. Only a write shows whether it still reads, as `nc -N`
   * does, or has gone. Called again and again, until it has its answers or is gone.
   */
  probe(connection: Connection): void;
  abandon(connection: Connection): void;
}

export interface ConnectionLimits {
  readonly threads: number;
  /** For how long a client may read nothing of a reply. */
  readonly unreadMs: number;
  /** For how long a connection that is owed nothing may stay open. */
  readonly idleMs: number;
}

interface Entry {
  readonly connection: Connection;
  bytesWritten: number;
  activeAt: number;
}

export class Connections {
  readonly budgets: Budgets = {
    requests: new ByteBudget(MAX_HELD_REQUEST_BYTES),
    replies: new ByteBudget(MAX_UNREAD_BYTES),
  };
  readonly #open = new Map<Socket, Entry>();
  readonly #watcher: ClientWatcher;
  readonly #limits: ConnectionLimits;

  constructor(server: Server, watcher: ClientWatcher, limits: ConnectionLimits) {
    this.#watcher = watcher;
    this.#limits = limits;
    server.on('connection', (socket: Socket) => this.#add(socket));
    const sweep = setInterval(() => this.#closeStalled(), SWEEP_INTERVAL_MS).unref();
    server.on('close', () => clearInterval(sweep));
  }

  /** Undefined once the socket is closed. */
  of(socket: Socket): Connection | undefined {
    return socket.destroyed ? undefined : this.#open.get(socket)?.connection;
  }

  /** Whether any reply still waits for its reader. */
  get areSending(): boolean {
    return [...this.#open.keys()].some((socket) => socket.writableLength > 0);
  }

  #add(socket: Socket): void {
    const windowSize = OPEN_QUERIES_PER_WORKER * this.#limits.threads;
    const connection = new Connection(socket, this.budgets, windowSize);
    this.#open.set(socket, { connection, bytesWritten: 0, activeAt: now() });
    const probeAfter = (ms: number): void => {
      if (socket.destroyed || !connection.isAnswering) return;
      setTimeout(() => {
        this.#watcher.probe(connection);
        probeAfter(Math.min(2 * ms, MAX_PROBE_INTERVAL_MS));
      }, ms).unref();
    };
    socket.on('end', () => probeAfter(FIRST_PROBE_MS));
    socket.on('close', () => {
      this.#open.delete(socket);
      this.#watcher.abandon(connection);
    });
  }

  /** Blank lines between requests reset Node's idle timer and start none of its others. */
  #closeStalled(): void {
    const { unreadMs, idleMs } = this.#limits;
    for (const [socket, entry] of this.#open) {
      if (entry.connection.unreadMs() > unreadMs) entry.connection.disconnect();
      else if (entry.connection.isAnswering || socket.bytesWritten > entry.bytesWritten) {
        entry.bytesWritten = socket.bytesWritten;
        entry.activeAt = now();
      } else if (now() - entry.activeAt > idleMs) socket.destroy();
    }
  }
}
