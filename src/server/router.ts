// Which part of the server answers an HTTP request.
import type { Handler } from './http/exchange.js';
import { readBody } from './http/request-body.js';
import { METHODS } from './methods.js';
import type { Metrics } from './metrics.js';
import { Outcomes } from './outcomes.js';
import { type PageOptions, servePages } from './pages/pages.js';
import { ProductionRoutes, routeOf } from './production/routes.js';
import { Dispatcher } from './rpc/dispatch.js';
import { RpcEndpoint } from './rpc/endpoint.js';
import type { Services } from './services.js';

/** JSON-RPC is a POST to any path, with any content type. */
export function router(services: Services, metrics: Metrics, pageOptions: PageOptions): Handler {
  const outcomes = new Outcomes(metrics, services.logger);
  const rpc = new RpcEndpoint(new Dispatcher(METHODS, services, outcomes), services);
  const production = new ProductionRoutes(rpc, services, outcomes);
  const pages = servePages(services, metrics, pageOptions);
  return (exchange) => {
    const route = routeOf(exchange);
    if (route) readBody(exchange, (body) => production.answer(route, body, exchange));
    else if (exchange.request.method !== 'POST') pages(exchange);
    else readBody(exchange, (body) => rpc.answer(body, exchange));
  };
}
