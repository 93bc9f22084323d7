// The one wrapper round `Worker`. However a thread ends, its open calls fail.
import { Worker } from 'node:worker_threads';
import { Channel, type Handlers } from './channel.js';

export interface ThreadOptions {
  /** The script's `workerData`. */
  readonly data?: unknown;
  /** What the script may call on this side. */
  readonly handlers?: Handlers;
  /** The size of the heap for new objects. V8's default is 48 MB. */
  readonly youngGenerationMb?: number;
  /** For an end that `stop` did not ask for. It comes once. */
  readonly onDeath?: (cause: Error) => void;
}

/** One life of a worker whose script runs `connectToParent`. */
export class Thread<Theirs extends Handlers> extends Channel<Theirs> {
  readonly #worker: Worker;

  constructor(script: URL, options: ThreadOptions = {}) {
    const { data, handlers = {}, youngGenerationMb, onDeath } = options;
    const worker = new Worker(script, {
      workerData: data,
      resourceLimits: { maxYoungGenerationSizeMb: youngGenerationMb },
    });
    super(worker, handlers);
    this.#worker = worker;
    const die = (cause: Error): void => {
      if (this.isClosed) return;
      void this.stop();
      onDeath?.(cause);
    };
    worker.on('error', die);
    worker.on('exit', (code) => die(new Error(`exit code ${code}`)));
    // Nothing says which call a message that cannot be read was for, so that call would never end.
    worker.on('messageerror', die);
  }

  async stop(): Promise<void> {
    this.close();
    await this.#worker.terminate();
  }
}
