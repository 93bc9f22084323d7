// Gzip archives, unpacked piece by piece as they are read, so that neither form is held whole.
import { FlateErrorCode, Gunzip, Gzip } from 'fflate/browser';
import { PathfinderError } from '../../core/errors.js';
import { ALWAYS_UNPACKED_BYTES, MAX_FILE_BYTES, MAX_UNPACKING_RATIO } from '../limits.js';
import { CHUNK_BYTES, peek, type ByteSource } from './byte-source.js';
import { crc32 } from './crc32.js';

/** No deflate stream unpacks to more than this many times its size. */
const DEFLATE_RATIO = 1032;
/** Small, since a piece may unpack to `DEFLATE_RATIO` times as much. */
const PACKED_PIECE_BYTES = 1 << 14;
/** A member ends with the CRC-32 and the length of its content. */
const TRAILER_BYTES = 8;
/** After a member, fflate lets so many bytes pass. It takes one more for the start of the next. */
const MOST_ZEROS_FED = 3;
/** How far to read on after a reader's complaint, to see whether the archive is to blame. */
const MOST_CHECKED_BYTES = 2 ** 27;

function isGzip(source: ByteSource): boolean {
  const [first, second] = peek(source, 0, 2);
  return first === 0x1f && second === 0x8b;
}

/** Gives `use` the content of the source if that is an archive, and else the source itself. */
export function withUnpacked<T>(source: ByteSource, use: (source: ByteSource) => T): T {
  if (!isGzip(source)) return use(source);
  const content = new UnpackedSource(source);
  try {
    return use(content);
  } catch (error) {
    if (!(error instanceof PathfinderError)) throw error;
    throw (
      content.findDamage() ?? new PathfinderError(error.code, `once unpacked, ${error.message}`)
    );
  }
}

/** Quick when read from front to back. A step back starts again from the first byte. */
class UnpackedSource implements ByteSource {
  readonly size: number;
  readonly likelySize: number;
  readonly #archive: ByteSource;
  #pieces: Iterator<Uint8Array, void>;
  #piece: Uint8Array = new Uint8Array(0);
  #pieceStart = 0;
  #furthest = 0;
  #damage: PathfinderError | undefined;

  constructor(archive: ByteSource) {
    this.#archive = archive;
    this.#pieces = unpack(archive);
    this.size = Math.min(DEFLATE_RATIO * archive.size, MAX_FILE_BYTES);
    const stated = trailerBefore(archive, archive.size)?.length ?? 0;
    this.likelySize = Math.min(stated, this.size);
  }

  read(position: number, target: Uint8Array): number {
    if (this.#damage) throw this.#damage;
    if (position < this.#pieceStart) {
      this.#pieces = unpack(this.#archive);
      this.#piece = new Uint8Array(0);
      this.#pieceStart = 0;
    }
    let length = 0;
    while (length < target.length && this.#moveTo(position + length)) {
      const start = position + length - this.#pieceStart;
      const part = this.#piece.subarray(start, start + target.length - length);
      target.set(part, length);
      length += part.length;
    }
    return length;
  }

  /** Damage turns into nonsense long before the checksum that proves it. */
  findDamage(): PathfinderError | undefined {
    if (this.#damage) return this.#damage;
    try {
      this.#moveTo(this.#furthest + MOST_CHECKED_BYTES);
      return undefined;
    } catch (error) {
      if (error instanceof PathfinderError) return error;
      throw error;
    }
  }

  /** False if the content ends before `position`. */
  #moveTo(position: number): boolean {
    try {
      while (position >= this.#pieceStart + this.#piece.length) {
        const { done, value } = this.#pieces.next();
        if (done) return false;
        this.#pieceStart += this.#piece.length;
        this.#piece = value;
        this.#furthest = Math.max(this.#furthest, this.#pieceStart);
      }
      return true;
    } catch (error) {
      if (error instanceof PathfinderError) this.#damage = error;
      throw error;
    }
  }
}

/** The content of all members. fflate does not compare their checksums, so we do. */
function* unpack(archive: ByteSource): Generator<Uint8Array, void> {
  const pieces: Uint8Array[] = [];
  let total = 0;
  let member = { checksum: 0, length: 0 };
  /** The member's trailer must end at one of the places from `first` to `last`. */
  const endMember = (first: number, last = first): void => {
    const { checksum, length } = member;
    member = { checksum: 0, length: 0 };
    for (let end = first; end <= last; end++) {
      const trailer = trailerBefore(archive, end);
      if (trailer?.checksum === checksum && trailer.length === length % 2 ** 32) return;
    }
    throw damaged(last, 'is damaged or truncated: its checksum does not match');
  };
  const gunzip = new Gunzip((piece) => {
    checkUnpackedSize((total += piece.length), archive.size);
    member = { checksum: crc32(piece, member.checksum), length: member.length + piece.length };
    pieces.push(piece);
  });
  gunzip.onmember = endMember;
  const feed = (start: number, end: number, isLast = false): void => {
    const packed = peek(archive, start, end - start);
    try {
      gunzip.push(packed, isLast);
    } catch (error) {
      throw explain(error, end);
    }
  };
  // Tapes and block devices pad an archive with zeros, and its last trailer has some of its own.
  const zerosFrom = startOfLastZeros(archive);
  const fedBytes = Math.min(zerosFrom + MOST_ZEROS_FED, archive.size);
  for (let start = 0; start < fedBytes; start += PACKED_PIECE_BYTES) {
    const end = Math.min(start + PACKED_PIECE_BYTES, fedBytes);
    feed(start, end);
    if (end < fedBytes) yield* pieces.splice(0);
  }
  // An empty member's trailer is all zeros. Only feeding them tells it from a header that was cut.
  const latestEnd = Math.min(fedBytes + TRAILER_BYTES, archive.size);
  feed(fedBytes, member.length === 0 ? latestEnd : fedBytes, true);
  endMember(zerosFrom, latestEnd);
  yield* pieces;
}

function startOfLastZeros(archive: ByteSource): number {
  for (let end = archive.size; end > 0; end -= CHUNK_BYTES) {
    const start = Math.max(0, end - CHUNK_BYTES);
    const bytes = peek(archive, start, end - start);
    for (let length = bytes.length; length > 0; length--) {
      if (bytes[length - 1] !== 0) return start + length;
    }
  }
  return 0;
}

function trailerBefore(
  archive: ByteSource,
  end: number,
): { checksum: number; length: number } | undefined {
  const bytes = peek(archive, Math.max(0, end - TRAILER_BYTES), TRAILER_BYTES);
  if (bytes.length < TRAILER_BYTES) return undefined;
  const view = new DataView(bytes.buffer);
  return { checksum: view.getUint32(0, true), length: view.getUint32(4, true) };
}

function checkUnpackedSize(unpacked: number, packed: number): void {
  const isBomb = unpacked > Math.max(ALWAYS_UNPACKED_BYTES, MAX_UNPACKING_RATIO * packed);
  if (!isBomb && unpacked <= MAX_FILE_BYTES) return;
  const limit = isBomb ? `${MAX_UNPACKING_RATIO} times its size` : `${MAX_FILE_BYTES} bytes`;
  const message = `the gzip archive unpacks to more than the limit of ${limit}`;
  throw new PathfinderError('LIMIT_EXCEEDED', message);
}

function explain(error: unknown, end: number): unknown {
  const { code } = error as { code?: unknown };
  if (typeof code !== 'number') return error;
  if (code === FlateErrorCode.UnexpectedEOF) {
    return damaged(end, 'ends too early; it may be truncated');
  }
  const isHeader = code === FlateErrorCode.InvalidHeader;
  return damaged(end, isHeader ? 'is damaged, or other bytes follow its end' : 'is damaged');
}

function damaged(end: number, problem: string): PathfinderError {
  const message = `before byte offset ${end}: the gzip archive ${problem}`;
  return new PathfinderError('INVALID_FILE', message);
}

/** The archive has no date, so the same content gives the same bytes. */
export function* packGzip(chunks: Iterable<Uint8Array>): Generator<Uint8Array, void> {
  const pieces: Uint8Array[] = [];
  const gzip = new Gzip({ mtime: 0 }, (piece) => pieces.push(piece));
  for (const chunk of chunks) {
    gzip.push(chunk);
    yield* pieces.splice(0);
  }
  gzip.push(new Uint8Array(0), true);
  yield* pieces;
}
