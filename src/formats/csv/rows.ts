// From the rows of an edge CSV to columns: from bytes where a row is plain, else from its cells.
import { ADDRESS_BYTES, parseAddress } from '../../core/address.js';
import { AddressList } from '../../core/address-list.js';
import { PathfinderError } from '../../core/errors.js';
import type { EdgeTable } from '../../models/edges/table.js';
import { AmountColumn } from '../../network/amount-column.js';
import { sharedColumn } from '../../network/columns.js';
import { parseAmount } from '../io/amount-text.js';
import { decodeAddress, pushDigits, skipHexPrefix } from '../io/ascii-digits.js';
import { findLineEnd, type LineReader } from '../io/lines.js';
import { atLine, lineError } from '../io/text.js';
import { MAX_ROWS } from '../limits.js';
import { splitCells } from './cells.js';
import { COLUMNS, type CsvDialect } from './columns.js';

const ADDRESS_DIGITS = 2 * ADDRESS_BYTES;
const LEAST_ROW_BYTES = 3 * (ADDRESS_DIGITS + 1) + 1;
const DOUBLE_QUOTE = 0x22;
const SINGLE_QUOTE = 0x27;

/** Gathers the edges of a CSV file into columns. */
export class CsvRows {
  readonly #addresses = new AddressList();
  /** `from`, `to` and `token`. */
  #accounts: Int32Array[];
  readonly #capacity: AmountColumn;
  /** For each of those, the latest address that was decoded in `#window`: its place and index. */
  readonly #digitsAbove = new Int32Array(3);
  readonly #accountAbove = new Int32Array(3);
  #window: Uint8Array | undefined;

  /** Makes room for all the rows that a file can hold. What stays untouched takes no memory. */
  constructor(fileBytes: number) {
    const room = Math.min(Math.ceil(fileBytes / LEAST_ROW_BYTES), MAX_ROWS);
    this.#accounts = Array.from({ length: 3 }, () => sharedColumn(Int32Array, room));
    this.#capacity = AmountColumn.empty(room);
  }

  /**
   * Adds the line at `start` if it is as programs write it, four cells with or without quotes, and
   * returns its end. That is ten times as fast as `addCells`, to which -1 leaves the line.
   */
  addPlain({ bytes, view }: LineReader, start: number, { plainDelimiter }: CsvDialect): number {
    const row = this.#capacity.length;
    if (row === this.#accounts[0].length || start + LEAST_ROW_BYTES >= bytes.length) return -1;
    if (bytes !== this.#window) this.#digitsAbove.fill(-1);
    this.#window = bytes;
    let at = start;
    for (let column = 0; column < 3; column++) {
      const quotes = quotesAt(bytes, at);
      const digits = skipHexPrefix(bytes, at + quotes);
      const stop = digits + ADDRESS_DIGITS + quotes;
      if (stop + 1 >= bytes.length || bytes[stop] !== plainDelimiter) return -1;
      if (quotes && bytes[stop - 1] !== bytes[at]) return -1;
      const account = this.#accountAt(view, digits, column);
      if (account < 0) return -1;
      this.#accounts[column][row] = account;
      at = stop + 1;
    }
    const end = findLineEnd(view, at, bytes.length);
    const quotes = quotesAt(bytes, at);
    if (end === bytes.length || (quotes && bytes[end - 1] !== bytes[at])) return -1;
    return pushDigits(this.#capacity, view, at + quotes, end - quotes) ? end : -1;
  }

  /** Exports are sorted, so most cells repeat the one above, and comparing is quicker than decoding. */
  #accountAt(text: DataView, digits: number, column: number): number {
    const above = this.#digitsAbove[column];
    if (above >= 0 && isSameAddress(text, digits, above)) return this.#accountAbove[column];
    if (!decodeAddress(text, digits, this.#addresses.candidate)) return -1;
    this.#digitsAbove[column] = digits;
    return (this.#accountAbove[column] = this.#addresses.internCandidate());
  }

  addCells(text: string, { delimiter, places, width }: CsvDialect, line: number): void {
    const row = this.#capacity.length;
    const cells = splitCells(text, delimiter);
    const cell = (column: number): string => {
      const value = cells.at(places[column]);
      if (!value) throw new PathfinderError('INVALID_FILE', `${COLUMNS[column]} is missing`);
      return value;
    };
    if (row === MAX_ROWS) {
      throw lineError(line, `more edges than the limit of ${MAX_ROWS}`, 'LIMIT_EXCEEDED');
    }
    if (row === this.#accounts[0].length) this.#grow();
    // A capacity such as 1,000 or 5,0E+19 spills into further cells, and must not be read as 1 or 5.
    if (cells.length > width) {
      const advice =
        'a capacity takes no separators, and a further column needs a name in a header';
      throw lineError(line, `expected ${width} cells, got ${cells.length}; ${advice}`);
    }
    // The cells after a missing one have moved up, and would be blamed for what they hold.
    if (cells.length < width && isShifted(cells, places)) {
      throw lineError(line, `expected ${width} cells, got ${cells.length}; a column is missing`);
    }
    atLine(line, () => {
      this.#accounts.forEach((indexes, column) => {
        indexes[row] = this.#addresses.intern(parseAddress(cell(column), COLUMNS[column]));
      });
      this.#capacity.push(parseAmount(cell(3), COLUMNS[3]));
    });
  }

  /** Only an archive can hold more than it seemed to. */
  #grow(): void {
    this.#accounts = this.#accounts.map((column) => {
      const larger = new Int32Array(Math.min(2 * column.length + 1024, MAX_ROWS));
      larger.set(column);
      return larger;
    });
  }

  table(): EdgeTable {
    const capacity = this.#capacity;
    const [from, to, token] = this.#accounts.map((column) => column.subarray(0, capacity.length));
    return {
      kind: 'edges',
      addresses: this.#addresses.bytes,
      edges: { from, to, token, capacity },
    };
  }
}

/** Whether a number stands where an address should. */
function isShifted(cells: readonly string[], places: readonly number[]): boolean {
  return places.slice(0, 3).some((place) => /^\d{1,39}$/.test(cells.at(place) ?? ''));
}

function quotesAt(bytes: Uint8Array, at: number): number {
  return bytes[at] === DOUBLE_QUOTE || bytes[at] === SINGLE_QUOTE ? 1 : 0;
}

/** Eight digits at a time. Hex digits never spell a NaN or a zero, so equal doubles are equal bytes. */
function isSameAddress(text: DataView, digits: number, others: number): boolean {
  for (let at = 0; at < ADDRESS_DIGITS; at += 8) {
    if (text.getFloat64(digits + at, true) !== text.getFloat64(others + at, true)) return false;
  }
  return true;
}
