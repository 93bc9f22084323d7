// From the body of an HTTP request to its response: one call, a batch, or a large update.
import { PathfinderError } from '../../core/errors.js';
import { ServiceError } from '../../core/service-error.js';
import { parseJson } from '../../formats/json/parse.js';
import { errorOf } from '../failure.js';
import { partsOf } from '../forward/json-text.js';
import type { Exchange } from '../http/exchange.js';
import { type RequestBody, textOf } from '../http/request-body.js';
import { MAX_BATCH_LENGTH } from '../limits.js';
import type { Services } from '../services.js';
import { BatchWriter } from './batch-writer.js';
import type { Dispatcher } from './dispatch.js';
import { type Reading, readLargeBody } from './large-body.js';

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
      const origin = { exchange, isAlone: true, isNext: () => writer.isDrained };
      const answer = this.#dispatcher.dispatch(request, () => text, origin);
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
      const ownText = (): string => (texts ??= partsOf(text))[index];
      const origin = { exchange, isAlone: false, isNext: () => batch.isNext(index) };
      const answer = this.#dispatcher.dispatch(request, ownText, origin);
      return answer.then((reply) => batch.add(index, reply));
    });
    return Promise.all(answers).then(() => undefined);
  }

  /** For an administrator's body that is too large to parse here. */
  async #answerLarge(bytes: Uint8Array<ArrayBuffer>, exchange: Exchange): Promise<void> {
    const { writer } = exchange;
    let reading = { kind: 'other', bytes } as Reading;
    try {
      const edgeCount = await this.#services.changes.update(async (network) => {
        reading = await readLargeBody({ bytes, network });
        if (reading.kind === 'refusal') throw errorOf(reading.failure);
        return reading.kind === 'update' ? reading.change : undefined;
      });
      if (reading.kind === 'other') return await this.#answerText(textOf(reading.bytes), exchange);
      writer.end(this.#dispatcher.succeed(edgeCount, exchange, reading.id, reading.method));
    } catch (error) {
      if (reading.kind === 'other') return this.#refuse(error, exchange);
      writer.end(this.#dispatcher.fail(error, exchange, reading.id, reading.method));
    }
  }

  #refuse(error: unknown, exchange: Exchange): Promise<void> {
    exchange.writer.end(this.#dispatcher.fail(error, exchange));
    return Promise.resolve();
  }
}

function checkBatchLength(length: number): void {
  if (length === 0) throw new ServiceError('INVALID_REQUEST', 'A batch must not be empty');
  if (length > MAX_BATCH_LENGTH) {
    const message = `A batch may hold at most ${MAX_BATCH_LENGTH} requests, got ${length}`;
    throw new PathfinderError('LIMIT_EXCEEDED', message);
  }
}
