// Requests as the production pathfinder of Circles v2 takes them: keys in any case, unknown keys
// ignored.
import { parseJson } from '../../formats/json/parse.js';
import type { TransferRequest } from '../../transfer/types.js';
import { array, nullish, object, type ValuesOf } from '../json-types/compounds.js';
import { type JsonSchema, readParams } from '../json-types/json-type.js';
import { address, amount, flag } from '../json-types/scalars.js';
import { block } from '../rpc/requested-block.js';
import {
  anyCaseObject,
  keyInAnyCase,
  party,
  refuse,
  simulated,
  stepLimit,
  target,
} from './json-types.js';

const addresses = array(address);

/**
 * What a body and a query share. The Rust SDK's `UseWrappedBalances` is left out: production ignores
 * it, so its callers may never unwrap.
 */
const OPTIONS = {
  maxTransfers: nullish(stepLimit, 'A strict bound on the steps. Zero or less is none'),
  block,
  withWrap: nullish(flag),
  quantizedMode: nullish(flag),
  fromTokens: nullish(addresses),
  toTokens: nullish(addresses),
  excludedFromTokens: nullish(addresses),
  excludeFromTokens: nullish(addresses, 'Added to excludedFromTokens'),
  excludedToTokens: nullish(addresses),
  excludeToTokens: nullish(addresses, 'Added to excludedToTokens'),
  simulatedBalances: simulated(anyCaseObject({ holder: address, token: address, amount })),
  simulatedTrusts: simulated(anyCaseObject({ truster: address, trustee: address })),
  simulatedConsentedAvatars: simulated(address),
};

/** The body of `POST /findPath`, which is also the one param of `circlesV2_findPath`. */
export const flowRequest = anyCaseObject({
  source: party('source'),
  sink: party('sink'),
  targetFlow: target('targetFlow'),
  ...OPTIONS,
});

const QUERY_KEYS = { from: party('from'), to: party('to'), amount: target('amount'), ...OPTIONS };
const flowQuery = object(QUERY_KEYS);
const queryKeyOf = keyInAnyCase(QUERY_KEYS);

export function requestOfBody(body: unknown): TransferRequest {
  const given = readParams(flowRequest, body);
  return requestOf(given.source, given.sink, given.targetFlow, given);
}

/** From the query of `GET /findPath` or `GET /findMaxFlow`. */
export function requestOfQuery(query: URLSearchParams): TransferRequest {
  const given = readParams(flowQuery, jsonOfQuery(query));
  return requestOf(given.from, given.to, given.amount, given);
}

function requestOf(
  from: string,
  to: string,
  value: bigint,
  options: ValuesOf<typeof OPTIONS>,
): TransferRequest {
  return {
    from,
    to,
    value,
    maxTransfers: options.maxTransfers,
    block: options.block,
    withWrap: options.withWrap,
    quantized: options.quantizedMode,
    fromTokens: options.fromTokens,
    toTokens: options.toTokens,
    // The Rust SDK has a key of its own for each list. What either key names is excluded.
    excludedFromTokens: joined(options.excludedFromTokens, options.excludeFromTokens),
    excludedToTokens: joined(options.excludedToTokens, options.excludeToTokens),
    simulatedBalances: options.simulatedBalances,
    simulatedTrusts: options.simulatedTrusts,
    simulatedConsent: options.simulatedConsentedAvatars,
  };
}

function joined(first?: string[], second?: string[]): string[] | undefined {
  return first && second ? first.concat(second) : (first ?? second);
}

/** A list of addresses repeats its key, and a list of rows is written as JSON. */
function jsonOfQuery(query: URLSearchParams): object {
  const given: Record<string, unknown> = {};
  for (const [name, text] of query) {
    const key = queryKeyOf(name);
    if (key === undefined || text === '') continue;
    const { type, items } = withoutNull(QUERY_KEYS[key].json);
    if (items?.type === 'object') given[key] = jsonIn(key, text);
    else if (type === 'array') ((given[key] ??= []) as string[]).push(text);
    else if (type === 'boolean' && /^(true|false)$/i.test(text)) given[key] = /^t/i.test(text);
    else given[key] = text;
  }
  return given;
}

function withoutNull(json: JsonSchema): { type?: unknown; items?: JsonSchema } {
  return (json.anyOf as JsonSchema[] | undefined)?.[0] ?? json;
}

function jsonIn(key: string, text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return refuse(`${key} must be a JSON array.`);
  }
}
