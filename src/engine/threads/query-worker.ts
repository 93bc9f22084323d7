// The thread that answers queries. It encodes its results, so the main thread only passes them on.
import { workerData } from 'node:worker_threads';
import { PathfinderError } from '../../core/errors.js';
import { type Query, answer } from '../answer.js';
import { now } from '../clock.js';
import { connectToParent } from './channel.js';
import { GraphCopy } from './graph-copy.js';
import { type Json, type OnProgress, toParcel } from './json-parcel.js';
import { QueryFlags } from './query-flags.js';

interface TimedQuery {
  readonly query: Query;
  /** On the shared clock. */
  readonly deadline: number;
  readonly wantsProgress: boolean;
}

export type QueryHandlers = { answer(query: TimedQuery): Json };
/** What the main thread offers in return. */
export type ProgressHandlers = { progress: OnProgress };

const flags = new QueryFlags(workerData as Int32Array);
const copy = new GraphCopy();
const handlers: QueryHandlers = { answer: answerInTime };
const parent = connectToParent<ProgressHandlers>({ ...copy.handlers, ...handlers });

const isCancelled = (): boolean => flags.isCancelled;
const sendProgress = (text: string): void => parent.notify('progress', toParcel(text));

function answerInTime({ query, deadline, wantsProgress }: TimedQuery): Json {
  flags.begin();
  const timeoutMs = Math.ceil(deadline - now());
  if (timeoutMs <= 0 && query.kind === 'transfer') {
    throw new PathfinderError('TIMEOUT', 'The time limit passed before the search began');
  }
  const onProgress = wantsProgress ? sendProgress : undefined;
  return toParcel(answer(copy.graph, query, { timeoutMs, isCancelled, onProgress }));
}
