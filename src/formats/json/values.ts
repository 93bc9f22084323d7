// The values that our JSON formats hold. What programs write is read straight from its bytes, and
// any other spelling goes by way of a string.
import { ADDRESS_BYTES, parseAddress } from '../../core/address.js';
import type { AddressList } from '../../core/address-list.js';
import { type IntegerRange, faultOfInteger } from '../../models/shared/schema.js';
import type { AmountColumn } from '../../network/amount-column.js';
import { parseAmount } from '../io/amount-text.js';
import { decodeAddress, pushDigits, skipHexPrefix, smallDecimal } from '../io/ascii-digits.js';
import { atLine } from '../io/text.js';
import { type JsonReader, OPEN_LIST, OPEN_OBJECT } from './reader.js';
import { QUOTE } from './tokens.js';

/** The index of an address, which is added to the list if it is new. */
export function readAddress(json: JsonReader, addresses: AddressList): number {
  if (json.peek() === QUOTE) {
    const digits = skipHexPrefix(json.bytes, json.at + 1);
    const end = digits + 2 * ADDRESS_BYTES;
    const isClosed = end < json.filled && json.bytes[end] === QUOTE;
    if (isClosed && decodeAddress(json.view, digits, addresses.candidate)) {
      json.at = end + 1;
      return addresses.internCandidate();
    }
  }
  const text = readText(json);
  return addresses.intern(atLine(json.line, () => parseAddress(text, json.path)));
}

export function readAmountInto(json: JsonReader, column: AmountColumn): void {
  const isScalar = readScalar(json);
  if (isScalar && pushDigits(column, json.view, json.start, json.end)) return;
  const text = isScalar ? json.text().trim() : '';
  column.push(atLine(json.line, () => parseAmount(text, json.path)));
}

/** A whole number, bare or in a string: `Infinity` from 2^53 on, and `NaN` for anything else. */
export function readWholeNumber(json: JsonReader): number {
  if (!readScalar(json)) return NaN;
  const small = smallDecimal(json.bytes, json.start, json.end);
  if (small >= 0) return small;
  const text = json.text().trim();
  if (!/^(\d+(\.0+)?|\d+(\.\d+)?e\+?\d+|0x[\da-f]+)$/i.test(text)) return NaN;
  const value = Number(text);
  if (value > Number.MAX_SAFE_INTEGER) return Infinity;
  // Scientific notation has probably been rounded.
  return /^[\d.]+e/i.test(text) ? NaN : value;
}

export function readNumberIn(json: JsonReader, range: IntegerRange): number {
  const value = readWholeNumber(json);
  const fault = faultOfInteger(value, range);
  if (fault) throw json.error(fault);
  return value;
}

export function readBoolean(json: JsonReader): boolean {
  const text = readText(json);
  if (!json.isString && (text === 'true' || text === 'false')) return text === 'true';
  throw json.error('must be true or false');
}

/** Empty for a list or an object, so that the caller names what it expected. */
export function readText(json: JsonReader): string {
  return readScalar(json) ? json.text().trim() : '';
}

function readScalar(json: JsonReader): boolean {
  const first = json.peek();
  if (first === OPEN_LIST || first === OPEN_OBJECT) return false;
  json.scalar();
  return true;
}
