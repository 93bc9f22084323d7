// The options of a request that shape the network it is answered on. Only v2 has such rules.
import { PathfinderError } from '../core/errors.js';
import { type Model, NETWORK_NAMES } from './model.js';
import type { NetworkKind, V2Options } from './types.js';

export const MAX_SIMULATED_ENTRIES = 1000;

export const OPTION_NAMES = [
  'withWrap',
  'quantized',
  'fromTokens',
  'toTokens',
  'excludedFromTokens',
  'excludedToTokens',
  'simulatedBalances',
  'simulatedTrusts',
  'simulatedConsent',
] as const satisfies (keyof V2Options)[];

/** The first option that asks for anything. */
export function optionInUse(given: V2Options): keyof V2Options | undefined {
  return OPTION_NAMES.find((name) => {
    const value = given[name] ?? false;
    return Array.isArray(value) ? value.length > 0 : value !== false;
  });
}

export function checkSimulatedLength(name: string, length: number): void {
  if (length <= MAX_SIMULATED_ENTRIES) return;
  const message = `${name} may have at most ${MAX_SIMULATED_ENTRIES} entries, got ${length}`;
  throw new PathfinderError('LIMIT_EXCEEDED', message);
}

/** `spell` gives an option's name as the caller knows it. */
export function checkOptionsSuit(
  given: V2Options,
  { kind, model }: { readonly kind: NetworkKind; readonly model: Model },
  spell = (name: string): string => name,
): void {
  const option = model.takesOptions ? undefined : optionInUse(given);
  if (option) throw needsOtherNetwork(spell(option), kind, 'leave it out');
}

export function needsOtherNetwork(
  what: string,
  kind: NetworkKind,
  remedy: string,
): PathfinderError {
  const message = `${what} needs a Circles v2 network, and this is ${NETWORK_NAMES[kind]}: ${remedy}`;
  return new PathfinderError('INVALID_ARGUMENT', message);
}
