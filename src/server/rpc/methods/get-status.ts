import { chainStatus, chainStatusType } from '../../chain.js';
import { described, nullable, object, optional } from '../../json-types/compounds.js';
import type { ValueOf } from '../../json-types/json-type.js';
import { flag, integer, number, oneOf, text } from '../../json-types/scalars.js';
import { graphAge, whyNotReady } from '../../status.js';
import { defineMethod } from '../method.js';
import { namedParams } from '../named-params.js';
import { edgeCount } from './update.js';

const graphStatus = object({
  kind: oneOf('edges', 'v1', 'v2'),
  block: optional(integer(), 'The block that the graph describes, where it is known'),
  timestamp: optional(integer(), "That block's time, in seconds since 1970"),
  edges: edgeCount,
  accounts: integer(),
  changedAt: text,
  ageSeconds: number,
});

const result = object({
  version: text,
  ready: flag,
  reason: optional(text, 'Why the server is not ready'),
  graph: nullable(graphStatus),
  chain: optional(chainStatusType, 'Only with --chain'),
  workers: object({ total: integer(), busy: integer() }),
  queue: object({ capacity: integer(), waiting: integer() }),
  store: object({ kind: oneOf('memory', 'directory', 'nats'), connected: flag }),
  failedLoads: integer(),
  refusedLoads: described(integer(), 'Loads that the access rules refused'),
  lastLoadFailed: flag,
  lastLoadError: optional(text, 'Shown to administrators only'),
});

export const getStatus = defineMethod({
  name: 'get_status',
  summary: 'The state of the server, and the size and age of its graph.',
  params: namedParams({}),
  result,
  run(_params, { exchange }, services): ValueOf<typeof result> {
    const { engine, changeLog, changes, version } = services;
    const { graph, threads, running, queue, waiting } = engine.status();
    const { kind, connected } = changeLog.status();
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
