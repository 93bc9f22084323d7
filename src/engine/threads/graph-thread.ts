// The main thread's end of a worker that keeps a `GraphCopy`. It outlives the worker's death: the next
// call starts another, from the present graph. Only `close` ends it for good.
import type { AnyChange } from '../../formats/json/change.js';
import type { GraphState } from '../graph-state.js';
import type { Handlers, InputOf, OutputOf } from './channel.js';
import type { GraphHandlers } from './graph-copy.js';
import { Thread, type ThreadOptions } from './thread.js';

/** V8's default would alone be more than a worker needs for everything else. */
const YOUNG_GENERATION_MB = 12;

export interface GraphHost {
  /** The graph that a new or replacement worker starts with. */
  state(): GraphState;
  onDeath(cause: Error): void;
}

export class GraphThread<Theirs extends Handlers> {
  readonly #script: URL;
  readonly #host: GraphHost;
  readonly #options: ThreadOptions;
  #thread: Thread<GraphHandlers>;
  #isClosed = false;

  constructor(script: URL, host: GraphHost, options: Pick<ThreadOptions, 'data' | 'handlers'>) {
    this.#script = script;
    this.#host = host;
    this.#options = {
      ...options,
      youngGenerationMb: YOUNG_GENERATION_MB,
      onDeath: (cause) => host.onDeath(cause),
    };
    this.#thread = this.#start();
  }

  /** A dead worker misses nothing, here or in `replay`: its replacement asks the host. */
  reset(state: GraphState): void {
    this.#thread.notify('reset', state);
  }

  replay(change: AnyChange): void {
    this.#thread.notify('replay', change);
  }

  call<Name extends keyof Theirs & string>(
    handler: Name,
    ...input: InputOf<Theirs, Name>
  ): Promise<OutputOf<Theirs, Name>> {
    this.replaceIfDead();
    return (this.#thread as Thread<Handlers> as Thread<Theirs>).call(handler, ...input);
  }

  replaceIfDead(): void {
    if (this.#thread.isClosed && !this.#isClosed) this.#thread = this.#start();
  }

  /** Ends the worker, fails its open calls, and starts another. */
  replace(): void {
    void this.#thread.stop();
    this.replaceIfDead();
  }

  /** Ends the worker, and fails its open calls and all later ones. */
  close(): Promise<void> {
    this.#isClosed = true;
    return this.#thread.stop();
  }

  #start(): Thread<GraphHandlers> {
    const thread = new Thread<GraphHandlers>(this.#script, this.#options);
    thread.notify('reset', this.#host.state());
    return thread;
  }
}
