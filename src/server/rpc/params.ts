// Readers for the rows of an update.
import { asObject } from '../json-types/compounds.js';
import { BadValue, readParams as readWhole, within } from '../json-types/json-type.js';
import { address, amount, flag, uint256Of } from '../json-types/scalars.js';

export { asObject, BadValue, uint256Of };

export type Fields = Record<string, unknown>;
export type Reader<T> = (value: unknown) => T;

export const asAddress = address.read;
export const asFlag = flag.read;
export const asAmount = amount.read;

export function readParams<T>(params: unknown, read: (fields: Fields) => T): T {
  return readWhole({ read: (given) => read(asObject(given)) }, params);
}

export function field<T>(fields: Fields, key: string, read: Reader<T>): T {
  try {
    return read(fields[key]);
  } catch (error) {
    throw within(`.${key}`, error);
  }
}

/** Null is the same as leaving the field out. */
export function optional<T>(fields: Fields, key: string, read: Reader<T>): T | undefined {
  return (fields[key] ?? null) === null ? undefined : field(fields, key, read);
}

export function arrayOf<T>(read: (value: unknown, index: number) => T): Reader<T[]> {
  return (list) => {
    if (!Array.isArray(list)) throw new BadValue('must be an array');
    return list.map((item, index) => {
      try {
        return read(item, index);
      } catch (error) {
        throw within(`[${index}]`, error);
      }
    });
  };
}

export function wholeBetween(least: number, most: number): Reader<number> {
  return (value) => {
    const number = typeof value === 'number' ? value : Number(uint256Of(value));
    if (Number.isInteger(number) && number >= least && number <= most) return number;
    throw new BadValue(`must be a whole number from ${least} to ${most}`);
  };
}
