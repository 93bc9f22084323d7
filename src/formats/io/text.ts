// The one place where text files are decoded and split into lines.
import { PathfinderError, type ErrorCode } from '../../core/errors.js';
import { CHUNK_BYTES, peek, type ByteSource } from './byte-source.js';
import { MAX_LINE_BYTES } from '../limits.js';

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;

// That of big-endian UTF-32 is left out: it also opens a binary file with 65,279 addresses.
const BYTE_ORDER_MARKS = [
  { mark: [0xef, 0xbb, 0xbf], encoding: 'utf-8' },
  { mark: [0xff, 0xfe, 0, 0], encoding: 'utf-32' },
  { mark: [0xff, 0xfe], encoding: 'utf-16le' },
  { mark: [0xfe, 0xff], encoding: 'utf-16be' },
] as const;

type Encoding = (typeof BYTE_ORDER_MARKS)[number]['encoding'];

/** Legacy code pages pass as UTF-8: all that our formats read is ASCII, which they share. */
function detectEncoding(source: ByteSource): { encoding: Encoding; start: number } {
  const head = peek(source, 0, 64);
  const marked = BYTE_ORDER_MARKS.find(({ mark }) => mark.every((byte, i) => head[i] === byte));
  if (marked) return { encoding: marked.encoding, start: marked.mark.length };
  const isAsciiInUtf16 = (zeroAt: number): boolean =>
    head.length > 1 && head.every((byte, i) => (byte === 0) === (i % 2 === zeroAt));
  if (isAsciiInUtf16(1)) return { encoding: 'utf-16le', start: 0 };
  return { encoding: isAsciiInUtf16(0) ? 'utf-16be' : 'utf-8', start: 0 };
}

/** The text as UTF-8 without a byte-order mark. A chunk is valid until the next is asked for. */
export function* utf8Chunks(source: ByteSource): Generator<Uint8Array, void> {
  const { encoding, start } = detectEncoding(source);
  if (encoding === 'utf-32') throw lineError(1, 'the text is UTF-32; save it as UTF-8');
  const decoder = encoding === 'utf-8' ? undefined : new TextDecoder(encoding, { ignoreBOM: true });
  const buffer = new Uint8Array(CHUNK_BYTES);
  let length: number;
  for (let position = start; (length = source.read(position, buffer)) > 0; position += length) {
    const chunk = buffer.subarray(0, length);
    yield decoder ? encodeText(decoder.decode(chunk, { stream: true })) : chunk;
  }
  // Half a character at the end must show, or a number cut short would pass for a whole one.
  if (decoder) yield encodeText(decoder.decode());
}

const utf8Decoder = new TextDecoder();
const utf8Encoder = new TextEncoder();

export function decodeText(bytes: Uint8Array): string {
  return utf8Decoder.decode(bytes);
}

export function encodeText(text: string): Uint8Array {
  return utf8Encoder.encode(text);
}

/** Gathers many short strings into chunks of UTF-8. */
export function* encodeInChunks(pieces: Iterable<string>): Generator<Uint8Array, void> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < CHUNK_BYTES) continue;
    yield encodeText(text);
    text = '';
  }
  yield encodeText(text);
}

/** `problem` must not quote the file: whoever names a file to a server may not be allowed to read it. */
export function lineError(
  line: number,
  problem: string,
  code: ErrorCode = 'INVALID_FILE',
): PathfinderError {
  return new PathfinderError(code, `line ${line}: ${problem}`);
}

/** Runs `read`, and turns its complaint about a value into one about that line of the file. */
export function atLine<T>(line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof PathfinderError ? lineError(line, error.message) : error;
  }
}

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
