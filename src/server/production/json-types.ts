// Values that production reads in its own way. Where it has a message for a fault, ours begins with
// the same words.
import { LosslessNumber } from 'lossless-json';
import { isAddress } from '../../core/address.js';
import { PathfinderError } from '../../core/errors.js';
import { MAX_SIMULATED_ENTRIES } from '../../models/options.js';
import type { Properties, ValuesOf } from '../json-types/compounds.js';
import { array, asObject, nullish, object } from '../json-types/compounds.js';
import { BadValue, type JsonType } from '../json-types/json-type.js';
import { address, uint256Of } from '../json-types/scalars.js';

export function anyCaseObject<Types extends Properties>(
  properties: Types,
): JsonType<ValuesOf<Types>> {
  const exact = object(properties);
  const keyOf = keyInAnyCase(properties);
  const read = (given: unknown): ValuesOf<Types> => {
    const source = asObject(given);
    const respelt: Record<string, unknown> = {};
    for (const name in source) {
      const key = keyOf(name);
      if (key !== undefined) respelt[key] = source[name];
    }
    return exact.read(respelt);
  };
  return { json: exact.json, read };
}

/** Gives a function from a name in any case to the key that it means. */
export function keyInAnyCase<Key extends string>(
  properties: Record<Key, unknown>,
): (name: string) => Key | undefined {
  const keys = new Map(Object.keys(properties).map((key) => [key.toLowerCase(), key as Key]));
  return (name) => keys.get(name.toLowerCase());
}

/** The payer or the payee. */
export function party(key: string): JsonType<string> {
  const fault = `Invalid Ethereum address for '${key}': it must be 0x and 40 hex digits.`;
  return { json: address.json, read: (given) => (isAddress(given) ? given : refuse(fault)) };
}

/** The amount to pay. */
export function target(key: string): JsonType<bigint> {
  return {
    json: {
      description: 'An upper bound in wei. A huge one asks for the maximum',
      type: 'string',
      pattern: '^([0-9]+|0[xX][0-9a-fA-F]+)$',
    },
    read(given) {
      if (typeof given === 'number' || given instanceof LosslessNumber) {
        refuse(`Invalid params: ${key} must be a string of decimal or 0x digits.`);
      }
      return uint256Of(given) ?? refuse('amount must be a valid integer.');
    },
  };
}

/** Zero or less is no limit. */
export const stepLimit: JsonType<number | undefined> = {
  json: { type: 'integer' },
  read(given) {
    const isScalar =
      typeof given === 'number' || typeof given === 'string' || given instanceof LosslessNumber;
    const text = isScalar ? given.toString() : '';
    if (!/^-?\d+$/.test(text)) throw new BadValue('must be a whole number');
    return Number(text) > 0 ? Math.min(Number(text), Number.MAX_SAFE_INTEGER) : undefined;
  },
};

/** A list whose length is checked before its entries. */
export function simulated<Entry>(entry: JsonType<Entry>): JsonType<Entry[] | undefined> {
  const list = array(entry, MAX_SIMULATED_ENTRIES);
  const read = (given: unknown): Entry[] => {
    if (!Array.isArray(given) || given.length <= MAX_SIMULATED_ENTRIES) return list.read(given);
    throw new BadValue(`exceeds maximum of ${MAX_SIMULATED_ENTRIES} entries.`);
  };
  return nullish({ json: list.json, read });
}

/** With production's words, and no place before them. */
export function refuse(message: string): never {
  throw new PathfinderError('INVALID_ARGUMENT', message);
}
