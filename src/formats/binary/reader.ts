// Reads the binary formats through a small window, and names a fault by its byte offset.
import { ADDRESS_BYTES } from '../../core/address.js';
import { AddressList } from '../../core/address-list.js';
import { PathfinderError, type ErrorCode } from '../../core/errors.js';
import type { AmountColumn } from '../../network/amount-column.js';
import { CHUNK_BYTES, type ByteSource } from '../io/byte-source.js';
import { MAX_ROWS } from '../limits.js';

export const MAX_AMOUNT_BYTES = 32;

/** Reads the fields that both binary formats are made of, checking each. */
export class BinaryReader {
  readonly #source: ByteSource;
  readonly #bytes = new Uint8Array(CHUNK_BYTES);
  readonly #view = new DataView(this.#bytes.buffer);
  /** The window holds `#filled` bytes of the source from `#windowStart`, read up to `#at`. */
  #windowStart = 0;
  #filled = 0;
  #at = 0;
  #addressCount = 0;

  constructor(source: ByteSource) {
    this.#source = source;
  }

  /** The length of a list, refused unless the rest of the file can hold that many rows. */
  count(rows: string, leastRowBytes: number): number {
    const count = this.#view.getUint32(this.#take(4));
    const left = this.#source.size - this.#offset;
    if (count * leastRowBytes > left) {
      const problem = `the count of ${rows} is more than the rest of the file can hold`;
      throw this.#error(4, `${problem}; the file may be truncated`);
    }
    if (count > MAX_ROWS) {
      throw this.#error(4, `more ${rows} than the limit of ${MAX_ROWS}`, 'LIMIT_EXCEEDED');
    }
    return count;
  }

  /** The list of addresses that opens a file. */
  addresses(): Uint8Array {
    this.#addressCount = this.count('addresses', ADDRESS_BYTES);
    const list = new AddressList(this.#addressCount);
    for (let index = 0; index < this.#addressCount; index++) {
      const at = this.#take(ADDRESS_BYTES);
      for (let i = 0; i < ADDRESS_BYTES; i += 4) {
        list.candidate.setInt32(i, this.#view.getInt32(at + i, true), true);
      }
      const first = list.internCandidate();
      if (first !== index) {
        throw this.#error(ADDRESS_BYTES, `address ${index} repeats address ${first}`);
      }
    }
    return list.bytes;
  }

  /** A count, then that many bytes. */
  text(): Uint8Array {
    return new Uint8Array(this.count('bytes', 1)).map(() => this.#bytes[this.#take(1)]);
  }

  addressIndex(): number {
    const index = this.#view.getUint32(this.#take(4));
    if (index >= this.#addressCount) throw this.#error(4, 'an address index is out of range');
    return index;
  }

  percent(): number {
    const percent = this.#bytes[this.#take(1)];
    if (percent > 100) throw this.#error(1, 'a trust percentage is above 100');
    return percent;
  }

  amountInto(column: AmountColumn): void {
    const length = this.#bytes[this.#take(1)];
    if (length > MAX_AMOUNT_BYTES) {
      throw this.#error(1, `an amount is longer than ${MAX_AMOUNT_BYTES} bytes`);
    }
    const at = this.#take(length);
    column.pushWords(this.#view, at, at + length);
  }

  expectEnd(): void {
    this.#slide();
    if (this.#filled === 0) return;
    const { size, likelySize } = this.#source;
    const left = likelySize === undefined ? `${size - this.#offset} ` : '';
    throw this.#error(0, `the last row ends here, but ${left}more bytes follow`);
  }

  get #offset(): number {
    return this.#windowStart + this.#at;
  }

  /** Consumes `length` bytes and returns their place in the window. */
  #take(length: number): number {
    if (this.#at + length > this.#filled) this.#require(length);
    const at = this.#at;
    this.#at = at + length;
    return at;
  }

  /** Never reads a byte twice, since a step back is slow in an archive. */
  #slide(): void {
    const kept = this.#filled - this.#at;
    this.#bytes.copyWithin(0, this.#at, this.#filled);
    this.#windowStart = this.#offset;
    this.#at = 0;
    this.#filled = kept + this.#source.read(this.#windowStart + kept, this.#bytes.subarray(kept));
  }

  #require(needed: number): void {
    this.#slide();
    if (this.#filled < needed) throw this.#error(0, 'the file ends too early; it may be truncated');
  }

  /** An error in the field of `fieldBytes` that was just read. It never quotes the field. */
  #error(fieldBytes: number, problem: string, code: ErrorCode = 'INVALID_FILE'): PathfinderError {
    return new PathfinderError(code, `byte offset ${this.#offset - fieldBytes}: ${problem}`);
  }
}
