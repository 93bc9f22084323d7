// The tokens of a JSON text, read in pieces. No JSON library streams synchronously, keeps large
// numbers exact and leaves values as bytes, which is what lets millions of rows load with no garbage.
import type { ErrorCode, PathfinderError } from '../../core/errors.js';
import { CHUNK_BYTES, type ByteSource } from '../io/byte-source.js';
import { CARRIAGE_RETURN, decodeText, LINE_FEED, lineError, utf8Chunks } from '../io/text.js';
import { MAX_JSON_TOKEN_BYTES } from '../limits.js';

export const END_OF_TEXT = -1;
export const QUOTE = 0x22;
const TAB = 0x09;
const SPACE = 0x20;
const ZERO = 0x30;
const NINE = 0x39;
const BACKSLASH = 0x5c;

/** How much `peek` keeps in the window, so that a key or an address can be matched in place. */
const LOOKAHEAD_BYTES = 64;

const BARE_VALUE = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$/;
const IS_BARE_CHARACTER = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(/[\w.+-]/.test(String.fromCharCode(code))),
);

export class JsonTokens {
  /** The window: text that is read up to `at`, and ends at `filled`. */
  bytes = new Uint8Array(2 * CHUNK_BYTES);
  view = new DataView(this.bytes.buffer);
  at = 0;
  filled = 0;
  /** The line of the token that was last peeked at, counted from 1. */
  line = 1;
  /** After `scalar`, the value without its quotes is `bytes[start, end)`. */
  start = 0;
  end = 0;
  isString = false;

  readonly #chunks: Iterator<Uint8Array, void>;
  #hasEscapes = false;

  constructor(source: ByteSource) {
    this.#chunks = utf8Chunks(source);
  }

  /** Skips white space, and returns the first byte of the next token or `END_OF_TEXT`. */
  peek(): number {
    const byte = this.bytes[this.at];
    return byte > SPACE && this.at + LOOKAHEAD_BYTES < this.filled ? byte : this.#skipSpace();
  }

  /** Reads a string, a number, `true`, `false` or `null`. */
  scalar(): void {
    this.isString = this.peek() === QUOTE;
    this.#hasEscapes = false;
    if (this.isString) this.#string();
    else this.#bareValue();
  }

  /** The scalar that was just read. A number is its digits, never rounded. */
  text(): string {
    const text = decodeText(this.bytes.subarray(this.start, this.end));
    if (!this.#hasEscapes) return text;
    try {
      return JSON.parse(`"${text}"`) as string;
    } catch {
      throw this.syntaxError('a string has a wrong escape');
    }
  }

  /** The complaint that something else stands where `expected` should. */
  unexpected(expected: string): PathfinderError {
    return this.peek() === END_OF_TEXT
      ? this.#truncated()
      : this.syntaxError(`expected ${expected}`);
  }

  syntaxError(problem: string, line = this.line): PathfinderError {
    return lineError(line, `not valid JSON${this.nearby()}: ${problem}`);
  }

  /** Narrows down the place, since all of a JSON text may be one line. */
  protected nearby(): string {
    return '';
  }

  lineError(problem: string, code?: ErrorCode): PathfinderError {
    return lineError(this.line, problem, code);
  }

  #truncated(): PathfinderError {
    return this.lineError('the JSON ends too early; it may be truncated');
  }

  #skipSpace(): number {
    for (let previous = 0; ; this.at++) {
      while (this.at + LOOKAHEAD_BYTES >= this.filled && this.#refill());
      if (this.at >= this.filled) return END_OF_TEXT;
      const byte = this.bytes[this.at];
      if (byte > SPACE) return byte;
      if (byte === SPACE) this.#skipIndent();
      else if (byte === CARRIAGE_RETURN) this.line++;
      else if (byte === LINE_FEED) this.line += previous === CARRIAGE_RETURN ? 0 : 1;
      else if (byte !== TAB) return byte;
      previous = byte;
    }
  }

  /** Moves to the last space of a run, or of the window. */
  #skipIndent(): void {
    const { bytes, filled } = this;
    let at = this.at + 1;
    while (at < filled && bytes[at] === SPACE) at++;
    this.at = at - 1;
  }

  #string(): void {
    let length = 1;
    for (; ; length++) {
      while (this.at + length >= this.filled) if (!this.#refill()) throw this.#truncated();
      const byte = this.bytes[this.at + length];
      if (byte === QUOTE) break;
      if (byte < SPACE) throw this.syntaxError('a string is not closed');
      if (byte !== BACKSLASH) continue;
      this.#hasEscapes = true;
      length++;
    }
    this.start = this.at + 1;
    this.end = this.at + length;
    this.at = this.end + 1;
    if (this.#hasEscapes) this.text();
  }

  #bareValue(): void {
    let length = 0;
    let isDigits = true;
    for (; this.at + length < this.filled || this.#refill(); length++) {
      const byte = this.bytes[this.at + length];
      if (byte >= ZERO && byte <= NINE) continue;
      if (!IS_BARE_CHARACTER[byte]) break;
      isDigits = false;
    }
    this.start = this.at;
    this.end = this.at + length;
    const isWhole = isDigits && (length === 1 || (length > 1 && this.bytes[this.start] !== ZERO));
    if (!isWhole && !BARE_VALUE.test(this.text())) {
      throw this.end === this.filled ? this.#truncated() : this.unexpected('a value');
    }
    this.at = this.end;
  }

  /** Adds to the window, keeping what is unread. False at the end of the text. */
  #refill(): boolean {
    const unread = this.filled - this.at;
    if (unread > MAX_JSON_TOKEN_BYTES) {
      const problem = `a JSON value is longer than the limit of ${MAX_JSON_TOKEN_BYTES} bytes`;
      throw this.lineError(problem, 'LIMIT_EXCEEDED');
    }
    const { done, value: chunk } = this.#chunks.next();
    if (done) return false;
    if (chunk.length === 0) return this.#refill();
    if (this.at > 0) this.bytes.copyWithin(0, this.at, this.filled);
    this.at = 0;
    this.filled = unread + chunk.length;
    if (this.filled >= this.bytes.length) {
      const larger = new Uint8Array(2 * this.filled);
      larger.set(this.bytes.subarray(0, unread));
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    this.bytes.set(chunk, unread);
    return true;
  }
}
