// From the ledger of either Hub to what a graph takes: a whole network, or a change.
import type { Change } from '../change.js';
import type { Block } from '../shared/block.js';
import { V1_TABLES, v1Change, v1Network } from '../v1/ledger-tables.js';
import type { V1Table } from '../v1/table.js';
import { V2_TABLES, v2Change, v2Network } from '../v2/ledger-tables.js';
import type { V2Table } from '../v2/table.js';
import type { ChainSource, Edit, SavedLedger } from './saved-ledger.js';
import type { TableReader } from './tables.js';

export const TABLE_NAMES: readonly string[] = Object.values({ ...V1_TABLES, ...V2_TABLES });

export function networkOf(saved: SavedLedger): V1Table | V2Table {
  return saved.source.hubVersion === 'v1' ? v1Network(saved) : v2Network(saved);
}

/** The edited rows as they are now. Each row must have one edit, its first. */
export function changeOf(
  source: ChainSource,
  tables: TableReader,
  edits: readonly Edit[],
  block: Block,
): Change {
  return source.hubVersion === 'v1'
    ? v1Change(tables, edits, block)
    : v2Change(tables, edits, block, source.routerAddress);
}
