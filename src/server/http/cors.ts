import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Reply } from './reply.js';

const PREFLIGHT_MAX_AGE_SECONDS = '7200';

/** Set before anything can fail, so that a browser shows an error as itself and not as CORS. */
export function setCorsHeaders(
  request: IncomingMessage,
  response: ServerResponse,
  origins: readonly string[],
): void {
  if (origins.includes('*')) {
    response.setHeader('access-control-allow-origin', '*');
  } else {
    const { origin = '' } = request.headers;
    response.setHeader('vary', 'origin');
    if (origins.includes(origin)) response.setHeader('access-control-allow-origin', origin);
  }
}

export function preflightReply(request: IncomingMessage): Reply {
  const askedFor = request.headers['access-control-request-headers'];
  const headers = {
    'access-control-allow-methods': 'GET, POST, OPTIONS',
    'access-control-allow-headers': askedFor ?? 'content-type',
    'access-control-max-age': PREFLIGHT_MAX_AGE_SECONDS,
  };
  return { status: 204, headers, body: '' };
}
