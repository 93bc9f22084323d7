import type { GraphFormat } from '../../../formats/read-graph.js';
import { checked } from '../../json-types/json-type.js';
import { defineMethod, type Method } from '../method.js';
import { namedParams } from '../named-params.js';
import { edgeCount } from './update.js';

const MAX_PATH_LENGTH = 4096;

const path = checked<string>(
  { type: 'string', minLength: 1, maxLength: MAX_PATH_LENGTH },
  'must be a path',
  (given) => typeof given === 'string' && given !== '' && given.length <= MAX_PATH_LENGTH,
);

/** With no `format`, the file's content shows it. */
export function load(name: string, format?: GraphFormat): Method {
  const inFormat = format ? `in the format ${format}` : 'in any format';
  return defineMethod({
    name,
    summary: `Replaces the graph by the one in a file on the server, ${inFormat}.`,
    isAdministrative: true,
    onRefused: ({ changes }) => void changes.refusedLoads++,
    params: namedParams({ file: path }),
    result: edgeCount,
    run: ({ file }, { exchange }, { changes }) => changes.load(file, format, exchange.client),
  });
}
