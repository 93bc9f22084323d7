// From the body of an HTTP request to its response: one call, a batch, or a large update.
import { ServiceError } from '../../core/service-error.js';
import { parseJson } from '../../formats/json/parse.js';
import type { Turn } from '../change-queue.js';
import { RelayedError } from '../failure.js';
import type { Exchange } from '../http/exchange.js';
import type { Reply } from '../http/reply.js';
import { type RequestBody, textOf } from '../http/request-body.js';
import type { Services } from '../services.js';
import { checkBatchLength, splitBatch } from './batch-request.js';
import { BatchWriter } from './batch-writer.js';
import type { Dispatcher } from './dispatch.js';
import { type ParsedUpdate, parseLargeBody, type Refusal } from './large-body.js';

/**
 * What waits for an answer must not hold the parsed body, which can take twenty times the memory of
 * its text. So the functions that see one are not `async`.
 */
export class RpcEndpoint {
  readonly #dispatcher: Dispatcher;
  readonly #services: Services;

  constructor(dispatcher: Dispatcher, services: Services) {
    this.#dispatcher = dispatcher;
    this.#services = services;
  }

  /** Never fails: every error becomes a response. */
  answer(body: RequestBody, exchange: Exchange): Promise<void> {
    if (body instanceof ServiceError) return this.#refuse(body, exchange);
    // A server that follows the chain takes no updates, however large.
    const mayBeLargeUpdate = typeof body !== 'string' && !this.#services.chain;
    return mayBeLargeUpdate
      ? this.#answerLarge(body, exchange)
      : this.#answerText(textOf(body), exchange);
  }

  #answerText(text: string, exchange: Exchange): Promise<void> {
    const { writer } = exchange;
    try {
      const request = parseJson(text);
      if (Array.isArray(request)) return this.#answerBatch(request, text, exchange);
      const arrival = { exchange, isAlone: true, isNext: () => writer.isDrained };
      const answer = this.#dispatcher.dispatch(request, () => text, arrival);
      return answer.then((reply) => writer.end(reply));
    } catch (error) {
      return this.#refuse(error, exchange);
    }
  }

  #answerBatch(requests: unknown[], text: string, exchange: Exchange): Promise<void> {
    checkBatchLength(requests.length);
    const batch = new BatchWriter(exchange, requests.length);
    let texts: string[] | undefined;
    const answers = requests.map((request, index) => {
      const ownText = (): string => (texts ??= splitBatch(text))[index];
      const arrival = { exchange, isAlone: false, isNext: () => batch.isNext(index) };
      const answer = this.#dispatcher.dispatch(request, ownText, arrival);
      return answer.then((reply) => batch.add(index, reply));
    });
    return Promise.all(answers).then(() => undefined);
  }

  /** For an administrator's large body. Only if it is no single update is it parsed here after all. */
  async #answerLarge(bytes: Uint8Array<ArrayBuffer>, exchange: Exchange): Promise<void> {
    try {
      const parsed = await this.#services.changes.inTurn(async (turn) => {
        const parsed = await parseLargeBody({ bytes, network: turn.graph });
        if (parsed.kind !== 'other')
          exchange.writer.end(await this.#replyTo(parsed, turn, exchange));
        return parsed;
      });
      if (parsed.kind === 'other') await this.#answerText(textOf(parsed.bytes), exchange);
    } catch (error) {
      await this.#refuse(error, exchange);
    }
  }

  async #replyTo(parsed: ParsedUpdate | Refusal, turn: Turn, exchange: Exchange): Promise<Reply> {
    const { id, method } = parsed;
    try {
      if (parsed.kind === 'refusal') throw new RelayedError(parsed.failure);
      return this.#dispatcher.succeed(await turn.apply(parsed.change), exchange, id, method);
    } catch (error) {
      return this.#dispatcher.fail(error, exchange, id, method);
    }
  }

  #refuse(error: unknown, exchange: Exchange): Promise<void> {
    exchange.writer.end(this.#dispatcher.fail(error, exchange));
    return Promise.resolve();
  }
}
