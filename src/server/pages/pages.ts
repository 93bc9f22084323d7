// The pages that answer a GET. A handful of fixed paths needs no router.
import type { OutgoingHttpHeaders } from 'node:http';
import { PathfinderError } from '../../core/errors.js';
import { ServiceError } from '../../core/service-error.js';
import type { Example } from '../../transfer/examples/finder.js';
import type { Exchange, Handler } from '../http/exchange.js';
import { JSON_HEADERS, type Page, type Reply } from '../http/reply.js';
import type { Metrics } from '../metrics.js';
import type { Services } from '../services.js';
import { whyNotReady } from '../status.js';
import { Examples } from './examples.js';
import { explorerPages } from './explorer.js';

export interface PageOptions {
  readonly demoExamples: readonly Example[];
  readonly idleTimeoutMs: number;
}

export function servePages(
  services: Services,
  metrics: Metrics,
  { demoExamples, idleTimeoutMs }: PageOptions,
): Handler {
  const examples = new Examples(services, demoExamples);
  const pages = new Map([...explorerPages(), ...statusPages(services, metrics, examples)]);
  const replyTo = async ({ request, path }: Exchange): Promise<Reply> => {
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      return json(405, { error: 'Send JSON-RPC with POST' }, { allow: 'GET, HEAD, POST, OPTIONS' });
    }
    const page = pages.get(path);
    try {
      return page ? await page(request) : json(404, { error: 'No such page' });
    } catch (err) {
      services.logger.error({ err }, 'internal error');
      return json(500, { error: 'Internal error' });
    }
  };
  return (exchange) => {
    exchange.writer.closeIfIdleFor(idleTimeoutMs);
    void replyTo(exchange).then((reply) => exchange.writer.end(reply));
  };
}

function statusPages(
  services: Services,
  { registry }: Metrics,
  examples: Examples,
): [string, Page][] {
  const { changes } = services;
  return Object.entries<Page>({
    // Always 200: a restart would not mend a bad file, and would lose the graph that still works.
    '/health': () =>
      json(200, {
        status: changes.lastLoadError === undefined ? 'ok' : 'degraded',
        lastLoadFailed: changes.lastLoadError !== undefined,
        failedLoads: changes.failedLoads,
        refusedLoads: changes.refusedLoads,
      }),
    '/live': () => json(200, { live: true }),
    '/ready': () => {
      const reason = whyNotReady(services);
      return json(reason === undefined ? 200 : 503, { ready: !reason, reason });
    },
    '/metrics': async () => ({
      status: 200,
      headers: { 'content-type': registry.contentType },
      body: await registry.metrics(),
    }),
    '/examples': () => examples.get().then((list) => json(200, list), tooBusy),
  });
}

function tooBusy(error: unknown): Reply {
  const hasWaitedInVain = error instanceof PathfinderError && error.code === 'TIMEOUT';
  if (!hasWaitedInVain && !(error instanceof ServiceError)) throw error;
  return json(503, { error: error.message });
}

function json(status: number, value: unknown, more?: OutgoingHttpHeaders): Reply {
  return { status, headers: { ...JSON_HEADERS, ...more }, body: JSON.stringify(value) };
}
