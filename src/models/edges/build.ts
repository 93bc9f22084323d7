// The network of an edge list: account → holding → trust limit → account. The middle arc is the edge.
// Holdings and trust limits are *gates*: all edges through one share the largest of their capacities.
import { ADDRESS_BYTES } from '../../core/address.js';
import { packAccounts } from '../../network/accounts.js';
import {
  type PackedAmounts,
  arePositive,
  pickAmounts,
  sharedColumn,
} from '../../network/columns.js';
import { EVERY_ACCOUNT, type NodeColumns, packNodes } from '../../network/nodes.js';
import { NO_ROWS, type RowIndex, indexPairs } from '../../network/row-index.js';
import { blankArcs } from '../../network/snapshot.js';
import type { Layout, ModelSnapshot } from '../model.js';
import { HOLDING, LIMIT } from '../shared/node-kinds.js';
import { NO_EDGE, layEdgeEnds, layEdgeWidths, layGateArcs } from './arcs.js';
import type { EdgeColumns, EdgeTable } from './table.js';

export interface EdgesSnapshot extends ModelSnapshot {
  readonly kind: 'edges';
  /** By holding, counted from the first, and keyed by receiver. */
  readonly edges: RowIndex;
  readonly capacities: PackedAmounts;
  /** By gate, counted from the first holding. */
  readonly largestEdge: Int32Array;
}

interface GatesOfRows {
  readonly nodes: NodeColumns;
  readonly holdingOfRow: Int32Array;
  readonly limitOfRow: Int32Array;
}

export function layOutEdges({ addresses, edges: table }: EdgeTable): Layout<EdgesSnapshot> {
  const accountCount = addresses.length / ADDRESS_BYTES;
  const gates = findGates(table, accountCount);
  const { nodes } = gates;
  const { index: edges, rows } = indexPairs({
    owner: gates.holdingOfRow,
    ownerCount: nodes.byKind[LIMIT].first - nodes.byKind[HOLDING].first,
    key: table.to,
    keyCount: accountCount,
    counts: areEdges(table),
  });

  const gateCount = nodes.kinds.length - nodes.byKind[HOLDING].first;
  const arcs = blankArcs(rows.length + gateCount);
  layEdgeEnds({ ...gates, rows, arcs });
  const capacities = pickAmounts(table.capacity, rows);
  layEdgeWidths(capacities, arcs);

  const largestEdge = sharedColumn(Int32Array, gateCount).fill(NO_EDGE);
  const parts = { nodes, capacities, arcs, largestEdge };
  layGateArcs({ ...parts, kind: HOLDING });
  layGateArcs({ ...parts, kind: LIMIT });
  const network = { accounts: packAccounts(addresses), nodes, arcs };
  return { kind: 'edges', network, edgeCount: rows.length, edges, capacities, largestEdge };
}

function findGates({ from, to, token }: EdgeColumns, accountCount: number): GatesOfRows {
  const [holdingOfRow, limitOfRow] = [0, 1].map(() => sharedColumn(Int32Array, from.length));
  const pairs = { ownerCount: accountCount, key: token, keyCount: accountCount };
  const holdings = indexPairs({ ...pairs, owner: from, entryOfRow: holdingOfRow }).index;
  const limits = indexPairs({ ...pairs, owner: to, entryOfRow: limitOfRow }).index;
  const nodes = packNodes(accountCount, [EVERY_ACCOUNT, NO_ROWS, holdings, limits]);
  return { nodes, holdingOfRow, limitOfRow };
}

/** By row. */
function areEdges({ from, to, capacity }: EdgeColumns): Uint8Array {
  const counts = arePositive(capacity);
  for (let row = 0; row < counts.length; row++) if (from[row] === to[row]) counts[row] = 0;
  return counts;
}
