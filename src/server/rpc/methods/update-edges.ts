import * as z from 'zod';
import { readEdgeUpdate } from '../update-params.js';
import { defineMethod } from '../method.js';
import { address, amount, edgeCount } from '../schemas.js';

const edge = z.object({
  from: address,
  to: address,
  token_owner: address.optional(),
  token: address.optional().describe('The older name of token_owner'),
  capacity: amount.describe('Wei. Zero deletes the edge'),
});

export const updateEdges = defineMethod({
  name: 'update_edges',
  summary: 'Sets the capacity of edges, all or none. The params may be the bare list of edges.',
  isAdministrative: true,
  params: z.object({ edges: z.array(edge) }),
  parse: (given) => given,
  result: edgeCount,
  run: (given, _call, { changes }) => changes.update((graph) => readEdgeUpdate(given, graph)),
});
