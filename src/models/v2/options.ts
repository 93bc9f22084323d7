// A request's options, with accounts for addresses.
import { parseAddress } from '../../core/address.js';
import { checkAmount } from '../../core/amount.js';
import { PathfinderError } from '../../core/errors.js';
import { OPTION_NAMES, checkSimulatedLength, optionInUse } from '../options.js';
import { listOf } from '../shared/row-reader.js';
import type { V2Options } from '../types.js';
import { MAX_BALANCE } from './demurrage.js';

const MOST_ENTRIES_FOR_FEW = 20;

/** An address is its account's number, or -1 if the network does not know it. */
export interface Options {
  readonly withWrap: boolean;
  readonly quantized: boolean;
  readonly fromTokens: readonly number[];
  readonly toTokens: readonly number[];
  readonly excludedFromTokens: readonly number[];
  readonly excludedToTokens: readonly number[];
  readonly simulatedBalances: readonly { holder: number; token: number; amount: bigint }[];
  readonly simulatedTrusts: readonly { truster: number; trustee: number }[];
  readonly simulatedConsent: readonly number[];
}

const NO_OPTIONS: Options = {
  withWrap: false,
  quantized: false,
  fromTokens: [],
  toTokens: [],
  excludedFromTokens: [],
  excludedToTokens: [],
  simulatedBalances: [],
  simulatedTrusts: [],
  simulatedConsent: [],
};

/** Whether the options ask for only a few changes to the network. */
export function areFew(given: V2Options): boolean {
  const entries = OPTION_NAMES.reduce(
    (count, name) => count + (Array.isArray(given[name]) ? given[name].length : 0),
    0,
  );
  return entries <= MOST_ENTRIES_FOR_FEW && !given.quantized && !given.simulatedConsent?.length;
}

export function simulates(options: Options): boolean {
  const { simulatedBalances, simulatedTrusts, simulatedConsent } = options;
  return simulatedBalances.length + simulatedTrusts.length + simulatedConsent.length > 0;
}

export function parseOptions(given: V2Options, find: (address: Uint8Array) => number): Options {
  if (!optionInUse(given)) return NO_OPTIONS;
  const account = (text: unknown, place: string): number => find(parseAddress(text, place));
  const read = <Entry, Parsed>(
    name: keyof V2Options,
    entries: readonly Entry[] | undefined,
    parse: (entry: Entry, place: string) => Parsed,
  ): Parsed[] => {
    const list = listOf(entries ?? [], name);
    if (name.startsWith('simulated')) checkSimulatedLength(name, list.length);
    return list.map((entry, at) => parse(entry, `${name}[${at}]`));
  };
  return {
    withWrap: given.withWrap ?? false,
    quantized: given.quantized ?? false,
    fromTokens: read('fromTokens', given.fromTokens, account),
    toTokens: read('toTokens', given.toTokens, account),
    excludedFromTokens: read('excludedFromTokens', given.excludedFromTokens, account),
    excludedToTokens: read('excludedToTokens', given.excludedToTokens, account),
    simulatedBalances: read('simulatedBalances', given.simulatedBalances, (entry, place) => {
      const holder = account(entry?.holder, `${place}.holder`);
      checkAmount(entry.amount, `${place}.amount`);
      if (entry.amount > MAX_BALANCE) {
        throw new PathfinderError('INVALID_ARGUMENT', `${place}.amount must be at most 2^192 - 1`);
      }
      return { holder, token: account(entry.token, `${place}.token`), amount: entry.amount };
    }),
    simulatedTrusts: read('simulatedTrusts', given.simulatedTrusts, (entry, place) => ({
      truster: account(entry?.truster, `${place}.truster`),
      trustee: account(entry.trustee, `${place}.trustee`),
    })),
    simulatedConsent: read('simulatedConsent', given.simulatedConsent, account),
  };
}
