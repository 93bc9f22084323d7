// Parses a request's JSON whole, with exact numbers. Files are read in pieces instead: see reader.ts.
import { isNumber, LosslessNumber } from 'lossless-json';
import { PathfinderError } from '../../core/errors.js';
import { messageOf, ServiceError } from '../../core/service-error.js';

const MAX_DEPTH = 32;
/**
 * Bounds the memory of what is parsed. A list, an object and a number that keeps its text count
 * twice. Rows of an update take over 16 bytes for each, so the largest body of them stays below.
 */
const MAX_VALUES = 2 ** 21;
/** Every integer of this many digits is exact as a double. */
const SAFE_DIGITS = 15;
const NUMBER = /[-+.\deE]+/y;

/**
 * Parses JSON. A number that is not a plain safe integer keeps its text, as a `LosslessNumber`.
 * The built-in parser is ten times as fast as a lossless one, but rounds. So it reads the text
 * with -1, -2 and so on in place of such numbers, which are then put back.
 */
export function parseJson(text: string): unknown {
  const { marked, numbers } = markNumbers(text);
  try {
    const value: unknown = JSON.parse(marked);
    return numbers.length === 0 ? value : restoreNumbers(value, numbers);
  } catch {
    throw new ServiceError('PARSE_ERROR', `The body is not JSON: ${faultIn(text).slice(0, 200)}`);
  }
}

/** The complaint about the text as it was sent, since the marks move positions. */
function faultIn(text: string): string {
  try {
    JSON.parse(text);
    return 'it cannot be read';
  } catch (error) {
    return messageOf(error);
  }
}

/** Marks every number but a short run of digits, so no other is negative. Checks the limits. */
function markNumbers(text: string): { marked: string; numbers: string[] } {
  const numbers: string[] = [];
  let marked = '';
  let copied = 0;
  let depth = 0;
  let values = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') at = endOfString(text, at);
    else if (char === ']' || char === '}') depth--;
    else if (char === ',') values++;
    else if (char === '[' || char === '{') {
      values++;
      if (++depth > MAX_DEPTH) throw pastLimit(`nest at most ${MAX_DEPTH} deep`);
    } else if (char === '-' || (char >= '0' && char <= '9')) {
      NUMBER.lastIndex = at;
      const number = NUMBER.exec(text)?.[0] ?? char;
      if ((number.length > SAFE_DIGITS || /\D/.test(number)) && isNumber(number)) {
        marked += `${text.slice(copied, at)}-${numbers.push(number)}`;
        copied = at + number.length;
      }
      at += number.length - 1;
    }
    if (values + numbers.length > MAX_VALUES) throw pastLimit(`have at most ${MAX_VALUES} values`);
  }
  return { marked: marked + text.slice(copied), numbers };
}

function pastLimit(rule: string): PathfinderError {
  return new PathfinderError('LIMIT_EXCEEDED', `JSON may ${rule}`);
}

function restoreNumbers(value: unknown, numbers: readonly string[]): unknown {
  if (typeof value === 'number') return value < 0 ? numberOf(numbers[-value - 1]) : value;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => restoreNumbers(item, numbers));
  const fields = value as Record<string, unknown>;
  for (const key in fields) fields[key] = restoreNumbers(fields[key], numbers);
  return fields;
}

function numberOf(text: string): number | LosslessNumber {
  const number = Number(text);
  return Number.isSafeInteger(number) && String(number) === text
    ? number
    : new LosslessNumber(text);
}

/** The place of the quote that closes the one at `start`. */
export function endOfString(text: string, start: number): number {
  let at = text.indexOf('"', start + 1);
  while (at >= 0 && isEscaped(text, at)) at = text.indexOf('"', at + 1);
  return at < 0 ? text.length : at;
}

/** Whether an odd number of backslashes comes before it. */
function isEscaped(text: string, at: number): boolean {
  let first = at;
  while (text[first - 1] === '\\') first--;
  return (at - first) % 2 === 1;
}
