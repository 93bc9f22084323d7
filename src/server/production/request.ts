// Requests as the production pathfinder of Circles v2 takes them: keys in any case, unknown keys
// ignored. Where it has a message for a fault, ours begins with the same words.
import { LosslessNumber } from 'lossless-json';
import { isAddress } from '../../core/address.js';
import { PathfinderError } from '../../core/errors.js';
import { MAX_SIMULATED_ENTRIES } from '../../models/options.js';
import type { TransferRequest } from '../../transfer/types.js';
import { BadValue, type Fields, type Reader, arrayOf, field, optional } from '../rpc/params.js';
import {
  asAddress,
  asAmount,
  asBlock,
  asFlag,
  asObject,
  readParams,
  uint256Of,
} from '../rpc/params.js';
import { parseJson } from '../../formats/json/parse.js';

/** The names of payer, payee and amount. */
type MainKeys = readonly [from: string, to: string, value: string];

const BODY_KEYS: MainKeys = ['source', 'sink', 'targetFlow'];
const QUERY_KEYS: MainKeys = ['from', 'to', 'amount'];
/** Not the Rust SDK's `UseWrappedBalances`: production ignores it, so its callers may never unwrap. */
const FLAGS = ['withWrap', 'quantizedMode'];
const ADDRESS_LISTS = [
  'fromTokens',
  'toTokens',
  'excludedFromTokens',
  'excludedToTokens',
  'excludeFromTokens',
  'excludeToTokens',
  'simulatedConsentedAvatars',
];
const ROW_LISTS = ['simulatedBalances', 'simulatedTrusts'];
const ROW_KEYS = ['holder', 'token', 'amount', 'truster', 'trustee'];
const KEY_BY_LOWER_CASE = new Map(
  [BODY_KEYS, QUERY_KEYS, FLAGS, ADDRESS_LISTS, ROW_LISTS, ROW_KEYS, ['maxTransfers', 'block']]
    .flat()
    .map((key) => [key.toLowerCase(), key]),
);

const addresses = arrayOf(asAddress);
const balances = arrayOf((value) => {
  const row = respelt(asObject(value));
  return {
    holder: field(row, 'holder', asAddress),
    token: field(row, 'token', asAddress),
    amount: field(row, 'amount', asAmount),
  };
});
const trusts = arrayOf((value) => {
  const row = respelt(asObject(value));
  return { truster: field(row, 'truster', asAddress), trustee: field(row, 'trustee', asAddress) };
});

/** From the body of `POST /findPath`, which is also the one param of `circlesV2_findPath`. */
export function requestOfBody(body: unknown): TransferRequest {
  return readParams(body, (fields) => requestOf(respelt(fields), BODY_KEYS));
}

/** From the query of `GET /findPath` or `GET /findMaxFlow`. A list repeats its key. */
export function requestOfQuery(query: URLSearchParams): TransferRequest {
  const given: Fields = {};
  for (const [name, text] of query) {
    const key = KEY_BY_LOWER_CASE.get(name.toLowerCase());
    if (key === undefined || text === '') continue;
    if (ADDRESS_LISTS.includes(key)) ((given[key] ??= []) as string[]).push(text);
    else if (ROW_LISTS.includes(key)) given[key] = jsonIn(key, text);
    else if (FLAGS.includes(key) && /^(true|false)$/i.test(text)) given[key] = /^t/i.test(text);
    else given[key] = text;
  }
  return readParams(given, (fields) => requestOf(fields, QUERY_KEYS));
}

function requestOf(given: Fields, [from, to, value]: MainKeys): TransferRequest {
  return {
    from: endOf(given, from),
    to: endOf(given, to),
    value: targetOf(given[value], value),
    maxTransfers: optional(given, 'maxTransfers', asStepLimit),
    block: optional(given, 'block', asBlock),
    withWrap: optional(given, 'withWrap', asFlag),
    quantized: optional(given, 'quantizedMode', asFlag),
    fromTokens: optional(given, 'fromTokens', addresses),
    toTokens: optional(given, 'toTokens', addresses),
    excludedFromTokens: exclusions(given, 'excludedFromTokens', 'excludeFromTokens'),
    excludedToTokens: exclusions(given, 'excludedToTokens', 'excludeToTokens'),
    simulatedBalances: simulated(given, 'simulatedBalances', balances),
    simulatedTrusts: simulated(given, 'simulatedTrusts', trusts),
    simulatedConsent: simulated(given, 'simulatedConsentedAvatars', addresses),
  };
}

/** The fields that mean something, under their usual keys. */
function respelt(fields: Fields): Fields {
  const known: Fields = {};
  for (const name in fields) {
    const key = KEY_BY_LOWER_CASE.get(name.toLowerCase());
    if (key !== undefined) known[key] = fields[name];
  }
  return known;
}

function endOf(given: Fields, key: string): string {
  const address = given[key];
  if (isAddress(address)) return address;
  return refuse(`Invalid Ethereum address for '${key}': it must be 0x and 40 hex digits.`);
}

function targetOf(value: unknown, key: string): bigint {
  if (typeof value === 'number' || value instanceof LosslessNumber) {
    refuse(`Invalid params: ${key} must be a string of decimal or 0x digits.`);
  }
  return uint256Of(value) ?? refuse('amount must be a valid integer.');
}

/** The Rust SDK has a key of its own for each list. What either key names is excluded. */
function exclusions(given: Fields, key: string, rustKey: string): string[] | undefined {
  const usual = optional(given, key, addresses);
  const more = optional(given, rustKey, addresses);
  return usual && more ? usual.concat(more) : (usual ?? more);
}

/** Zero or less is no limit. */
function asStepLimit(value: unknown): number | undefined {
  const isScalar =
    typeof value === 'number' || typeof value === 'string' || value instanceof LosslessNumber;
  const text = isScalar ? value.toString() : '';
  if (!/^-?\d+$/.test(text)) throw new BadValue('must be a whole number');
  return Number(text) > 0 ? Math.min(Number(text), Number.MAX_SAFE_INTEGER) : undefined;
}

function simulated<Entry>(given: Fields, key: string, read: Reader<Entry[]>): Entry[] | undefined {
  const list = given[key];
  if (Array.isArray(list) && list.length > MAX_SIMULATED_ENTRIES) {
    refuse(`${key} exceeds maximum of ${MAX_SIMULATED_ENTRIES} entries.`);
  }
  return optional(given, key, read);
}

function jsonIn(key: string, text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return refuse(`${key} must be a JSON array.`);
  }
}

function refuse(message: string): never {
  throw new PathfinderError('INVALID_ARGUMENT', message);
}
