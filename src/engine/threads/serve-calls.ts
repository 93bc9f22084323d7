import { parentPort, type MessagePort } from 'node:worker_threads';
import { PathfinderError } from '../../core/errors.js';
import { unpackChange } from '../../formats/json/change.js';
import { Graph } from '../../models/graph.js';
import type { Snapshot } from '../../models/build-snapshot.js';
import { collectSoon } from './collect-garbage.js';
import { wrapJson } from './json-parcel.js';
import { movedBuffers, type Calls, type FromThread, type ToThread } from './messages.js';
import { messageOf } from '../../core/service-error.js';

const port = parentPort as MessagePort;

/** The life of a thread: keeps its own view of the graph up to date, and answers calls on it. */
export function serveCalls(calls: Calls): void {
  // The first message is always a reset.
  let graph: Graph;
  let snapshot: Snapshot | undefined;
  port.on('message', (message: ToThread) => {
    if (message.kind === 'call') {
      answer(() => calls[message.name](graph, message.input as never, sendProgress));
    } else if (message.kind === 'update') {
      graph.update(unpackChange(message.change));
    } else {
      if (snapshot) collectSoon(snapshot);
      snapshot = message.state.snapshot;
      graph = new Graph(snapshot);
      for (const { change } of message.state.updates) graph.update(unpackChange(change));
    }
  });
}

function answer(call: () => object): void {
  try {
    const output = call();
    send({ kind: 'done', output }, output);
  } catch (error) {
    const code = error instanceof PathfinderError ? error.code : 'INTERNAL';
    const stack = error instanceof Error ? error.stack : undefined;
    send({ kind: 'failed', code, message: messageOf(error), stack });
  }
}

function sendProgress(text: string): void {
  const parcel = wrapJson(text);
  send({ kind: 'progress', parcel }, parcel);
}

function send(message: FromThread, carrier: object = message): void {
  port.postMessage(message, movedBuffers(carrier));
}
