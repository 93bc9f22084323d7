import { parentPort } from 'node:worker_threads';
import { layEdgeEnds, layGateArcs } from '../../models/edges/arcs.js';
import { layShareOfPoolArcs } from '../../models/v1/pool-arcs.js';
import { packLists } from '../../network/pack-lists.js';
import { indexPairs } from '../../network/row-index.js';
import { groupOwners } from '../../network/row-table.js';
import { forceCollection } from './collect-garbage.js';
import { CLAIMED, ENDED, type Order, UNCLAIMED } from './helper-thread.js';

const JOBS: Record<string, (input: never) => unknown> = {
  groupOwners,
  indexPairs,
  layShareOfPoolArcs,
  layEdgeEnds,
  layGateArcs,
  packLists,
};

const MOST_GARBAGE_BYTES = 2 ** 24;

parentPort?.on('message', ({ job, input, state, port }: Order) => {
  if (Atomics.compareExchange(state, 0, UNCLAIMED, CLAIMED) !== UNCLAIMED) return;
  try {
    port.postMessage(JOBS[job](input as never));
  } finally {
    Atomics.store(state, 0, ENDED);
    Atomics.notify(state, 0);
  }
  // Until it collects, this thread keeps every column that it has seen.
  if (process.memoryUsage().arrayBuffers > MOST_GARBAGE_BYTES) setImmediate(forceCollection);
});
