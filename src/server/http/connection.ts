// One client's socket, and all that bounds what the client can make the server hold:
// - `requestBytes` and `replyBytes` are its shares of two budgets that all connections have in common;
// - a budget that runs short evicts it, by `disconnect`, if it has stalled longest or holds most;
// - the pipeline starts only a few of the requests that it has sent ahead;
// - the query window starts its queries only as fast as it reads their answers;
// - `closeIfStalled` ends it once it neither reads nor sends.
import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { now } from '../../engine/clock.js';
import { READ_AHEAD_BYTES } from '../limits.js';
import type { ByteBudget, Holder, Share } from './byte-budget.js';
import { Pipeline } from './pipeline.js';
import { QueryWindow } from './query-window.js';

/** What all connections together may hold. */
export interface Budgets {
  /** Requests that are being received or answered. */
  readonly requests: ByteBudget;
  /** Replies that wait for their readers. */
  readonly replies: ByteBudget;
}

export interface StallLimits {
  /** For how long a client may read nothing of a reply. */
  readonly unreadMs: number;
  /** For how long a connection that is owed nothing may stay open. */
  readonly idleMs: number;
}

export class Connection implements Holder {
  readonly socket: Socket;
  readonly requestBytes: Share;
  readonly replyBytes: Share;
  readonly queries: QueryWindow;
  /** When the body that is now arriving began to. */
  receivingSince: number | undefined;
  /** When the socket last had nothing to write, or finished a write. */
  writtenAt = now();
  /** Responses go out in order, so once the newest is out, all are. */
  #newestResponse: ServerResponse | undefined;
  #pipeline: Pipeline | undefined;
  #lastActivity = { at: now(), bytesWritten: 0 };

  constructor(socket: Socket, budgets: Budgets, windowSize: number) {
    this.socket = socket;
    this.queries = new QueryWindow(windowSize, () => this.replyBytes.bytes > READ_AHEAD_BYTES);
    this.requestBytes = budgets.requests.shareFor(this);
    this.replyBytes = budgets.replies.shareFor(this, () => this.queries.advanceSoon());
    socket.on('close', () => this.#releaseAll());
  }

  get isOwedAnswer(): boolean {
    return this.#newestResponse !== undefined && !this.#newestResponse.writableFinished;
  }

  /** Whether no request can follow the one that this responds to. */
  endsWith(response: ServerResponse): boolean {
    const isClosing = this.socket.readableEnded || !response.shouldKeepAlive;
    return isClosing && response === this.#newestResponse;
  }

  /** Calls `start` at once, unless the client has sent many requests ahead. */
  startInTurn(response: ServerResponse, start: () => void): void {
    this.#newestResponse = response;
    // Node gives a response the socket when all those before it are out.
    if (response.socket) return start();
    const onTurn = (): void => this.queries.advanceSoon();
    this.#pipeline ??= new Pipeline(this.socket, this.requestBytes, onTurn);
    this.#pipeline.add(response, start);
  }

  stalledMs(): number {
    const receivingMs = this.receivingSince === undefined ? 0 : now() - this.receivingSince;
    return Math.max(this.#unreadMs(), receivingMs);
  }

  /** Node's timers miss an idle client: blank lines between requests reset one and start no other. */
  closeIfStalled({ unreadMs, idleMs }: StallLimits): void {
    if (this.#unreadMs() > unreadMs) return this.disconnect();
    const { bytesWritten } = this.socket;
    if (this.isOwedAnswer || bytesWritten > this.#lastActivity.bytesWritten) {
      this.#lastActivity = { at: now(), bytesWritten };
    } else if (now() - this.#lastActivity.at > idleMs) {
      this.socket.destroy();
    }
  }

  /** A reset frees the kernel's buffers too, and no client takes it for the end of a reply. */
  disconnect(): void {
    this.#releaseAll();
    if (this.socket.writable) this.socket.resetAndDestroy();
    else this.socket.destroy();
  }

  /** For how long the client has left what is written to it unread. */
  #unreadMs(): number {
    return this.socket.writableLength > 0 ? now() - this.writtenAt : 0;
  }

  #releaseAll(): void {
    this.requestBytes.close();
    this.replyBytes.close();
  }
}
