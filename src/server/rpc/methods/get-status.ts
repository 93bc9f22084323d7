import * as z from 'zod';
import { chainStatus, chainStatusSchema } from '../../chain.js';
import { defineMethod } from '../method.js';
import { edgeCount } from '../schemas.js';
import { graphAge, whyNotReady } from '../../status.js';

const result = z.object({
  version: z.string(),
  ready: z.boolean(),
  reason: z.string().optional().describe('Why the server is not ready'),
  graph: z
    .object({
      kind: z.enum(['edges', 'v1', 'v2']),
      block: z.int().optional().describe('The block that the graph describes, where it is known'),
      timestamp: z.int().optional().describe("That block's time, in seconds since 1970"),
      edges: edgeCount,
      accounts: z.int(),
      changedAt: z.string(),
      ageSeconds: z.number(),
    })
    .nullable(),
  chain: chainStatusSchema.optional().describe('Only with --chain'),
  workers: z.object({ total: z.int(), busy: z.int() }),
  queue: z.object({ capacity: z.int(), waiting: z.int() }),
  store: z.object({ kind: z.enum(['memory', 'directory', 'nats']), connected: z.boolean() }),
  failedLoads: z.int(),
  refusedLoads: z.int().describe('Loads that the access rules refused'),
  lastLoadFailed: z.boolean(),
  lastLoadError: z.string().optional().describe('Shown to administrators only'),
});

export const getStatus = defineMethod({
  name: 'get_status',
  summary: 'The state of the server, and the size and age of its graph.',
  params: z.object({}),
  result,
  run(_params, { exchange }, services): z.output<typeof result> {
    const { engine, log, changes, version } = services;
    const { graph, threads, running, queue, waiting } = engine.status();
    const { kind, connected } = log.status();
    const reason = whyNotReady(services);
    return {
      version,
      ready: reason === undefined,
      reason,
      graph: graph
        ? {
            kind: graph.kind,
            block: graph.block?.number,
            timestamp: graph.block?.timestamp,
            edges: graph.edgeCount,
            accounts: graph.accountCount,
            changedAt: new Date(graph.changedAt).toISOString(),
            ageSeconds: graphAge(services) ?? 0,
          }
        : null,
      chain: services.chain && chainStatus(services.chain),
      workers: { total: threads, busy: running },
      queue: { capacity: queue, waiting },
      store: { kind, connected },
      failedLoads: changes.failedLoads,
      refusedLoads: changes.refusedLoads,
      lastLoadFailed: changes.lastLoadError !== undefined,
      // It names a path on the server.
      lastLoadError: exchange.adminRefusal() ? undefined : changes.lastLoadError,
    };
  },
});
