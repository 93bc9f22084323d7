import * as z from 'zod';
import { PathfinderError } from '../../core/errors.js';
import type { Json } from '../../engine/threads/json-parcel.js';
import type { AnswerForm } from '../../transfer/json/answer.js';
import { requestOfBody } from './request.js';
import type { TransferRequest } from '../../transfer/types.js';
import { askEngine } from '../rpc/ask-engine.js';
import type { Call } from '../rpc/call.js';
import { defineMethod } from '../rpc/method.js';
import type { Services } from '../services.js';
import { requestedBlock } from '../rpc/requested-block.js';
import { address, amount, block, flag, wei } from '../rpc/schemas.js';

const addresses = z.array(address).nullish();

const request = z.object({
  source: address,
  sink: address,
  targetFlow: z
    .string()
    .regex(/^([0-9]+|0[xX][0-9a-fA-F]+)$/)
    .describe('An upper bound in wei. A huge one asks for the maximum'),
  maxTransfers: z.int().nullish().describe('A strict bound on the steps. Zero or less is none'),
  withWrap: flag.nullish(),
  quantizedMode: flag.nullish(),
  fromTokens: addresses,
  toTokens: addresses,
  excludedFromTokens: addresses,
  excludedToTokens: addresses,
  excludeFromTokens: addresses.describe('Added to excludedFromTokens'),
  excludeToTokens: addresses.describe('Added to excludedToTokens'),
  simulatedBalances: z.array(z.object({ holder: address, token: address, amount })).nullish(),
  simulatedTrusts: z.array(z.object({ truster: address, trustee: address })).nullish(),
  simulatedConsentedAvatars: addresses,
  block,
});

const result = z.object({
  maxFlow: wei,
  transfers: z.array(z.object({ from: address, to: address, tokenOwner: address, value: wei })),
  graphBlock: z.int(),
  validationViolationRules: z.array(z.string()).optional(),
  validationWarningRules: z.array(z.string()).optional(),
});

export const findPath = defineMethod({
  name: 'circlesV2_findPath',
  summary:
    'Finds a payment on Circles v2, as the production pathfinder does. Keys match in any case. ' +
    'POST /findPath, GET /findPath and GET /findMaxFlow take the same request.',
  params: z.object({ request }),
  isPositional: true,
  parse(params) {
    const given: unknown = Array.isArray(params) ? params[0] : params;
    if (given && !isEmpty(given)) return requestOfBody(given);
    throw new PathfinderError('INVALID_ARGUMENT', 'FlowRequest parameter is required');
  },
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
