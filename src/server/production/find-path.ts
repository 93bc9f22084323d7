// `circlesV2_findPath`, the JSON-RPC method of the production pathfinder.
import type { Json } from '../../engine/threads/json-parcel.js';
import type { AnswerForm } from '../../transfer/json/answer.js';
import type { TransferRequest } from '../../transfer/types.js';
import { array, object, optional } from '../json-types/compounds.js';
import { address, integer, text, wei } from '../json-types/scalars.js';
import { askEngine } from '../rpc/ask-engine.js';
import { type Call, defineMethod } from '../rpc/method.js';
import { requestedBlock } from '../rpc/requested-block.js';
import type { Services } from '../services.js';
import { refuse } from './json-types.js';
import { flowRequest, requestOfBody } from './request.js';

const result = object({
  maxFlow: wei,
  transfers: array(object({ from: address, to: address, tokenOwner: address, value: wei })),
  graphBlock: integer(),
  validationViolationRules: optional(array(text)),
  validationWarningRules: optional(array(text)),
});

export const findPath = defineMethod({
  name: 'circlesV2_findPath',
  summary:
    'Finds a payment on Circles v2, as the production pathfinder does. Keys match in any case. ' +
    'POST /findPath, GET /findPath and GET /findMaxFlow take the same request.',
  params: { json: object({ request: flowRequest }).json, read: requestOfParams },
  isPositional: true,
  result,
  errorCodes: {
    NO_GRAPH: { code: -32603, status: 200 },
    TIMEOUT: { code: -32603, status: 200 },
    OVERLOADED: { code: -32000, status: 503 },
  },
  // A smaller answer fits one packet as it is.
  gzipFrom: 1024,
  run: (given, call, services) => askAsProduction('findPath', given, call, services),
});

/** The request may also stand in place of the list of params. */
function requestOfParams(params: unknown): TransferRequest {
  const given: unknown = Array.isArray(params) ? params[0] : params;
  if (!given || isEmpty(given)) refuse('FlowRequest parameter is required');
  return requestOfBody(given);
}

/** Not `Object.keys`, which would make a key of every index of a long text or list. */
function isEmpty(value: NonNullable<unknown>): boolean {
  if (typeof value === 'string' || Array.isArray(value)) return value.length === 0;
  return Object.keys(value).length === 0;
}

/** What the method and the routes share. */
export function askAsProduction(
  form: AnswerForm,
  given: TransferRequest,
  call: Call,
  services: Services,
): Promise<Json> {
  const request = { ...given, block: requestedBlock(given.block, call.exchange) };
  return askEngine({ kind: 'transfer', request, form }, call, services);
}
