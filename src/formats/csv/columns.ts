// Works out which cell of an edge CSV is which.
import { isAddress } from '../../core/address.js';
import { DELIMITERS, splitCells, type Delimiter } from './cells.js';

export const COLUMNS = ['from', 'to', 'token_owner', 'capacity'] as const;

/** What a header may call each column, best first, in lower case and without separators. */
const COLUMN_NAMES = [['from'], ['to'], ['tokenowner', 'token'], ['capacity']];

/** How one file writes its rows. */
export interface CsvDialect {
  readonly delimiter: Delimiter;
  /** The place of each of `COLUMNS` in a row, or -1 where a header names it twice. */
  readonly places: readonly number[];
  /** The most cells that a row may have. */
  readonly width: number;
  /** The delimiter's character code if the columns are in the usual order, else -1. */
  readonly plainDelimiter: number;
}

/** The dialect that a header gives, if the row is one. */
export function dialectOfHeader(row: string): CsvDialect | undefined {
  for (const delimiter of DELIMITERS) {
    const names = namesIn(row, delimiter);
    // Or any sentence with the four words in it would be a header.
    if (delimiter === ' ' && names.length > COLUMNS.length) continue;
    const found = COLUMN_NAMES.map((known) => known.find((name) => names.includes(name)));
    if (!found.every((name) => name !== undefined)) continue;
    const places = found.map((name) =>
      names.indexOf(name) === names.lastIndexOf(name) ? names.indexOf(name) : -1,
    );
    return dialectOf(delimiter, places, names.length);
  }
  return undefined;
}

/** The columns that a row fails to name, if it names at least two and so is meant as a header. */
export function columnsLacking(row: string): string[] | undefined {
  for (const delimiter of DELIMITERS) {
    const names = namesIn(row, delimiter);
    if (delimiter === ' ' && names.length > COLUMNS.length) continue;
    const lacking = COLUMNS.filter(
      (_, column) => !COLUMN_NAMES[column].some((name) => names.includes(name)),
    );
    if (lacking.length <= COLUMNS.length - 2) return lacking;
  }
  return undefined;
}

function namesIn(row: string, delimiter: Delimiter): string[] {
  return splitCells(row, delimiter).map((cell) => cell.toLowerCase().replace(/[^a-z\d]/g, ''));
}

/** The dialect of a file with no header, if the row begins as an edge does. */
export function dialectOfEdge(row: string): CsvDialect | undefined {
  const delimiter = DELIMITERS.find((delimiter) => {
    const [from, to] = splitCells(row, delimiter);
    return isAddress(from) && isAddress(to);
  });
  return delimiter && dialectOf(delimiter, [0, 1, 2, 3], COLUMNS.length);
}

function dialectOf(delimiter: Delimiter, places: number[], width: number): CsvDialect {
  const isUsualOrder = places.every((place, column) => place === column);
  return { delimiter, places, width, plainDelimiter: isUsualOrder ? delimiter.charCodeAt(0) : -1 };
}

/** Whether a row can be neither a damaged edge nor a header with names that we do not know. */
export function isTitle(row: string): boolean {
  const isWide = DELIMITERS.some(
    (delimiter) => delimiter !== ' ' && splitCells(row, delimiter).length >= COLUMNS.length,
  );
  return !isWide && !/[\da-f]{16}/i.test(row);
}

/** Spreadsheets write a blank row as bare delimiters. */
export function isBlank(row: string): boolean {
  return /^[\s,;|"']*$/.test(row);
}

export function isComment(row: string): boolean {
  return /^\s*["']?(#|\/\/)/.test(row);
}
