// The one place where text files are decoded and encoded, and where errors get their line.
import { PathfinderError, type ErrorCode } from '../../core/errors.js';
import { CHUNK_BYTES, peek, type ByteSource } from './byte-source.js';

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
