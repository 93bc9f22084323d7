// From a file of any format to a table. A failure says what the file looks like instead.
import { PathfinderError } from '../core/errors.js';
import { networkOf } from '../models/ledger/conversions.js';
import type { GraphTable } from '../models/tables.js';
import { readEdgesBinary } from './binary/edges.js';
import { readSafesBinary } from './binary/safes.js';
import { readEdgesCsv } from './csv/edges.js';
import { detectFormat, INPUT_FORMATS, type FileKind, type GraphFormat } from './detect-format.js';
import type { ByteSource } from './io/byte-source.js';
import { withUnpacked } from './io/gzip.js';
import { readEdgesJson } from './json/edges.js';
import { readSafesJson } from './json/safes.js';
import { readV2Json } from './json/v2-reader.js';
import { readSyncFile } from './sync/sync-file.js';

export type { GraphFormat };

const READERS: Record<GraphFormat, (source: ByteSource) => GraphTable> = {
  'edges-binary': readEdgesBinary,
  'edges-csv': readEdgesCsv,
  'edges-json': readEdgesJson,
  'safes-binary': readSafesBinary,
  'safes-json': readSafesJson,
  'v2-json': readV2Json,
  'chain-sync': (source) => networkOf(readSyncFile(source)),
};

const DESCRIPTIONS: Record<FileKind, string> = {
  'edges-binary': 'an edges binary',
  'edges-csv': 'an edges CSV',
  'edges-json': 'edges JSON',
  'safes-binary': 'a safes binary',
  'safes-json': 'safes JSON',
  'v2-json': 'a Circles v2 network',
  'chain-sync': 'a sync file',
  state: "a server's graph.state, which only --state-dir and inspect read",
  empty: 'an empty file',
  gzip: 'a gzip archive',
  zip: 'a zip archive or a spreadsheet workbook',
  tar: 'a tar archive',
  packed: 'an archive that is not gzip',
  dimacs: 'a DIMACS max-flow problem',
  text: 'text in no graph format',
  binary: 'a truncated or unknown binary file',
};

/** Reads a graph, gzipped or not, in the given format or in the one that its content shows. */
export function readGraph(source: ByteSource, format?: GraphFormat): GraphTable {
  if (format !== undefined && !isGraphFormat(format)) {
    const message = `format must be one of ${INPUT_FORMATS.join(', ')}`;
    throw new PathfinderError('INVALID_ARGUMENT', message);
  }
  return withUnpacked(source, (content) => readAs(content, format ?? formatOfContent(content)));
}

function readAs(source: ByteSource, format: GraphFormat): GraphTable {
  try {
    return READERS[format](source);
  } catch (error) {
    if (!(error instanceof PathfinderError)) throw error;
    const kind = detectFormat(source);
    if (kind === 'state') throw notAGraph(kind);
    const problem = isOtherKind(source, kind, format)
      ? `the file looks like ${DESCRIPTIONS[kind]}, not ${DESCRIPTIONS[format]}`
      : `cannot read the file as ${DESCRIPTIONS[format]}`;
    throw new PathfinderError(error.code, `${problem}: ${error.message}`);
  }
}

/** The format to read a file in. For a damaged file it is the one whose reader can say what is wrong. */
export function recogniseFormat(source: ByteSource): GraphFormat {
  return withUnpacked(source, formatOfContent);
}

function formatOfContent(source: ByteSource): GraphFormat {
  const kind = detectFormat(source);
  if (isGraphFormat(kind)) return kind;
  if (kind === 'text') return 'edges-csv';
  if (kind === 'binary') return 'safes-binary';
  throw notAGraph(kind);
}

function notAGraph(kind: FileKind): PathfinderError {
  return new PathfinderError('INVALID_FILE', `expected a graph, got ${DESCRIPTIONS[kind]}`);
}

function isGraphFormat(kind: string): kind is GraphFormat {
  return Object.hasOwn(READERS, kind);
}

function isOtherKind(source: ByteSource, kind: FileKind, format: GraphFormat): boolean {
  if (kind === format) return false;
  if (!format.endsWith('binary')) return kind !== 'text';
  if (kind !== 'edges-binary' && kind !== 'safes-binary') return kind !== 'binary';
  // Damage can make one binary format pass for the other, so only a clean reading counts.
  try {
    READERS[kind](source);
    return true;
  } catch {
    return false;
  }
}
