import { parseAddress } from '../core/address.js';
import { MAX_AMOUNT, checkAmount } from '../core/amount.js';
import { PathfinderError } from '../core/errors.js';
import { PAYMENT_SYNONYMS, nearMissCheck } from '../core/near-miss.js';
import { OPTION_NAMES } from '../models/options.js';
import type { Block } from '../models/shared/block.js';
import type { Goal } from '../payment/payment.js';
import type { TransferOptions, TransferRequest } from './types.js';

export interface ParsedRequest {
  readonly from: Uint8Array;
  readonly to: Uint8Array;
  readonly goal: Goal;
  /** On the clock of `performance.now`. */
  readonly deadline: number;
}

const REQUEST_KEYS = [
  'from',
  'to',
  'value',
  'maxTransfers',
  'maxHops',
  'prune',
  'explain',
  'calldata',
  'block',
  ...OPTION_NAMES,
] satisfies (keyof TransferRequest)[];
const OPTION_KEYS = ['timeoutMs', 'isCancelled', 'onProgress'] satisfies (keyof TransferOptions)[];

const checkRequestKeys = nearMissCheck(REQUEST_KEYS, PAYMENT_SYNONYMS);
const checkOptionKeys = nearMissCheck(OPTION_KEYS, PAYMENT_SYNONYMS);

export function parseRequest(request: TransferRequest, options: TransferOptions): ParsedRequest {
  if (typeof request !== 'object' || request === null) refuse('the request must be an object');
  checkRequestKeys(request);
  checkOptionKeys(options);
  checkPlace(REQUEST_KEYS, request, options, 'the request, not in the options');
  checkPlace(OPTION_KEYS, options, request, 'the options, not in the request');
  for (const name of ['isCancelled', 'onProgress'] as const) {
    if (options[name] && typeof options[name] !== 'function') refuse(`${name} must be a function`);
  }
  const { timeoutMs } = options;
  const { value = MAX_AMOUNT } = request;
  checkAmount(value, 'value');
  for (const name of ['prune', 'explain', 'calldata', 'withWrap', 'quantized'] as const) {
    if (typeof (request[name] ?? false) !== 'boolean') refuse(`${name} must be true or false`);
  }
  if (timeoutMs !== undefined && (typeof timeoutMs !== 'number' || Number.isNaN(timeoutMs))) {
    refuse('timeoutMs must be a number');
  }
  return {
    from: parseAddress(request.from, 'from'),
    to: parseAddress(request.to, 'to'),
    goal: {
      value,
      maxSteps: parseLimit(request.maxTransfers, 'maxTransfers'),
      maxHops: parseLimit(request.maxHops, 'maxHops'),
      prune: request.prune ?? false,
    },
    deadline: performance.now() + (timeoutMs ?? Infinity),
  };
}

/** No past is kept, so the only block that a request may name is the network's own. */
export function checkBlock(requested: number | undefined, present: Block | undefined): void {
  if ((requested ?? null) === null || requested === present?.number) return;
  if (!Number.isSafeInteger(requested)) refuse('block must be a whole number');
  const reason = present
    ? `the network is at block ${present.number}, and answers are for that block only`
    : 'the network does not say which block it describes';
  refuse(`block ${requested} was asked for, but ${reason}`);
}

/** A key in the wrong argument would be dropped as quietly as a misspelt one. */
function checkPlace(keys: string[], right: object, wrong: object, place: string): void {
  for (const key of keys) {
    if (Reflect.get(wrong, key) !== undefined && !(key in right))
      refuse(`${key} belongs in ${place}`);
  }
}

function parseLimit(limit: number | undefined, name: string): number {
  if (limit === undefined || limit === Infinity) return Infinity;
  if (!Number.isInteger(limit) || limit < 0) refuse(`${name} must be a whole number, 0 or more`);
  return limit;
}

function refuse(message: string): never {
  throw new PathfinderError('INVALID_ARGUMENT', message);
}
