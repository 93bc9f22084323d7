// Hands a response's body to its socket in slices, so that a slow reader shows its progress.
// Whatever the socket has not taken counts as the connection's unread replies.
import type { ServerResponse } from 'node:http';
import { now } from '../../engine/clock.js';
import type { Connection } from './connection.js';

const SLICE_BYTES = 64 * 2 ** 10;

export type Body = string | Uint8Array;

export class BodySender {
  readonly #http: ServerResponse;
  readonly #connection: Connection;
  readonly #onIdle: (() => void) | undefined;
  /** The first is being written. */
  readonly #queue: Uint8Array[] = [];
  #isEnding = false;

  constructor(http: ServerResponse, connection: Connection, onIdle?: () => void) {
    this.#http = http;
    this.#connection = connection;
    this.#onIdle = onIdle;
  }

  get isIdle(): boolean {
    return this.#queue.length === 0;
  }

  write(body: Body): void {
    const bytes = typeof body === 'string' ? Buffer.from(body) : body;
    this.#connection.replies.hold(bytes.length);
    if (this.#queue.push(bytes) === 1) this.#writeSlice(0);
  }

  end(body: Body = ''): void {
    this.#isEnding = true;
    if (!this.isIdle || body.length > SLICE_BYTES) return this.write(body);
    this.#noteWrite();
    this.#http.end(body);
    // Nearly every response ends here, taken by the socket at once.
    const unsent = this.#http.writableLength;
    if (unsent === 0) return;
    this.#connection.replies.hold(unsent);
    this.#http.once('finish', () => {
      this.#connection.writtenAt = now();
      this.#connection.replies.release(unsent);
    });
  }

  #writeSlice(start: number): void {
    const [bytes] = this.#queue;
    if (this.#connection.socket.destroyed) return;
    if (start >= bytes.length) return this.#writeNext();
    this.#noteWrite();
    this.#http.write(bytes.subarray(start, start + SLICE_BYTES), (error) => {
      if (!error) this.#writeSlice(start + SLICE_BYTES);
    });
  }

  #writeNext(): void {
    this.#connection.replies.release(this.#queue.shift()?.length ?? 0);
    this.#noteWrite();
    if (!this.isIdle) this.#writeSlice(0);
    else if (this.#isEnding) this.#http.end();
    else this.#onIdle?.();
  }

  /** A response that waits behind another says nothing of the reader's pace. */
  #noteWrite(): void {
    if (this.#http.socket) this.#connection.writtenAt = now();
  }
}
