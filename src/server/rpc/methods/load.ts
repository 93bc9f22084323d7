import * as z from 'zod';
import type { GraphFormat } from '../../../formats/read-graph.js';
import { defineMethod, type Method } from '../method.js';
import { edgeCount } from '../schemas.js';

const PATH_RULE = 'must be a path';
const MAX_PATH_LENGTH = 4096;

/** With no `format`, the file's content shows it. */
export function load(name: string, format?: GraphFormat): Method {
  const inFormat = format ? `in the format ${format}` : 'in any format';
  return defineMethod({
    name,
    summary: `Replaces the graph by the one in a file on the server, ${inFormat}.`,
    isAdministrative: true,
    onRefused: ({ changes }) => void changes.refusedLoads++,
    params: z.object({
      file: z.string(PATH_RULE).min(1, PATH_RULE).max(MAX_PATH_LENGTH, PATH_RULE),
    }),
    result: edgeCount,
    run: ({ file }, { exchange }, { changes }) => changes.load(file, format, exchange.client),
  });
}
