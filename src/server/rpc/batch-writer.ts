// The responses of a batch, in order. A small batch is one body with a length and a status of its
// own. A large one goes out as it is answered, so that its reader sets the pace.
import type { Share } from '../http/byte-budget.js';
import { BATCH_END, batchPart, batchResponse, type Response } from './envelope.js';
import { READ_AHEAD_BYTES } from '../limits.js';
import type { ResponseWriter } from './response-writer.js';

export class BatchWriter {
  readonly #writer: ResponseWriter;
  readonly #replies: Share;
  readonly #length: number;
  /** Those that are not written yet, by their place. */
  readonly #held = new Map<number, Response>();
  #heldBytes = 0;
  /** All the responses before this place have come. */
  #firstMissing = 0;
  /** Undefined unless the batch is being streamed. */
  #written: number | undefined;

  constructor(writer: ResponseWriter, replies: Share, length: number) {
    this.#writer = writer;
    this.#replies = replies;
    this.#length = length;
  }

  isNext(index: number): boolean {
    return index === this.#firstMissing && this.#writer.isDrained;
  }

  add(index: number, response: Response): void {
    this.#held.set(index, response);
    this.#heldBytes += response.body.length;
    this.#replies.hold(response.body.length);
    while (this.#held.has(this.#firstMissing)) this.#firstMissing++;
    const isComplete = this.#firstMissing === this.#length;
    if (this.#written !== undefined || this.#heldBytes > READ_AHEAD_BYTES) {
      this.#stream();
      if (isComplete) this.#writer.endStream(BATCH_END);
    } else if (isComplete) {
      const responses = Array.from({ length: this.#length }, (_, at) => this.#take(at));
      this.#writer.end(batchResponse(responses));
    }
  }

  #stream(): void {
    if (this.#written === undefined) {
      this.#writer.avoidChunks();
      this.#writer.beginStream([...this.#held.values()].some(({ gzipFrom }) => gzipFrom));
      this.#written = 0;
    }
    for (; this.#written < this.#firstMissing; this.#written++) {
      for (const part of batchPart(this.#take(this.#written), this.#written)) {
        this.#writer.write(part);
      }
    }
  }

  #take(index: number): Response {
    const response = this.#held.get(index) as Response;
    this.#held.delete(index);
    this.#heldBytes -= response.body.length;
    this.#replies.release(response.body.length);
    return response;
  }
}
