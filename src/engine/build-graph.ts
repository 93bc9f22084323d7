// From a table to a snapshot, as the builder thread does it: on two cores, and in little memory.
import { availableParallelism } from 'node:os';
import type { GraphFormat } from '../formats/read-graph.js';
import { type Snapshot, layOut } from '../models/build-snapshot.js';
import type { Layout, Settings } from '../models/model.js';
import type { GraphTable } from '../models/tables.js';
import { packLists } from '../network/pack-lists.js';
import { blankNetwork } from '../network/snapshot.js';
import { forceCollection } from './threads/collect-garbage.js';
import type { PackerHandlers } from './threads/packer-worker.js';
import { Thread } from './threads/thread.js';

export interface GraphFile {
  readonly path: string;
  /** Left out, it is recognised by the content. */
  readonly format?: GraphFormat;
}

const PACKER_SCRIPT = new URL('./threads/packer-worker.js', import.meta.url);
/** A thread takes longer to start than it saves on a smaller table. */
const LEAST_ROWS_FOR_PACKER = 400_000;
/**
 * Collecting the table takes the peak for 3.7 million edges from 580 MB to 440. A smaller one is not
 * worth the time.
 */
const LEAST_ARCS_TO_COLLECT = 3_000_000;

/** Takes a function, so that nothing holds the table any more while the arcs are packed. */
export async function buildGraph(
  getTable: () => GraphTable,
  settings: Settings,
): Promise<Snapshot> {
  let packer: Thread<PackerHandlers> | undefined;
  const getLayout = (): Layout<Snapshot> => {
    const table = getTable();
    // It comes up while the table is laid out.
    if (isWorthPacker(table)) packer = new Thread(PACKER_SCRIPT);
    return layOut(table, settings);
  };
  try {
    const layout = getLayout();
    if (layout.network.arcs.width.length >= LEAST_ARCS_TO_COLLECT) forceCollection();
    const { network, outgoing, incoming } = blankNetwork(layout.network);
    const packed = packer?.call('packLists', incoming);
    packLists(outgoing);
    if (packed) await packed;
    else packLists(incoming);
    return { ...layout, network };
  } finally {
    void packer?.stop();
  }
}

/**
 * A second thread takes a fifth off the builder's time: 67 of 320 ms for 130,000 safes, and 240 of
 * 1,300 ms for their 3.7 million edges as a list. On v2 nearly all the time goes into the rows.
 */
function isWorthPacker(table: GraphTable): boolean {
  if (table.kind === 'v2' || availableParallelism() === 1) return false;
  const rows = table.kind === 'edges' ? table.edges.from : table.trusts.token;
  return rows.length >= LEAST_ROWS_FOR_PACKER;
}
