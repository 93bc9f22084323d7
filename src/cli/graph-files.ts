// Graph files as the commands read and write them: with progress, and with formats chosen by name.
import { basename, extname } from 'node:path';
import { PathfinderError } from '../core/errors.js';
import { withFileSource } from '../files/graph-file.js';
import type { ByteSource } from '../formats/io/byte-source.js';
import { packGzip } from '../formats/io/gzip.js';
import { readGraph, recogniseFormat, type GraphFormat } from '../formats/read-graph.js';
import { checkWritable, writeGraph } from '../formats/write-graph.js';
import { buildSnapshot } from '../models/build-snapshot.js';
import { Graph } from '../models/graph.js';
import type { Settings } from '../models/model.js';
import type { GraphTable } from '../models/tables.js';
import { showProgress } from './progress.js';
import { saveFile } from './save-file.js';

const GZIP_ENDING = /\.gz$/i;

export interface LoadedFile {
  readonly table: GraphTable;
  readonly format: GraphFormat;
  readonly size: number;
}

export function openGraphFile(path: string, givenFormat?: GraphFormat): LoadedFile {
  return withFileSource(path, (source) => {
    const { size } = source;
    const format = givenFormat ?? recogniseFormat(source);
    const read: ByteSource['read'] = (position, target) => {
      showProgress('Reading', `${Math.floor((100 * position) / (size || 1))}%`);
      return source.read(position, target);
    };
    return { table: readGraph({ size, read }, format), format, size };
  });
}

export function graphOf({ table }: LoadedFile, settings?: Settings): Graph {
  showProgress('Building the graph');
  return new Graph(buildSnapshot(table, settings));
}

/** A name that ends in `.gz` gets a gzip archive. */
export async function saveGraphFile(
  path: string,
  table: GraphTable,
  format = formatToWrite(path, table.kind),
): Promise<void> {
  showProgress('Converting');
  const chunks = writeGraph(table, format);
  await saveFile(path, GZIP_ENDING.test(path) ? packGzip(chunks) : chunks);
}

/** The given format, or else that of the name. Throws unless a graph of that kind can take it. */
export function formatToWrite(
  path: string,
  kind: GraphTable['kind'],
  given?: GraphFormat,
): GraphFormat {
  const format = given ?? formatOfName(path, kind);
  checkWritable(kind, format);
  return format;
}

/** Without its folder and the ending of an archive, in lower case. */
export function plainNameOf(path: string): string {
  return basename(path).toLowerCase().replace(GZIP_ENDING, '');
}

function formatOfName(path: string, kind: GraphTable['kind']): GraphFormat {
  const name = plainNameOf(path);
  const named = name.match(/edges|safes/g)?.at(-1) as 'edges' | 'safes' | undefined;
  if (name.endsWith('.csv')) return 'edges-csv';
  if (name.endsWith('.json')) return kind === 'v1' ? 'safes-json' : `${named ?? kind}-json`;
  if (/\.(dat|bin|db)$/.test(name)) return `${named ?? (kind === 'edges' ? kind : 'safes')}-binary`;
  // A v2 network has one format, so a name that asks for no other will do.
  if (kind === 'v2' && extname(name) === '') return 'v2-json';
  const endings = kind === 'v2' ? '.json' : '.csv, .json or .dat';
  const message = `cannot tell a format from the name ${path}; end it in ${endings}, or give --to`;
  throw new PathfinderError('INVALID_ARGUMENT', message);
}
