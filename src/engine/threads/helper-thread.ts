// The second thread of one build, whose end frees all that it has seen. Its starter waits without an
// event loop, so the two share a word for each job: whoever claims the job does it, even if the thread
// never comes up. Nor can the starter see the thread die, so the main thread watches that for it.
import {
  MessageChannel,
  type MessagePort,
  Worker,
  parentPort,
  receiveMessageOnPort,
} from 'node:worker_threads';
import { asShared } from '../../network/columns.js';
import type { SecondThread } from '../../network/second-thread.js';
import type { FromThread } from './messages.js';

export const [UNCLAIMED, CLAIMED, ENDED] = [0, 1, 2];

const DEATH_CHECK_MS = 100;

export interface Order {
  /** The name of a function that the worker knows. */
  readonly job: string;
  readonly input: object;
  readonly state: Int32Array;
  /** Gets the output, unless the job fails. */
  readonly port: MessagePort;
}

let running: SecondThread | undefined;

/** The same one until the next turn of the event loop, by which a build has ended or failed. */
export function findHelperThread(): SecondThread {
  if (running) return running;
  const { port1: lifeline, port2: heldEnd } = new MessageChannel();
  const hasEnded = sharedWord();
  const worker = new Worker(new URL('./helper-worker.js', import.meta.url), {
    workerData: heldEnd,
    transferList: [heldEnd],
  });
  parentPort?.postMessage({ kind: 'watch', lifeline, hasEnded } satisfies FromThread, [lifeline]);
  worker.on('error', () => undefined).unref();
  setImmediate(() => {
    running = undefined;
    void worker.terminate();
  });
  return (running = secondThreadOf(worker, hasEnded));
}

export function secondThreadOf(worker: Worker, hasEnded = sharedWord()): SecondThread {
  return (job, input) => {
    const state = sharedWord();
    const { port1: outputs, port2: port } = new MessageChannel();
    const order: Order = { job: job.name, input: withSharedColumns(input), state, port };
    worker.postMessage(order, [port]);
    return () => {
      if (Atomics.compareExchange(state, 0, UNCLAIMED, CLAIMED) === UNCLAIMED) return job(input);
      while (Atomics.load(state, 0) === CLAIMED && Atomics.load(hasEnded, 0) === 0) {
        Atomics.wait(state, 0, CLAIMED, DEATH_CHECK_MS);
      }
      const reply = receiveMessageOnPort(outputs);
      // A job that was begun cannot be done again: it may have written half of its columns.
      if (!reply) throw new Error(`the second thread failed in ${job.name}`);
      return reply.message as ReturnType<typeof job>;
    };
  };
}

function sharedWord(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

/** A message would copy any other column twice. */
function withSharedColumns(input: object): object {
  const entries = Object.entries(input).map(([name, value]: [string, unknown]) => [
    name,
    value instanceof Int32Array || value instanceof Uint8Array ? asShared(value) : value,
  ]);
  return Object.fromEntries(entries) as object;
}
