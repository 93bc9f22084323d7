// Splits CSV rows as people and spreadsheets write them. No CSV library takes both kinds of quotes
// with spaces around them.

/** A space stands for any run of blanks, and comes last because the others may be padded with it. */
export const DELIMITERS = [',', ';', '\t', '|', ' '] as const;

export type Delimiter = (typeof DELIMITERS)[number];

const CELL_PATTERNS = Object.fromEntries(
  DELIMITERS.map((delimiter) => {
    const stop = delimiter === ' ' ? '\\s' : delimiter;
    const padding = `[^\\S${stop}]*`;
    const quoted = `${padding}(?:"(?:[^"]|"")*"|'(?:[^']|'')*')${padding}`;
    const end = delimiter === ' ' ? '\\s+' : `[${delimiter}]`;
    return [delimiter, new RegExp(`(${quoted}|[^${stop}]*)(${end}|$)`, 'y')];
  }),
) as Record<Delimiter, RegExp>;

/** The cells of a row as written, quotes and all. */
function rawCells(row: string, delimiter: Delimiter): string[] {
  const text = delimiter === ' ' ? row.trim() : row;
  const pattern = CELL_PATTERNS[delimiter];
  const cells: string[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = match[2] ? pattern.exec(text) : null) {
    cells.push(match[1].trim());
  }
  return cells;
}

/** The values of a row, without the empty ones at its end. */
export function splitCells(row: string, delimiter: Delimiter): string[] {
  const cells = rawCells(row, delimiter).map(unquote);
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** Whether the row stops inside a cell in double quotes, which then goes on in the next line. */
export function endsInsideQuotes(row: string, delimiter: Delimiter): boolean {
  return row.includes('"') && rawCells(row, delimiter).some((cell) => /^"([^"]|"")*$/.test(cell));
}

/** Also drops the two marks that keep a spreadsheet from rounding a number: `'123` and `="123"`. */
function unquote(cell: string): string {
  return (/^=?"(.*)"$/s.exec(cell) ?? /^'(.*?)'?$/s.exec(cell))?.[1].trim() ?? cell;
}
