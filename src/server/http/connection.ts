import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { now } from '../../engine/clock.js';
import type { ByteBudget, Client, Share } from './byte-budget.js';
import { READ_AHEAD_BYTES } from '../limits.js';
import { Pipeline } from './pipeline.js';
import { QueryWindow } from './query-window.js';

/** What all connections together may hold. */
export interface Budgets {
  readonly requests: ByteBudget;
  readonly replies: ByteBudget;
}

/** What one client has under way, and what the server holds for it. */
export class Connection implements Client {
  readonly socket: Socket;
  readonly requests: Share;
  readonly replies: Share;
  readonly queries: QueryWindow;
  /** Responses go out in order, so once the latest is out, all are. */
  latest: ServerResponse | undefined;
  /** When the body that is now arriving began to. */
  receivingSince: number | undefined;
  /** When the socket last had nothing to write, or finished a write. */
  writtenAt = now();
  #pipeline: Pipeline | undefined;

  constructor(socket: Socket, budgets: Budgets, windowSize: number) {
    this.socket = socket;
    this.queries = new QueryWindow(windowSize, () => this.replies.bytes > READ_AHEAD_BYTES);
    this.requests = budgets.requests.shareFor(this);
    this.replies = budgets.replies.shareFor(this, () => this.queries.advanceSoon());
    socket.on('close', () => this.#releaseAll());
  }

  get isAnswering(): boolean {
    return this.latest !== undefined && !this.latest.writableFinished;
  }

  /** Calls `start` at once, unless the client has sent many requests ahead. */
  admit(response: ServerResponse, start: () => void): void {
    this.latest = response;
    if (response.socket) return start();
    this.#pipeline ??= new Pipeline(this.socket, this.requests, () => this.queries.advanceSoon());
    this.#pipeline.add(response, start);
  }

  /** For how long the client has left what is written to it unread. */
  unreadMs(): number {
    return this.socket.writableLength > 0 ? now() - this.writtenAt : 0;
  }

  stalledMs(): number {
    const { receivingSince } = this;
    return Math.max(this.unreadMs(), receivingSince === undefined ? 0 : now() - receivingSince);
  }

  /** A reset frees the kernel's buffers too, and no client takes it for the end of a reply. */
  disconnect(): void {
    const { socket } = this;
    this.#releaseAll();
    if (socket.writable) socket.resetAndDestroy();
    else socket.destroy();
  }

  #releaseAll(): void {
    this.requests.close();
    this.replies.close();
  }
}
