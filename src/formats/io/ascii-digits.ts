// Digits to big-endian bytes, for the rows that must load without a string or a bigint.
import { ADDRESS_BYTES } from '../../core/address.js';
import type { AmountColumn } from '../../network/amount-column.js';

const ZERO = 0x30;
const LOWER_X = 0x78;

/** A hex digit's value by its character code, or -1. */
const HEX_VALUE = Int8Array.from({ length: 256 }, (_, code) => {
  const value = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(value) ? -1 : value;
});

const HEX_PAIR = pairValues(16);
const DECIMAL_PAIR = pairValues(10);

/** The number that two digits spell, by their character codes in little-endian order, or -1. */
function pairValues(base: number): Int16Array {
  const values = new Int16Array(2 ** 16).fill(-1);
  const codes = [...HEX_VALUE.keys()].filter(
    (code) => HEX_VALUE[code] >= 0 && HEX_VALUE[code] < base,
  );
  for (const high of codes) {
    for (const low of codes) values[high | (low << 8)] = base * HEX_VALUE[high] + HEX_VALUE[low];
  }
  return values;
}

/** Where the digits begin: after the `0x` at `at`, if there is one. */
export function skipHexPrefix(text: Uint8Array, at: number): number {
  return text[at] === ZERO && text[at + 1] === LOWER_X ? at + 2 : at;
}

/** Puts in `target` the address whose hex digits are at `start`. False if one of them is no digit. */
export function decodeAddress(text: DataView, start: number, target: DataView): boolean {
  let all = 0;
  for (let to = 0, at = start; to < ADDRESS_BYTES; to += 4, at += 8) {
    const low = text.getInt32(at, true);
    const high = text.getInt32(at + 4, true);
    const first = HEX_PAIR[low & 0xffff] | (HEX_PAIR[low >>> 16] << 8);
    const second = HEX_PAIR[high & 0xffff] | (HEX_PAIR[high >>> 16] << 8);
    target.setInt32(to, first | (second << 16), true);
    all |= first | second;
  }
  return all >= 0;
}

// A 16-bit limb times 10^4, plus a carry, is a small integer, so every step is exact.
const limbs = new Uint16Array(16);

/** Appends the decimal or `0x` number in `text[start, end)`. False unless it is a uint256. */
export function pushDigits(
  column: AmountColumn,
  text: DataView,
  start: number,
  end: number,
): boolean {
  if (start >= end) return false;
  const isHex =
    end - start > 2 && text.getUint8(start + 1) === LOWER_X && text.getUint8(start) === ZERO;
  const used = isHex ? hexLimbs(text, start + 2, end) : decimalLimbs(text, start, end);
  if (used >= 0) column.pushLimbs(limbs, used);
  return used >= 0;
}

/** Fills `limbs`, lowest first, and returns how many it took, or -1. */
function decimalLimbs(text: DataView, start: number, end: number): number {
  let at = start;
  let leading = 0;
  for (; (end - at) & 3; at++) {
    const digit = text.getUint8(at) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    leading = 10 * leading + digit;
  }
  limbs[0] = leading;
  let used = 1;
  for (; at < end; at += 4) {
    const four = text.getInt32(at, true);
    const high = DECIMAL_PAIR[four & 0xffff];
    const low = DECIMAL_PAIR[four >>> 16];
    if ((high | low) < 0) return -1;
    let carry = 100 * high + low;
    for (let limb = 0; limb < used; limb++) {
      carry = (carry + Math.imul(limbs[limb], 10_000)) | 0;
      limbs[limb] = carry;
      carry >>= 16;
    }
    if (carry === 0) continue;
    if (used === limbs.length) return -1;
    limbs[used++] = carry;
  }
  return used;
}

function hexLimbs(text: DataView, start: number, end: number): number {
  let first = start;
  while (first < end && text.getUint8(first) === ZERO) first++;
  if (end - first > 4 * limbs.length) return -1;
  let used = 0;
  for (let stop = end; stop > first; stop -= 4) {
    let limb = 0;
    for (let at = Math.max(first, stop - 4); at < stop; at++)
      limb = (limb << 4) | HEX_VALUE[text.getUint8(at)];
    if (limb < 0) return -1;
    limbs[used++] = limb;
  }
  return used;
}

/** The value of 1 to 15 decimal digits, which a double holds exactly, or -1. */
export function smallDecimal(text: Uint8Array, start: number, end: number): number {
  if (end <= start || end - start > 15) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = text[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}
