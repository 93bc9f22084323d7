// The question on the page: as typed, as it stands in the URL, and as the server gets it.
import { formatAddress, looksMistyped, parseAddress } from '../src/core/address.js';
import { formatCrc, parseCrc } from '../src/formats/io/amount-text.js';
import { messageOf, RPC_URL } from './rpc.js';
import { parseWire, type TransferParams, type Trust } from './wire.js';

const FIELDS = ['from', 'to', 'amount', 'steps', 'receive', 'wrapped', 'trust'] as const;

export type Field = (typeof FIELDS)[number];
/** The text of each field. Field names are also the names in the URL. */
export type Query = Readonly<Record<Field, string>>;
export type Problems = Partial<Record<Field, string>>;

/** Runs the present query again, with these fields changed. */
export type Ask = (changes: Partial<Query>) => void;

export interface Example {
  readonly title: string;
  readonly query: Query;
  readonly synthetic?: boolean;
}

export function queryOf(search: string): Query {
  const found = new URLSearchParams(search);
  return Object.fromEntries(FIELDS.map((field) => [field, found.get(field) ?? ''])) as Query;
}

/** The `?…` part of the URL, or nothing for a blank query. */
export function searchOf(query: Query): string {
  const entries = FIELDS.map((field) => [field, query[field].trim()]).filter(([, text]) => text);
  return entries.length ? `?${new URLSearchParams(entries)}` : '';
}

/** Gives `params` if there are no `problems`. */
export function checkQuery(query: Query): { params?: TransferParams; problems: Problems } {
  const problems: Problems = {};
  function read<Value>(field: Field, parse: (text: string) => Value): Value | undefined {
    try {
      return parse(query[field].trim());
    } catch (error) {
      problems[field] = `${messageOf(error)}.`;
      return undefined;
    }
  }
  const from = read('from', (text) => addressOf(text, 'The payer'));
  const to = read('to', (text) => addressOf(text, 'The payee'));
  const value = read('amount', parseValue);
  const max_transfers = read('steps', parseStepLimit);
  const to_tokens = read('receive', (text) => (text ? [addressOf(text, 'The token')] : undefined));
  const with_wrap = read('wrapped', parseSwitch);
  const simulated_trusts = read('trust', parseTrusts);
  if (!from || !to || Object.keys(problems).length > 0) return { problems };
  const options = { prune: true, explain: true, calldata: true };
  const onV2 = { to_tokens, with_wrap, simulated_trusts };
  return { params: { from, to, value, max_transfers, ...onV2, ...options }, problems };
}

/** In EIP-55, unless that would hide the sign of a typing error. */
function addressOf(text: string, name: string): string {
  const address = formatAddress(parseAddress(text, name));
  return looksMistyped(text) ? `0x${text.slice(-40)}` : address;
}

function parseValue(text: string): string | undefined {
  if (!text) return undefined;
  const wei = parseCrc(text, 'The amount');
  if (wei === 0n) throw new Error('The amount must be more than zero');
  return String(wei);
}

function parseStepLimit(text: string): number | undefined {
  if (!text) return undefined;
  if (!/^0*[1-9]\d{0,8}$/.test(text)) throw new Error('Use 1 or more, in digits');
  return Number(text);
}

function parseSwitch(text: string): true | undefined {
  if (text && text !== '0' && text !== '1') throw new Error('In the link, wrapped must be 1 or 0');
  return text === '1' || undefined;
}

function parseTrusts(text: string): Trust[] | undefined {
  if (!text) return undefined;
  return text.split('.').map((pair) => {
    const [, truster = '', trustee = ''] = /^([^-]*)-?(.*)$/s.exec(pair) ?? [];
    return {
      truster: addressOf(truster, 'The truster of a what-if'),
      trustee: addressOf(trustee, 'The trustee of a what-if'),
    };
  });
}

/** With separators that a URL need not escape. */
export function trustsText(trusts: readonly Trust[]): string {
  return trusts.map(({ truster, trustee }) => `${truster}-${trustee}`).join('.');
}

interface ServedExample extends Omit<TransferParams, 'value'> {
  readonly title: string;
  readonly value?: bigint;
  readonly synthetic?: boolean;
}

export async function fetchExamples(signal: AbortSignal): Promise<Example[]> {
  const response = await fetch(new URL('examples', RPC_URL), { signal });
  if (!response.ok) return [];
  const examples = parseWire(await response.text()) as ServedExample[];
  return examples.map(({ title, synthetic, from, to, value, ...options }) => ({
    title,
    synthetic,
    query: {
      from,
      to,
      amount: value ? formatCrc(value) : '',
      steps: String(options.max_transfers ?? ''),
      receive: options.to_tokens?.[0] ?? '',
      wrapped: options.with_wrap ? '1' : '',
      trust: '',
    },
  }));
}
