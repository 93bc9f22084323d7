import { defineMethod } from '../method.js';
import { readEdgeUpdate } from '../update-params.js';
import { EDGE_PARAMS_JSON } from '../updates/edge-params.js';
import { edgeCount } from './edge-count.js';

export const updateEdges = defineMethod({
  name: 'update_edges',
  summary: 'Sets the capacity of edges, all or none. The params may be the bare list of edges.',
  isAdministrative: true,
  // They are read at their turn, against the network that is loaded then.
  params: { json: EDGE_PARAMS_JSON, read: (given) => given },
  result: edgeCount,
  run: (given, _call, { changes }) => changes.update((graph) => readEdgeUpdate(given, graph)),
});
