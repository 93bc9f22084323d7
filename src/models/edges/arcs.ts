// Lays the arcs of an edge list: first the edges, and then an arc for each gate.
import type { ArcTable } from '../../flow/build-adjacency.js';
import { widthOf } from '../../flow/network.js';
import { type PackedAmounts, amountsOf } from '../../network/columns.js';
import type { NodeColumns } from '../../network/nodes.js';
import { HOLDING, LIMIT } from '../shared/node-kinds.js';
import { UNLIMITED } from '../shared/pools.js';

export const NO_EDGE = -1;

interface Edges {
  readonly nodes: NodeColumns;
  /** By edge, its row. */
  readonly rows: Int32Array;
  /** By row, counted from the first gate of that kind. */
  readonly holdingOfRow: Int32Array;
  readonly limitOfRow: Int32Array;
  readonly arcs: ArcTable;
}

export function layEdgeEnds({ nodes, rows, holdingOfRow, limitOfRow, arcs }: Edges): void {
  const { tail, head } = arcs;
  const [firstHolding, firstLimit] = [nodes.byKind[HOLDING].first, nodes.byKind[LIMIT].first];
  for (let edge = 0; edge < rows.length; edge++) {
    tail[edge] = firstHolding + holdingOfRow[rows[edge]];
    head[edge] = firstLimit + limitOfRow[rows[edge]];
  }
}

export function layEdgeWidths(packed: PackedAmounts, { width }: ArcTable): void {
  const capacities = amountsOf(packed);
  for (let edge = 0; edge < capacities.length; edge++) {
    width[edge] = widthOf(capacities.approximate(edge));
  }
}

interface Gates {
  readonly kind: typeof HOLDING | typeof LIMIT;
  readonly nodes: NodeColumns;
  readonly capacities: PackedAmounts;
  readonly arcs: ArcTable;
  /** By gate, counted from the first holding. To be filled. */
  readonly largestEdge: Int32Array;
}

/** Gives each gate of one kind an arc as wide as its largest edge. */
export function layGateArcs(gates: Gates): void {
  const { kind, nodes } = gates;
  const { tail, head, width } = gates.arcs;
  const { first, pairs } = nodes.byKind[kind];
  const firstArc = amountsOf(gates.capacities).length + first - nodes.byKind[HOLDING].first;
  findLargestEdges(gates);
  pairs?.account.forEach((account, pair) => {
    const arc = firstArc + pair;
    tail[arc] = kind === HOLDING ? account : first + pair;
    head[arc] = kind === HOLDING ? first + pair : account;
    if (kind === LIMIT && pairs.key[pair] === account && width[arc] > 0) width[arc] = UNLIMITED;
  });
}

function findLargestEdges({ kind, nodes, arcs, largestEdge, ...gates }: Gates): void {
  const capacities = amountsOf(gates.capacities);
  const { width } = arcs;
  const gateOfEdge = kind === HOLDING ? arcs.tail : arcs.head;
  const firstGate = nodes.byKind[HOLDING].first;
  const gateWidth = width.subarray(capacities.length);
  for (let edge = 0; edge < capacities.length; edge++) {
    const gate = gateOfEdge[edge] - firstGate;
    if (width[edge] < gateWidth[gate]) continue;
    if (width[edge] === gateWidth[gate] && capacities.compare(edge, largestEdge[gate]) <= 0)
      continue;
    gateWidth[gate] = width[edge];
    largestEdge[gate] = edge;
  }
}
