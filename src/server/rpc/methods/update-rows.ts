import { defineMethod } from '../method.js';
import { readRowUpdate } from '../update-params.js';
import { rowParamsJson } from '../updates/row-params.js';
import { edgeCount } from './edge-count.js';

export const updateRows = defineMethod({
  name: 'update_rows',
  summary: "Sets rows of the loaded network's Hub, all or none.",
  isAdministrative: true,
  // Which Hub the rows are for is known only at their turn, since a load may be waiting before them.
  params: { json: rowParamsJson(), read: (given) => given },
  result: edgeCount,
  run: (given, _call, { changes }) => changes.update((graph) => readRowUpdate(given, graph)),
});
