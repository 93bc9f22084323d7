// The JSON-RPC code and the HTTP status of each reason for a failure.
import type { Reason } from '../failure.js';

export type ErrorCodes = Record<Reason, { readonly code: number; readonly status: number }>;

/** Existing clients read the body only at status 200, so other statuses are for what proxies act on. */
export const ERROR_CODES: ErrorCodes = {
  PARSE_ERROR: { code: -32700, status: 200 },
  INVALID_REQUEST: { code: -32600, status: 200 },
  TOO_LARGE: { code: -32600, status: 413 },
  METHOD_NOT_FOUND: { code: -32601, status: 200 },
  INVALID_ARGUMENT: { code: -32602, status: 200 },
  INTERNAL: { code: -32603, status: 200 },
  CANCELLED: { code: -32800, status: 200 },
  NO_GRAPH: { code: -32000, status: 200 },
  INVALID_FILE: { code: -32001, status: 200 },
  LIMIT_EXCEEDED: { code: -32002, status: 200 },
  TIMEOUT: { code: -32003, status: 200 },
  FORBIDDEN: { code: -32004, status: 403 },
  UNAUTHORIZED: { code: -32004, status: 401 },
  OVERLOADED: { code: -32005, status: 503 },
  STORE_FAILED: { code: -32006, status: 503 },
  // Not 502: a balancer would take us out for a fault that all replicas share.
  FORWARD_FAILED: { code: -32007, status: 200 },
};
