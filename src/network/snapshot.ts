// A whole network as immutable typed arrays in shared memory. Posting one to a thread copies nothing.
import type { PackedArcs } from '../flow/adjacency.js';
import type { ArcTable } from '../flow/build-adjacency.js';
import type { AccountColumns } from './accounts.js';
import { sharedColumn } from './columns.js';
import { type LandmarkColumns, blankLandmarks } from './landmarks.js';
import { type NodeColumns, rankNodes } from './nodes.js';
import { type ListsToPack, packLists } from './pack-lists.js';

export interface NetworkSnapshot {
  readonly accounts: AccountColumns;
  readonly nodes: NodeColumns;
  /** Widest first. Equal widths go by address, never by the order of rows. */
  readonly outgoing: PackedArcs;
  readonly incoming: PackedArcs;
  /** Filled in later. No answer depends on it. */
  readonly landmarks: LandmarkColumns;
}

/** A network as a model lays it out. No two arcs of positive width may have the same tail and head. */
export interface NetworkLayout {
  readonly accounts: AccountColumns;
  readonly nodes: NodeColumns;
  readonly arcs: ArcTable;
}

export function blankArcs(count: number): ArcTable {
  return {
    tail: sharedColumn(Int32Array, count),
    head: sharedColumn(Int32Array, count),
    width: sharedColumn(Float32Array, count),
  };
}

/** A snapshot that is whole once both its lists are packed, in any order and on any thread. */
export interface BlankNetwork {
  readonly network: NetworkSnapshot;
  readonly outgoing: ListsToPack;
  readonly incoming: ListsToPack;
}

export function packNetwork(layout: NetworkLayout): NetworkSnapshot {
  const { network, outgoing, incoming } = blankNetwork(layout);
  packLists(outgoing);
  packLists(incoming);
  return network;
}

export function blankNetwork({ accounts, nodes, arcs }: NetworkLayout): BlankNetwork {
  const { tail, head, width } = arcs;
  const nodeCount = nodes.kinds.length;
  const ranks = rankNodes(nodes, accounts.byAddress);
  // Room for arcs of width zero too: its pages are never touched, so it costs nothing.
  const [outgoing, incoming] = [0, 1].map(() => ({
    first: sharedColumn(Int32Array, nodeCount + 1),
    neighbor: sharedColumn(Int32Array, width.length),
    arc: sharedColumn(Int32Array, width.length),
    width: sharedColumn(Float32Array, width.length),
  }));
  return {
    network: { accounts, nodes, outgoing, incoming, landmarks: blankLandmarks(nodeCount) },
    outgoing: { near: tail, far: head, width, ranks, packed: outgoing },
    incoming: { near: head, far: tail, width, ranks, packed: incoming },
  };
}
