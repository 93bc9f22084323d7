// What the main thread and its threads say to each other. A port keeps its messages in order, so a
// call sees every snapshot and update that was sent before it.
import type { MessagePort } from 'node:worker_threads';
import type { ErrorCode } from '../../core/errors.js';
import type { Graph } from '../../models/graph.js';
import type { Snapshot } from '../../models/build-snapshot.js';
import type { AnyChange } from '../../formats/json/change.js';
import type { Json, JsonParcel } from './json-parcel.js';

export interface Update {
  readonly change: AnyChange;
  /** The rows that it applied and the arcs that it set. */
  readonly cost: number;
}

/** All that a thread needs to have the present graph. */
export interface GraphState {
  readonly snapshot: Snapshot;
  readonly updates: Update[];
}

export type ToThread =
  | { kind: 'reset'; state: GraphState }
  | { kind: 'update'; change: AnyChange }
  | { kind: 'call'; name: string; input: object };

export type FromThread =
  | { kind: 'progress'; parcel: JsonParcel }
  /** The lifeline closes when the thread that holds its other end is gone, however it went. */
  | { kind: 'watch'; lifeline: MessagePort; hasEnded: Int32Array }
  | { kind: 'done'; output: object }
  | { kind: 'failed'; code: ErrorCode; message: string; stack?: string };

/** Places in a query worker's shared flags. The main thread clears both before it sends a task. */
export const [CANCELLED, BEGUN] = [0, 1];
export const FLAG_COUNT = 2;

export type OnProgress = (json: Json) => void;
export type SendProgress = (text: string) => void;

/** The functions that a thread offers. */
export type Calls = Record<string, (graph: Graph, input: never, send: SendProgress) => object>;

/** The `bytes` of an input or output move to the other thread and are not copied. */
export function movedBuffers(carrier: object): ArrayBuffer[] {
  return 'bytes' in carrier ? [(carrier.bytes as Uint8Array<ArrayBuffer>).buffer] : [];
}
