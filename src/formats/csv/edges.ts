// Reads and writes an edge CSV. Reading sorts its lines into titles, headers, comments and edges.
import { isAddress } from '../../core/address.js';
import type { PathfinderError } from '../../core/errors.js';
import type { EdgeTable } from '../../models/edges/table.js';
import { addressFormatter } from '../io/address-text.js';
import type { ByteSource } from '../io/byte-source.js';
import { LineReader } from '../io/lines.js';
import { encodeInChunks, lineError } from '../io/text.js';
import { MAX_LINE_BYTES } from '../limits.js';
import { endsInsideQuotes, splitCells } from './cells.js';
import {
  COLUMNS,
  columnsLacking,
  isBlank,
  isComment,
  isTitle,
  dialectOfEdge,
  dialectOfHeader,
  type CsvDialect,
} from './columns.js';
import { CsvRows } from './rows.js';

const MAX_TITLE_CHARACTERS = 2 ** 16;
const MAX_LINES_IN_ROW = 100;

export function readEdgesCsv(source: ByteSource): EdgeTable {
  const lines = new LineReader(source);
  const first = findFirstRow(lines);
  const rows = new CsvRows(first ? (source.likelySize ?? source.size) : 0);
  if (!first) return rows.table();
  let dialect = first;
  const addPlain = (start: number): number => rows.addPlain(lines, start, dialect);
  do {
    if (addPlain(lines.start) < 0) dialect = readAnyRow(lines, dialect, rows);
    else lines.skipWhile(addPlain);
  } while (lines.next());
  return rows.table();
}

/** Moves to the header or the first edge. Undefined if the file has only blank rows and comments. */
function findFirstRow(lines: LineReader): CsvDialect | undefined {
  let firstSkipped = 0;
  let firstDoubtful = 0;
  let headerFault: PathfinderError | undefined;
  for (let titleLength = 0; lines.next();) {
    if (lines.start === lines.end) continue;
    const row = lines.text();
    if (isBlank(row)) continue;
    const header = readHeader(row, lines.number);
    if (header) return header;
    if (isComment(row)) continue;
    const dialect = dialectOfEdge(row);
    // With no header to mark where the data begins, skipping a doubtful row could drop an edge.
    if (dialect && (firstDoubtful || (headerFault && !isWholeEdge(row, dialect)))) break;
    if (dialect) return dialect;
    firstSkipped ||= lines.number;
    if (!isTitle(row)) firstDoubtful ||= lines.number;
    // Nor is a row with an edge's three addresses a title, whatever follows it.
    if (row.split(/[\da-f]{40}/i).length > 3) break;
    if ((titleLength += row.length) >= MAX_TITLE_CHARACTERS) {
      const problem = `no header or edge within the limit of ${MAX_TITLE_CHARACTERS} characters of titles`;
      throw headerFault ?? lines.error(problem, 'LIMIT_EXCEEDED');
    }
    headerFault ??= faultOfHeader(row, lines.number);
  }
  if (!firstSkipped) return undefined;
  const expected = 'three addresses of 40 hex digits and a capacity, or a header that names';
  throw (
    headerFault ??
    lineError(firstDoubtful || firstSkipped, `expected ${expected} ${COLUMNS.join(', ')}`)
  );
}

function isWholeEdge(row: string, { delimiter }: CsvDialect): boolean {
  const cells = splitCells(row, delimiter);
  return cells.length === COLUMNS.length && isAddress(cells[2]);
}

function faultOfHeader(row: string, line: number): PathfinderError | undefined {
  const lacking = columnsLacking(row);
  return lacking && lineError(line, `the header has no column named ${lacking.join(' or ')}`);
}

/** Reads an edge in any spelling, a comment or a header, and returns the dialect from then on. */
function readAnyRow(lines: LineReader, dialect: CsvDialect, rows: CsvRows): CsvDialect {
  const line = lines.number;
  if (lines.start === lines.end) return dialect;
  const text = lines.text();
  if (isBlank(text)) return dialect;
  // Not only the first row: files that were joined end to end have a header each.
  const header = readHeader(text, line);
  if (!isComment(text)) {
    if (header) return header;
    const fault =
      /[\da-f]{16}/i.test(text) || endsInsideQuotes(text, dialect.delimiter)
        ? undefined
        : faultOfHeader(text, line);
    if (fault) throw fault;
    rows.addCells(wholeRow(text, lines, dialect), dialect, line);
    return dialect;
  }
  if (header && String(header.places) !== String(dialect.places)) {
    throw lineError(line, 'this is either a comment or a new header; remove the row or its mark');
  }
  if (!dialect.places.includes(0) && holdsEdge(text, dialect)) {
    throw lineError(line, 'this is either a comment or an edge; remove the row or its mark');
  }
  return dialect;
}

function holdsEdge(row: string, { delimiter, places }: CsvDialect): boolean {
  return isAddress(splitCells(row, delimiter).at(places[0]));
}

function readHeader(row: string, line: number): CsvDialect | undefined {
  const dialect = /capacity/i.test(row) ? dialectOfHeader(row) : undefined;
  const doubled = dialect?.places.indexOf(-1) ?? -1;
  if (doubled >= 0) throw lineError(line, `the header names ${COLUMNS[doubled]} twice`);
  return dialect;
}

/** The present line, with the following ones if a quoted cell has line breaks. */
function wholeRow(text: string, lines: LineReader, dialect: CsvDialect): string {
  const first = lines.number;
  let row = text;
  while (endsInsideQuotes(row, dialect.delimiter)) {
    // A stray quote must not swallow the edges below it.
    if (!lines.next() || holdsEdge(lines.text().split('"')[0], dialect)) {
      throw lineError(first, 'a quote is never closed');
    }
    if (lines.number - first > MAX_LINES_IN_ROW || row.length > MAX_LINE_BYTES) {
      const limit =
        row.length > MAX_LINE_BYTES ? `${MAX_LINE_BYTES} bytes` : `${MAX_LINES_IN_ROW} lines`;
      const problem = `a quoted cell is longer than the limit of ${limit}, or its quote is never closed`;
      throw lineError(first, problem, 'LIMIT_EXCEEDED');
    }
    row += `\n${lines.text()}`;
  }
  return row;
}

export function writeEdgesCsv(table: EdgeTable): Iterable<Uint8Array> {
  return encodeInChunks(csvLines(table));
}

function* csvLines({ addresses, edges }: EdgeTable): Iterable<string> {
  const { from, to, token, capacity } = edges;
  // Other readers of this format take no header, so it only keeps an empty graph recognisable.
  if (from.length === 0) yield `${COLUMNS.join(',')}\n`;
  const name = addressFormatter(addresses);
  for (let row = 0; row < from.length; row++) {
    yield `${name(from[row])},${name(to[row])},${name(token[row])},${capacity.get(row)}\n`;
  }
}
