// A worker's own view of the graph: the snapshot that all share, and its overlay of the changes since.
import { type AnyChange, unpackChange } from '../../formats/json/change.js';
import type { Snapshot } from '../../models/build-snapshot.js';
import { Graph } from '../../models/graph.js';
import type { GraphState } from '../graph-state.js';
import { collectSoon } from './collect-garbage.js';

/** How the main thread keeps a copy up to date. */
export type GraphHandlers = {
  reset(state: GraphState): void;
  replay(change: AnyChange): void;
};

export class GraphCopy {
  /** `graph` may build a snapshot of its own, so this is not always the one that it has. */
  #published: Snapshot | undefined;
  #graph: Graph | undefined;

  readonly handlers: GraphHandlers = {
    reset: ({ snapshot, changes }) => {
      if (this.#published) collectSoon(this.#published);
      this.#published = snapshot;
      this.#graph = new Graph(snapshot);
      for (const { change } of changes) this.handlers.replay(change);
    },
    replay: (change) => void this.graph.update(unpackChange(change)),
  };

  get graph(): Graph {
    if (!this.#graph) throw new Error('the thread has not been sent a graph');
    return this.#graph;
  }
}
