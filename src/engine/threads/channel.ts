// Calls between two threads. Both ends are alike: each offers a table of handlers, and calls the
// other's. A port keeps its messages in order, so a call sees the effect of all that was sent before.
import { type MessagePort, type Worker, parentPort } from 'node:worker_threads';
import { type ErrorCode, PathfinderError } from '../../core/errors.js';
import { messageOf } from '../../core/service-error.js';

/**
 * What one end offers. Inputs and outputs are copied, but for two kinds whose buffer moves and is
 * lost to the sender: a `Uint8Array` by itself, and the `bytes` of an object.
 */
export type Handlers = Record<string, (input: never) => unknown>;

export type InputOf<H extends Handlers, Name extends keyof H> = Parameters<H[Name]>;
export type OutputOf<H extends Handlers, Name extends keyof H> = Awaited<ReturnType<H[Name]>>;

type Message =
  | { kind: 'notice'; handler: string; input: unknown }
  | { kind: 'call'; id: number; handler: string; input: unknown }
  | { kind: 'result'; id: number; output: unknown }
  | { kind: 'failure'; id: number; code: ErrorCode; message: string; stack?: string };

interface OpenCall {
  resolve(output: unknown): void;
  reject(error: Error): void;
}

export class Channel<Theirs extends Handlers> {
  readonly #port: MessagePort | Worker;
  readonly #handlers: Handlers;
  readonly #openCalls = new Map<number, OpenCall>();
  #lastId = 0;
  #isClosed = false;

  constructor(port: MessagePort | Worker, handlers: Handlers) {
    this.#port = port;
    this.#handlers = handlers;
    port.on('message', (message: Message) => this.#receive(message));
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** What the handler throws arrives as a `PathfinderError`: `INTERNAL`, unless it was one already. */
  call<Name extends keyof Theirs & string>(
    handler: Name,
    ...[input]: InputOf<Theirs, Name>
  ): Promise<OutputOf<Theirs, Name>> {
    if (this.#isClosed) return Promise.reject(threadDied());
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      this.#send({ kind: 'call', id, handler, input }, input);
      this.#openCalls.set(id, { resolve, reject });
    });
  }

  /** A call with no reply. Nobody catches what the handler throws, so that ends its thread. */
  notify<Name extends keyof Theirs & string>(
    handler: Name,
    ...[input]: InputOf<Theirs, Name>
  ): void {
    this.#send({ kind: 'notice', handler, input }, input);
  }

  /** Fails the open calls and all later ones, and takes no more messages. */
  protected close(): void {
    this.#isClosed = true;
    for (const call of this.#openCalls.values()) call.reject(threadDied());
    this.#openCalls.clear();
  }

  #receive(message: Message): void {
    if (this.#isClosed) return;
    switch (message.kind) {
      case 'notice':
        this.#handlers[message.handler](message.input as never);
        break;
      case 'call':
        void this.#answer(message.id, message.handler, message.input);
        break;
      case 'result':
        this.#takeCall(message.id)?.resolve(message.output);
        break;
      case 'failure': {
        const error = new PathfinderError(message.code, message.message);
        error.stack = message.stack;
        this.#takeCall(message.id)?.reject(error);
      }
    }
  }

  async #answer(id: number, handler: string, input: unknown): Promise<void> {
    try {
      const output = await this.#handlers[handler](input as never);
      this.#send({ kind: 'result', id, output }, output);
    } catch (error) {
      const code = error instanceof PathfinderError ? error.code : 'INTERNAL';
      const stack = error instanceof Error ? error.stack : undefined;
      this.#send({ kind: 'failure', id, code, message: messageOf(error), stack });
    }
  }

  #takeCall(id: number): OpenCall | undefined {
    const call = this.#openCalls.get(id);
    this.#openCalls.delete(id);
    return call;
  }

  #send(message: Message, payload?: unknown): void {
    this.#port.postMessage(message, buffersToMove(payload));
  }
}

/** A worker's end of the channel to the thread that started it. */
export function connectToParent<Theirs extends Handlers>(handlers: Handlers): Channel<Theirs> {
  return new Channel(parentPort as MessagePort, handlers);
}

function buffersToMove(payload: unknown): ArrayBuffer[] {
  const bytes = payload instanceof Object && 'bytes' in payload ? payload.bytes : payload;
  return bytes instanceof Uint8Array ? [bytes.buffer as ArrayBuffer] : [];
}

function threadDied(): PathfinderError {
  return new PathfinderError('INTERNAL', 'The worker that ran this request has died');
}
