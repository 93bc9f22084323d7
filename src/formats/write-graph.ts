// From a table to a file of any format that can hold it.
import { PathfinderError } from '../core/errors.js';
import { buildSnapshot } from '../models/build-snapshot.js';
import { NETWORK_NAMES } from '../models/model.js';
import type { GraphTable } from '../models/tables.js';
import { listEdges } from '../models/v1/list-edges.js';
import { writeEdgesBinary } from './binary/edges.js';
import { writeSafesBinary } from './binary/safes.js';
import { writeEdgesCsv } from './csv/edges.js';
import type { GraphFormat } from './detect-format.js';
import { writeEdgesJson } from './json/edges.js';
import { writeSafesJson } from './json/safes.js';
import { writeV2Json } from './json/v2-writer.js';

const EDGE_WRITERS = {
  'edges-binary': writeEdgesBinary,
  'edges-csv': writeEdgesCsv,
  'edges-json': writeEdgesJson,
};

/** The bytes of a graph in any format that it has the information for. */
export function writeGraph(table: GraphTable, format: GraphFormat): Iterable<Uint8Array> {
  checkWritable(table.kind, format);
  if (table.kind === 'v2') return writeV2Json(table);
  if (table.kind === 'v1' && format === 'safes-json') return writeSafesJson(table);
  if (table.kind === 'v1' && format === 'safes-binary') return writeSafesBinary(table);
  const edges = table.kind === 'edges' ? table : listEdges(table, buildSnapshot(table).edgeCount);
  return EDGE_WRITERS[format as keyof typeof EDGE_WRITERS](edges);
}

/** Throws unless a graph of that kind can be written in the format. */
export function checkWritable(kind: GraphTable['kind'], format: GraphFormat): void {
  const reason = obstacle(kind, format);
  if (!reason) return;
  const message = `${NETWORK_NAMES[kind]} cannot become ${format}: ${reason}`;
  throw new PathfinderError('INVALID_ARGUMENT', message);
}

function obstacle(kind: GraphTable['kind'], format: GraphFormat): string | undefined {
  if (format === 'chain-sync') return 'only pathfinder sync writes it';
  if (format === 'v2-json') return kind === 'v2' ? undefined : 'the v2 Hub has other rules';
  if (kind === 'v2') return 'only v2-json holds its groups, wrappers, consent and expiries';
  const needsSafes = kind === 'edges' && !(format in EDGE_WRITERS);
  return needsSafes ? 'it has no balances or trust percentages' : undefined;
}
