// The thread that answers queries. It encodes its results, so the main thread only passes them on.
import { workerData } from 'node:worker_threads';
import { PathfinderError } from '../../core/errors.js';
import type { Graph } from '../../models/graph.js';
import { type Query, answer } from '../answer.js';
import { now } from '../clock.js';
import { wrapJson } from './json-parcel.js';
import { BEGUN, CANCELLED, type SendProgress } from './messages.js';
import { serveCalls } from './serve-calls.js';

interface Task {
  query: Query;
  /** On the shared clock. */
  deadline: number;
  wantsProgress: boolean;
}

const flags = workerData as Int32Array;
const isCancelled = (): boolean => Atomics.load(flags, CANCELLED) !== 0;

const calls = {
  answer(graph: Graph, { query, deadline, wantsProgress }: Task, send: SendProgress) {
    Atomics.store(flags, BEGUN, 1);
    const timeoutMs = Math.ceil(deadline - now());
    if (timeoutMs <= 0 && query.kind === 'transfer') {
      throw new PathfinderError('TIMEOUT', 'The time limit passed before the search began');
    }
    const onProgress = wantsProgress ? send : undefined;
    return wrapJson(answer(graph, query, { timeoutMs, isCancelled, onProgress }));
  },
};

export type QueryCalls = typeof calls;

serveCalls(calls);
