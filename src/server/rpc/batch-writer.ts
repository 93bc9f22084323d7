// The replies of a batch, in order. A small batch is one body with a length and a status of its
// own. A large one goes out as it is answered, and so only as fast as its client reads.
import type { Share } from '../http/byte-budget.js';
import type { Exchange } from '../http/exchange.js';
import { jsonReply, type Reply } from '../http/reply.js';
import type { ResponseWriter } from '../http/response-writer.js';
import { READ_AHEAD_BYTES } from '../limits.js';

const BATCH_END = ']\n';

export class BatchWriter {
  readonly #writer: ResponseWriter;
  readonly #replyBytes: Share;
  readonly #length: number;
  /** The replies that are not written yet, by their index. */
  readonly #held = new Map<number, Reply>();
  #heldBytes = 0;
  /** All the replies before this index have come. */
  #firstMissing = 0;
  #firstUnwritten = 0;
  #isStreaming = false;

  constructor({ writer, connection }: Exchange, length: number) {
    this.#writer = writer;
    this.#replyBytes = connection.replyBytes;
    this.#length = length;
  }

  isNext(index: number): boolean {
    return index === this.#firstMissing && this.#writer.isDrained;
  }

  add(index: number, reply: Reply): void {
    this.#hold(index, reply);
    while (this.#held.has(this.#firstMissing)) this.#firstMissing++;
    if (!this.#isStreaming && this.#heldBytes > READ_AHEAD_BYTES) this.#beginStream();
    if (this.#isStreaming) this.#writeReady();
    if (this.#firstMissing === this.#length) this.#end();
  }

  #beginStream(): void {
    this.#isStreaming = true;
    this.#writer.beginStream([...this.#held.values()].some(({ gzipFrom }) => gzipFrom));
  }

  #writeReady(): void {
    while (this.#firstUnwritten < this.#firstMissing) {
      const index = this.#firstUnwritten++;
      for (const bytes of asItem(this.#take(index), index)) this.#writer.write(bytes);
    }
  }

  #end(): void {
    if (this.#isStreaming) return this.#writer.endStream(BATCH_END);
    const replies = Array.from({ length: this.#length }, (_, index) => this.#take(index));
    this.#writer.end(joined(replies));
  }

  #hold(index: number, reply: Reply): void {
    this.#held.set(index, reply);
    this.#heldBytes += reply.body.length;
    this.#replyBytes.hold(reply.body.length);
  }

  #take(index: number): Reply {
    const reply = this.#held.get(index) as Reply;
    this.#held.delete(index);
    this.#heldBytes -= reply.body.length;
    this.#replyBytes.release(reply.body.length);
    return reply;
  }
}

/** What stands before a reply in a batch, and the reply without its line's end. */
function asItem({ body }: Reply, index: number): Uint8Array[] {
  const line = typeof body === 'string' ? Buffer.from(body) : body;
  return [Buffer.from(index === 0 ? '[' : ','), line.subarray(0, -1)];
}

function joined(replies: readonly Reply[]): Reply {
  const { status } = replies[0];
  return jsonReply(
    replies.every((reply) => reply.status === status) ? status : 200,
    Buffer.concat([...replies.flatMap(asItem), Buffer.from(BATCH_END)]),
    replies.find(({ gzipFrom }) => gzipFrom !== undefined)?.gzipFrom,
  );
}
