// From a table to a snapshot, as the builder thread does it: on two cores, and in little memory.
import { readGraphFile } from '../files/graph-file.js';
import type { GraphFormat } from '../formats/read-graph.js';
import { type Snapshot, layOut, packLayout } from '../models/build-snapshot.js';
import type { Layout, Settings } from '../models/model.js';
import type { GraphTable } from '../models/tables.js';
import { secondThreadFor } from '../network/second-thread.js';
import { forceCollection } from './threads/collect-garbage.js';

export interface GraphFile {
  readonly path: string;
  /** Left out, it is recognised by the content. */
  readonly format?: GraphFormat;
}

/** As in a binary file of safes. Other formats take more. */
const BYTES_PER_ROW = 12;
/** A smaller table is not worth the time that a collection costs. */
const LEAST_ARCS_TO_COLLECT = 3_000_000;

export function readTable({ path, format }: GraphFile): GraphTable {
  // The second thread starts while the file is being read.
  return readGraphFile(path, format, (bytes) => void secondThreadFor(bytes / BYTES_PER_ROW));
}

/** Takes a function, so that nothing holds the table any more while the arcs are packed. */
export function buildFrom(getTable: () => GraphTable, settings: Settings): Snapshot {
  const getLayout = (): Layout<Snapshot> => layOut(getTable(), settings);
  const layout = getLayout();
  if (layout.network.arcs.width.length >= LEAST_ARCS_TO_COLLECT) forceCollection();
  return packLayout(layout);
}
