// The types of single values.
import { LosslessNumber } from 'lossless-json';
import { isAddress } from '../../core/address.js';
import { MAX_AMOUNT } from '../../core/amount.js';
import { parseAmount } from '../../formats/io/amount-text.js';
import { BadValue, checked, type JsonType } from './json-type.js';

const MAX_AMOUNT_DIGITS = String(MAX_AMOUNT).length;
const DECIMAL = /^(0|[1-9][0-9]*)$/;

export const flag = checked<boolean>(
  { type: 'boolean' },
  'must be true or false',
  (given) => typeof given === 'boolean',
);

export const text = checked<string>(
  { type: 'string' },
  'must be a string',
  (given) => typeof given === 'string',
);

export const number = checked<number>({ type: 'number' }, 'must be a number', Number.isFinite);

export const address = checked<string>(
  { type: 'string', pattern: '^(0x)?[0-9a-fA-F]{40}$' },
  'must be an address of 40 hex digits',
  isAddress,
);

/** An amount as results give it. */
export const wei = checked<string>(
  { type: 'string', pattern: DECIMAL.source },
  'must be a string of decimal digits',
  (given) => typeof given === 'string' && DECIMAL.test(given),
);

/** An amount as requests may give it. */
export const amount: JsonType<bigint> = {
  json: { type: ['string', 'number'] },
  read(given) {
    const value = uint256Of(given);
    if (value !== undefined) return value;
    throw new BadValue('must be a whole number of wei from 0 to 2^256 - 1, in decimal or 0x hex');
  },
};

/** Undefined is the latest block. */
export const blockNumber: JsonType<number | undefined> = {
  json: { anyOf: [{ type: 'integer' }, { type: 'string', const: 'latest' }] },
  read(given) {
    if (given === 'latest') return undefined;
    const block = Number(uint256Of(given));
    if (Number.isSafeInteger(block)) return block;
    throw new BadValue('must be a block number, in decimal or 0x hex, or "latest"');
  },
};

export function oneOf<const Word extends string>(...words: Word[]): JsonType<Word> {
  const isWord = (given: unknown): boolean => words.includes(given as Word);
  return checked({ type: 'string', enum: words }, `must be one of ${words.join(', ')}`, isWord);
}

/** Also as a string of digits. With no `most`, a number past 2^53 is as good as 2^53 - 1. */
export function integer(least = 0, most?: number): JsonType<number> {
  const range = most === undefined ? `, ${least} or more` : ` from ${least} to ${most}`;
  const read = (given: unknown): number => {
    const value = numberOf(given);
    if (Number.isSafeInteger(value) && value >= least && value <= (most ?? Infinity)) return value;
    throw new BadValue(`must be a whole number${range}`);
  };
  return { json: { type: 'integer', minimum: least, maximum: most }, read };
}

function numberOf(given: unknown): number {
  if (typeof given === 'number') return given;
  const isDigits = typeof given === 'string' && /^\d+$/.test(given);
  if (!isDigits && !(given instanceof LosslessNumber)) return NaN;
  return Math.min(Number(String(given)), Number.MAX_SAFE_INTEGER);
}

/** From a JSON number, or a string of decimal or `0x` digits. */
export function uint256Of(given: unknown): bigint | undefined {
  const written = given instanceof LosslessNumber ? writeOut(given.value) : given;
  if (typeof written !== 'string' && typeof written !== 'number') return undefined;
  try {
    return parseAmount(String(written), 'amount');
  } catch {
    return undefined;
  }
}

/** The digits of a JSON number that is whole, such as `1.5e21`. Any other is left as it is. */
function writeOut(written: string): string {
  if (!/\D/.test(written)) return written;
  const parts = /^(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i.exec(written);
  if (!parts) return written;
  const [, whole, fraction = '', exponent = '0'] = parts;
  const shift = Number(exponent) - fraction.length;
  const digits = whole + fraction;
  if (shift > MAX_AMOUNT_DIGITS) return written;
  if (shift >= 0) return digits + '0'.repeat(shift);
  return /[1-9]/.test(digits.slice(shift)) ? written : digits.slice(0, shift) || '0';
}
