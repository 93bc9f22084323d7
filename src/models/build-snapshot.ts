// The one place that lists the models: from a table to a snapshot, and from that to a model.
import { PathfinderError } from '../core/errors.js';
import { packNetwork } from '../network/snapshot.js';
import { type EdgesSnapshot, layOutEdges } from './edges/build.js';
import { EdgesModel } from './edges/model.js';
import { edgeTableOf } from './edges/read-rows.js';
import { type Layout, type Model, NETWORK_NAMES, type Settings } from './model.js';
import type { GraphTable } from './tables.js';
import type { NetworkKind } from './types.js';
import { type V1Snapshot, layOutV1 } from './v1/build.js';
import { V1Model } from './v1/model.js';
import { type V2Snapshot, layOutV2 } from './v2/build.js';
import { V2Model } from './v2/model.js';

/** A whole graph as immutable typed arrays in shared memory. */
export type Snapshot = EdgesSnapshot | V1Snapshot | V2Snapshot;

/** Shares no memory with the table. */
export function buildSnapshot(table: GraphTable, settings: Settings = {}): Snapshot {
  const layout = layOut(table, settings);
  return { ...layout, network: packNetwork(layout.network) };
}

/** The first half of `buildSnapshot`, after which the table may be let go. */
export function layOut(table: GraphTable, settings: Settings): Layout<Snapshot> {
  if (table.kind === 'v2') return layOutV2(table, settings);
  checkSettingsSuit(settings, table.kind);
  return table.kind === 'edges' ? layOutEdges(table) : layOutV1(table);
}

export function checkSettingsSuit({ excluded }: Settings, kind: NetworkKind): void {
  if (kind === 'v2' || !excluded?.length) return;
  const message = `addresses can be excluded only from a Circles v2 network, and this is ${NETWORK_NAMES[kind]}: leave out --exclude`;
  throw new PathfinderError('INVALID_ARGUMENT', message);
}

export function emptySnapshot(): Snapshot {
  return buildSnapshot(edgeTableOf([]));
}

export function openModel(snapshot: Snapshot): Model {
  if (snapshot.kind === 'edges') return new EdgesModel(snapshot);
  return snapshot.kind === 'v1' ? new V1Model(snapshot) : new V2Model(snapshot);
}
