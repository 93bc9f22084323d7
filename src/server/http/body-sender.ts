// Hands a response's body to its socket in slices, so that a slow reader shows its progress.
// Whatever the socket has not taken counts as the connection's unread replies.
import type { ServerResponse } from 'node:http';
import { now } from '../../engine/clock.js';
import type { Connection } from './connection.js';
import type { Body } from './reply.js';

const SLICE_BYTES = 64 * 2 ** 10;

export class BodySender {
  readonly #response: ServerResponse;
  readonly #connection: Connection;
  readonly #onIdle: () => void;
  /** The first is being written. */
  readonly #queue: Uint8Array[] = [];
  #isEnding = false;

  /** `onIdle` is called whenever all that was written has been taken, and the body is not ended. */
  constructor(response: ServerResponse, connection: Connection, onIdle: () => void) {
    this.#response = response;
    this.#connection = connection;
    this.#onIdle = onIdle;
  }

  get isIdle(): boolean {
    return this.#queue.length === 0;
  }

  write(body: Body): void {
    const bytes = typeof body === 'string' ? Buffer.from(body) : body;
    this.#connection.replyBytes.hold(bytes.length);
    if (this.#queue.push(bytes) === 1) this.#writeSlice(0);
  }

  end(body: Body = ''): void {
    this.#isEnding = true;
    if (!this.isIdle || body.length > SLICE_BYTES) return this.write(body);
    this.#noteWrite();
    this.#response.end(body);
    // Nearly every response ends here, taken by the socket at once.
    const unsent = this.#response.writableLength;
    if (unsent === 0) return;
    this.#connection.replyBytes.hold(unsent);
    this.#response.once('finish', () => {
      this.#connection.writtenAt = now();
      this.#connection.replyBytes.release(unsent);
    });
  }

  #writeSlice(start: number): void {
    const [bytes] = this.#queue;
    if (this.#connection.socket.destroyed) return;
    if (start >= bytes.length) return this.#finishFirst();
    this.#noteWrite();
    this.#response.write(bytes.subarray(start, start + SLICE_BYTES), (error) => {
      if (!error) this.#writeSlice(start + SLICE_BYTES);
    });
  }

  #finishFirst(): void {
    this.#connection.replyBytes.release(this.#queue.shift()?.length ?? 0);
    this.#noteWrite();
    if (!this.isIdle) this.#writeSlice(0);
    else if (this.#isEnding) this.#response.end();
    else this.#onIdle();
  }

  /** A response that waits behind another says nothing of how fast the client reads. */
  #noteWrite(): void {
    if (this.#response.socket) this.#connection.writtenAt = now();
  }
}
