// Node hands over every request that a client has sent ahead, thousands at once, and keeps their
// responses in memory until their turn. This starts a few at a time, and stops reading meanwhile.
import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { MAX_PIPELINED_REQUESTS } from '../limits.js';
import type { Share } from './byte-budget.js';

/** A little more than Node's objects for a request with few headers take. */
const BYTES_PER_REQUEST = 4096;

export class Pipeline {
  readonly #socket: Socket;
  readonly #requestBytes: Share;
  readonly #onTurn: () => void;
  readonly #waiting: (() => void)[] = [];
  /** Requests that have been started, and whose responses have not had their turn. */
  #startedAhead = 0;

  /** `onTurn` is called whenever a response gets its turn on the socket. */
  constructor(socket: Socket, requestBytes: Share, onTurn: () => void) {
    this.#socket = socket;
    this.#requestBytes = requestBytes;
    this.#onTurn = onTurn;
    // Node resumes the socket for reasons of its own.
    socket.on('resume', () => {
      if (this.#waiting.length > 0) socket.pause();
    });
  }

  /** For a response that has another before it. */
  add(response: ServerResponse, start: () => void): void {
    response.once('socket', () => setImmediate(() => this.#advance()));
    if (this.#waiting.length === 0 && this.#startedAhead < MAX_PIPELINED_REQUESTS) {
      this.#startedAhead++;
      start();
    } else if (this.#requestBytes.tryHold(BYTES_PER_REQUEST)) {
      if (this.#waiting.push(start) === 1) this.#socket.pause();
    } else {
      this.#socket.destroy();
    }
  }

  /** A response has got its turn, which makes room for the next request. */
  #advance(): void {
    this.#onTurn();
    const start = this.#waiting.shift();
    if (!start) {
      this.#startedAhead--;
      return;
    }
    if (this.#socket.destroyed) return;
    this.#requestBytes.release(BYTES_PER_REQUEST);
    if (this.#waiting.length === 0) this.#socket.resume();
    start();
  }
}
