// What the engine and its threads say of the present graph.
import type { AnyChange } from '../formats/json/change.js';
import type { Snapshot } from '../models/build-snapshot.js';
import type { Block } from '../models/shared/block.js';
import type { NetworkKind } from '../models/types.js';

export interface GraphFacts {
  readonly kind: NetworkKind;
  readonly block?: Block;
  readonly edgeCount: number;
  readonly accountCount: number;
}

/** All that a thread needs to have the graph. */
export interface GraphState {
  readonly snapshot: Snapshot;
  /** Since the snapshot, in order. */
  readonly changes: AppliedChange[];
}

/** A change that the builder has taken, so every other thread can replay it. */
export interface AppliedChange {
  readonly change: AnyChange;
  /** The rows that it applied and the arcs that it set. */
  readonly cost: number;
}
