// Splits a text into lines that stay bytes, so that a large file makes no string for each.
import type { ErrorCode, PathfinderError } from '../../core/errors.js';
import { MAX_LINE_BYTES } from '../limits.js';
import { type ByteSource, CHUNK_BYTES } from './byte-source.js';
import { CARRIAGE_RETURN, LINE_FEED, decodeText, lineError, utf8Chunks } from './text.js';

/**
 * Steps through the lines of a text in any supported encoding, ended by LF, CRLF or CR.
 * After `next()`, the line is `bytes[start, end)`, or `text()` where speed matters less.
 */
export class LineReader {
  bytes = new Uint8Array(0);
  view = new DataView(this.bytes.buffer);
  start = 0;
  end = 0;
  /** Counted from 1. */
  number = 0;

  readonly #chunks: Iterator<Uint8Array, void>;
  #window = new Uint8Array(4 * CHUNK_BYTES);
  #rest = 0;
  #endedByReturn = false;

  constructor(source: ByteSource) {
    this.#chunks = utf8Chunks(source);
  }

  /** Moves to the next line, or returns false at the end of the text. */
  next(): boolean {
    let end = this.#findEnd();
    while (end === this.bytes.length && this.#refill()) end = this.#findEnd();
    if (this.#rest >= this.bytes.length) return false;
    this.start = this.#rest;
    this.end = end;
    this.#rest = Math.min(end + 1, this.bytes.length);
    this.#endedByReturn = end < this.bytes.length && this.bytes[end] === CARRIAGE_RETURN;
    this.number++;
    return true;
  }

  /**
   * Moves past the following lines for as long as `read` takes them, which spares the search for
   * their ends. It gets the start of a line in `bytes`, and returns its LF or CR, or -1.
   */
  skipWhile(read: (start: number) => number): void {
    const { bytes } = this;
    while (this.#rest < bytes.length) {
      const isPair = this.#endedByReturn && bytes[this.#rest] === LINE_FEED;
      const end = read(isPair ? this.#rest + 1 : this.#rest);
      if (end < 0) return;
      this.#rest = end + 1;
      this.#endedByReturn = bytes[end] === CARRIAGE_RETURN;
      this.number++;
    }
  }

  text(): string {
    return decodeText(this.bytes.subarray(this.start, this.end));
  }

  /** An error that names the present line. */
  error(problem: string, code?: ErrorCode): PathfinderError {
    return lineError(this.number, problem, code);
  }

  #findEnd(): number {
    if (this.#endedByReturn && this.#rest < this.bytes.length) {
      if (this.bytes[this.#rest] === LINE_FEED) this.#rest++;
      this.#endedByReturn = false;
    }
    const end = findLineEnd(this.view, this.#rest, this.bytes.length);
    if (end - this.#rest > MAX_LINE_BYTES) {
      const problem = `longer than the limit of ${MAX_LINE_BYTES} bytes`;
      throw lineError(this.number + 1, problem, 'LIMIT_EXCEEDED');
    }
    return end;
  }

  #refill(): boolean {
    const { done, value: chunk } = this.#chunks.next();
    if (done) return false;
    const unread = this.bytes.subarray(this.#rest);
    const length = unread.length + chunk.length;
    if (length > this.#window.length) this.#window = new Uint8Array(2 * length);
    this.#window.set(unread);
    this.#window.set(chunk, unread.length);
    this.bytes = this.#window.subarray(0, length);
    this.view = new DataView(this.#window.buffer);
    this.#rest = 0;
    return true;
  }
}

/** The first LF or CR from `start` on, or else `end`. */
export function findLineEnd(text: DataView, start: number, end: number): number {
  for (let at = start; at < end; at++) {
    while (at + 4 < end && !hasControlCode(text.getInt32(at, true))) at += 4;
    const byte = text.getUint8(at);
    if (byte === LINE_FEED || byte === CARRIAGE_RETURN) return at;
  }
  return end;
}

/** Whether one of four bytes is CR or below: only such a one borrows when 14 is taken from each. */
function hasControlCode(word: number): boolean {
  return (((word - 0x0e0e0e0e) | 0) & ~word & (0x80808080 | 0)) !== 0;
}
