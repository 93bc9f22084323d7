// Values in a request that `parseJson` has read. A reader's complaint gets its place on the way up,
// so a list of 100,000 good rows builds no names.
import { LosslessNumber } from 'lossless-json';
import { isAddress } from '../../core/address.js';
import { MAX_AMOUNT } from '../../core/amount.js';
import { PathfinderError } from '../../core/errors.js';
import { parseAmount } from '../../formats/io/amount-text.js';

export const AMOUNT_RULE =
  'must be a whole number of wei from 0 to 2^256 - 1, in decimal or 0x hex';
export const ADDRESS_RULE = 'must be an address of 40 hex digits';
export const BLOCK_RULE = 'must be a block number, in decimal or 0x hex, or "latest"';
const MAX_AMOUNT_DIGITS = String(MAX_AMOUNT).length;

export type Fields = Record<string, unknown>;
export type Reader<T> = (value: unknown) => T;

/** A broken rule, such as "must be an array", and where it was broken. */
export class BadValue extends Error {
  place = '';
}

/** Reads params. A `BadValue` comes out as an `INVALID_ARGUMENT` that begins with its place. */
export function readParams<T>(params: unknown, read: (fields: Fields) => T): T {
  try {
    return read(asObject(params));
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    const place = error.place.slice(1) || 'params';
    throw new PathfinderError('INVALID_ARGUMENT', `${place} ${error.message}`);
  }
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

function within(step: string, error: unknown): unknown {
  if (error instanceof BadValue) error.place = step + error.place;
  return error;
}

export function asObject(value: unknown): Fields {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  if (isObject && !(value instanceof LosslessNumber)) return value as Fields;
  throw new BadValue('must be an object');
}

export function asAddress(value: unknown): string {
  if (isAddress(value)) return value;
  throw new BadValue(ADDRESS_RULE);
}

export function asFlag(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw new BadValue('must be true or false');
}

export function asAmount(value: unknown): bigint {
  const amount = uint256Of(value);
  if (amount === undefined) throw new BadValue(AMOUNT_RULE);
  return amount;
}

export function wholeBetween(least: number, most: number): Reader<number> {
  return (value) => {
    const number = typeof value === 'number' ? value : Number(uint256Of(value));
    if (Number.isInteger(number) && number >= least && number <= most) return number;
    throw new BadValue(`must be a whole number from ${least} to ${most}`);
  };
}

/** Undefined for the latest block. */
export function asBlock(value: unknown): number | undefined {
  const block = blockOf(value);
  if (Number.isNaN(block)) throw new BadValue(BLOCK_RULE);
  return block === 'latest' ? undefined : block;
}

/** NaN for what names no block. */
export function blockOf(value: unknown): number | 'latest' {
  if (value === 'latest') return value;
  const number = Number(uint256Of(value));
  return Number.isSafeInteger(number) ? number : NaN;
}

/** From a JSON number, or a string of decimal or `0x` digits. */
export function uint256Of(value: unknown): bigint | undefined {
  const given = value instanceof LosslessNumber ? writeOut(value.value) : value;
  if (typeof given !== 'string' && typeof given !== 'number') return undefined;
  try {
    return parseAmount(String(given), 'amount');
  } catch {
    return undefined;
  }
}

/** The digits of a JSON number that is whole, such as `1.5e21`. Any other is left as it is. */
export function writeOut(number: string): string {
  if (!/\D/.test(number)) return number;
  const parts = /^(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i.exec(number);
  if (!parts) return number;
  const [, whole, fraction = '', exponent = '0'] = parts;
  const shift = Number(exponent) - fraction.length;
  const digits = whole + fraction;
  if (shift > MAX_AMOUNT_DIGITS) return number;
  if (shift >= 0) return digits + '0'.repeat(shift);
  return /[1-9]/.test(digits.slice(shift)) ? number : digits.slice(0, shift) || '0';
}
