// JSON-RPC over HTTP: a POST to any path, with any content type. Production's routes come here too.
import { now } from '../../engine/clock.js';
import { ServiceError } from '../../core/service-error.js';
import type { Access } from '../http/access.js';
import type { Dispatcher } from './dispatch.js';
import type { Exchange } from './exchange.js';
import type { Handler } from '../http/server.js';
import { readBody } from '../http/request-body.js';
import { ResponseWriter } from './response-writer.js';
import { routeCallOf, routeOf } from '../production/routes.js';

export function rpcEndpoint(access: Access, dispatcher: Dispatcher): Handler {
  return (request, response, connection) => {
    const peer = request.socket.remoteAddress ?? '';
    const writer = new ResponseWriter(response, connection);
    // Judged once, since a batch of 100 calls can come with thousands of headers.
    let judged: { refusal?: ServiceError } | undefined;
    const exchange: Exchange = {
      client: access.clientOf(peer, request.headers),
      connection,
      writer,
      headers: request.headers,
      arrivedAt: now(),
      adminRefusal: () =>
        (judged ??= { refusal: access.adminRefusal(peer, request.headers) }).refusal,
      probe: () => writer.probe(),
    };
    readBody(request, exchange, (given) => {
      // A route may be sent either kind of request, and only its parsed body tells which.
      const body =
        given instanceof Uint8Array && routeOf(request) ? new TextDecoder().decode(given) : given;
      if (body instanceof ServiceError) return dispatcher.refuse(body, exchange);
      if (typeof body !== 'string') return dispatcher.answerLarge(body, exchange);
      const route = routeCallOf(request, body);
      return route
        ? dispatcher.answerRoute(route, { ...exchange, probe: () => writer.probeBeforeStatus() })
        : dispatcher.answer(body, exchange);
    });
  };
}
