import { Worker } from 'node:worker_threads';
import { PathfinderError } from '../../core/errors.js';
import { unwrapJson } from './json-parcel.js';
import {
  movedBuffers,
  type Calls,
  type FromThread,
  type GraphState,
  type OnProgress,
  type ToThread,
} from './messages.js';

/** V8's default of 48 MB would alone be more than a worker needs for everything else. */
const YOUNG_GENERATION_MB = 12;

export interface ThreadHost {
  /** The graph that a new or replacement thread starts with. */
  state(): GraphState;
  onDeath(cause: unknown): void;
}

type InputOf<Call> = Call extends (graph: never, input: infer Input, progress: never) => object
  ? Input & object
  : never;

interface OpenCall {
  resolve(output: object): void;
  reject(error: Error): void;
  onProgress?: OnProgress;
}

/** The main thread's end of a worker that runs `serveCalls`. It outlives the worker's death. */
export class Thread<C extends Calls> {
  readonly #script: URL;
  readonly #host: ThreadHost;
  readonly #workerData: unknown;
  readonly #openCalls: OpenCall[] = [];
  #worker: Worker | undefined;

  constructor(script: string, host: ThreadHost, workerData?: unknown) {
    this.#script = new URL(script, import.meta.url);
    this.#host = host;
    this.#workerData = workerData;
    this.start();
  }

  /** Starts a worker unless one is running. */
  start(): Worker {
    if (this.#worker) return this.#worker;
    const worker = new Worker(this.#script, {
      workerData: this.#workerData,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    const onDeath = (cause: unknown): void => {
      if (this.#worker !== worker) return;
      this.#host.onDeath(cause);
      void this.stop();
    };
    worker.on('error', onDeath);
    worker.on('exit', (code) => onDeath(new Error(`exit code ${code}`)));
    worker.on('message', (message: FromThread) => {
      if (this.#worker === worker) this.#receive(message);
    });
    this.#worker = worker;
    this.tell({ kind: 'reset', state: this.#host.state() });
    return worker;
  }

  /** A dead worker needs no telling: its replacement starts from the host's state. */
  tell(message: ToThread): void {
    this.#worker?.postMessage(message);
  }

  call<Name extends keyof C & string>(
    name: Name,
    input: InputOf<C[Name]>,
    onProgress?: OnProgress,
  ): Promise<ReturnType<C[Name]>> {
    return new Promise((resolve, reject) => {
      const message: ToThread = { kind: 'call', name, input };
      this.start().postMessage(message, movedBuffers(input));
      this.#openCalls.push({ resolve, reject, onProgress });
    });
  }

  /** Ends the worker and fails its open calls. The next call starts another. */
  async stop(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    for (const call of this.#openCalls.splice(0)) {
      call.reject(new PathfinderError('INTERNAL', 'The worker that ran this request has died'));
    }
    await worker?.terminate();
  }

  #receive(message: FromThread): void {
    if (message.kind === 'progress') {
      this.#openCalls[0].onProgress?.(unwrapJson(message.parcel));
    } else if (message.kind === 'watch') {
      message.lifeline.once('close', () => Atomics.store(message.hasEnded, 0, 1));
    } else if (message.kind === 'done') {
      this.#openCalls.shift()?.resolve(message.output);
    } else {
      const error = new PathfinderError(message.code, message.message);
      this.#openCalls.shift()?.reject(Object.assign(error, { stack: message.stack }));
    }
  }
}
