// The methods that change the loaded network.
import { described } from '../../json-types/compounds.js';
import type { JsonSchema } from '../../json-types/json-type.js';
import { integer } from '../../json-types/scalars.js';
import { defineMethod, type Method } from '../method.js';
import { EDGE_PARAMS_JSON } from '../updates/edge-params.js';
import { readEdgeUpdate, readRowUpdate, type UpdateReader } from '../updates/readers.js';
import { rowParamsJson } from '../updates/row-params.js';

/** The result of every load and update. */
export const edgeCount = described(integer(), 'The number of edges in the graph');

interface Update {
  readonly name: string;
  readonly summary: string;
  readonly json: JsonSchema;
  readonly read: UpdateReader;
}

const UPDATES: readonly Update[] = [
  {
    name: 'update_edges',
    summary: 'Sets the capacity of edges, all or none. The params may be the bare list of edges.',
    json: EDGE_PARAMS_JSON,
    read: readEdgeUpdate,
  },
  {
    name: 'update_rows',
    summary: "Sets rows of the loaded network's Hub, all or none.",
    json: rowParamsJson(),
    read: readRowUpdate,
  },
];

export const updateMethods: readonly Method[] = UPDATES.map(({ name, summary, json, read }) =>
  defineMethod({
    name,
    summary,
    isAdministrative: true,
    // They are read at their turn, against the network of that time: a load may be waiting before them.
    params: { json, read: (given) => given },
    result: edgeCount,
    run: (given, _call, { changes }) =>
      changes.inTurn(({ graph, apply }) => apply(read(given, graph))),
  }),
);

/** Undefined for a method that is no update. */
export function updateReaderOf(method: string): UpdateReader | undefined {
  return UPDATES.find(({ name }) => name === method)?.read;
}
