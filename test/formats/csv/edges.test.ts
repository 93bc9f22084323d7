import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { A, B, C, csv, edgeRows, edgeTable, read, write, type EdgeRow } from '../tables.js';

const ROWS: EdgeRow[] = [
  [A, B, A, 50021574074074073296n],
  [B, C, A, 7n],
];
const HEADER = ['from', 'to', 'token_owner', 'capacity'];
const CLEAN = csv(ROWS);
const eachCell = (change: (cell: string) => string) =>
  csv(ROWS.map((row) => row.map((cell) => change(String(cell)))));
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('gives the same edges with', () => {
  test.each(
    Object.entries({
      'nothing unusual': CLEAN,
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16LE': utf16(`\ufeff${CLEAN}`),
      'UTF-16BE': utf16(`\ufeff${CLEAN}`).swap16(),
      'UTF-16LE and no mark': utf16(CLEAN),
      'UTF-16BE and no mark': utf16(CLEAN).swap16(),
      'a title in Latin-1': Buffer.from(`Kapazität\n${CLEAN}`, 'latin1'),
      CRLF: csv(ROWS, ',', '\r\n'),
      CR: csv(ROWS, ',', '\r'),
      'no last newline': CLEAN.trim(),
      'blank rows': `\n \n${csv(ROWS, ',', '\n\n,,,\n"","","",""\n')}`,
      comments: `# from here to there, token and capacity\n${csv(ROWS, ',', `\n// x\n#${A},${B},${C},1\n`)}`,
      'a title and a header': `Edges of ${A}, July, 2020, exported\n\n${csv([HEADER, ...ROWS])}`,
      'a title alone': `Edges, July 2020\n${CLEAN}`,
      "Excel's separator line": `sep=;\n${csv(ROWS, ';')}`,
      'a header in any case': csv([['FROM', 'To', 'Token Owner', 'Capacity'], ...ROWS]),
      'columns in another order': csv([HEADER, ...ROWS].map((row) => row.toReversed())),
      'a header in a comment': `# ${csv([HEADER, ...ROWS].map(([a, b, ...rest]) => [b, a, ...rest]))}`,
      'extra columns': csv([
        ['id', ...HEADER, 'note'],
        ...ROWS.map((row) => [1, ...row, '"a, b"']),
      ]),
      'both token and token_owner': csv([['token', ...HEADER], ...ROWS.map((row) => [C, ...row])]),
      'a line break in a note': csv([
        ['note', ...HEADER],
        ...ROWS.map((row) => ['"a\n""b"""', ...row]),
      ]),
      'two files joined': csv([
        HEADER,
        ROWS[0],
        ['\ufeffcapacity', 'token', 'to', 'from'],
        ROWS[1].toReversed(),
      ]),
      'trailing delimiters': csv(ROWS, ',', ',,\n'),
      'double quotes': eachCell((cell) => `"${cell}"`),
      'single quotes': eachCell((cell) => `'${cell}'`),
      "spreadsheets' text marks": eachCell((cell) => (cell.length > 5 ? `="${cell}"` : `'${cell}`)),
      'spaces around quotes': eachCell((cell) => ` "${cell}"\u00a0`),
      semicolons: csv([HEADER, ...ROWS], ';'),
      tabs: csv([HEADER, ...ROWS], '\t'),
      'spaces alone': csv([HEADER, ...ROWS], '   '),
      'upper case': CLEAN.toUpperCase(),
      'no 0x': CLEAN.replaceAll('0x', ''),
      'hex capacities': csv(ROWS.map(([a, b, c, amount]) => [a, b, c, `0x${amount.toString(16)}`])),
    }),
  )('%s', (_, content) => {
    expect(edgeRows(read(content))).toEqual(ROWS);
  });
});

describe('refuses', () => {
  test.each([
    ['5.0E+19', 'line 3: capacity is in scientific notation, so a spreadsheet'],
    ['"5,00216E+19"', 'line 3: capacity is in scientific notation'],
    ['5e19', 'line 3: capacity is in scientific notation'],
    ['1,000', 'line 3: expected 4 cells, got 5'],
    ['"1,000"', 'line 3: capacity must be a whole number of wei'],
    ['1.5', 'line 3: capacity must be a whole number of wei'],
    ['-1', 'line 3: capacity must be a whole number of wei'],
    ['ff', 'line 3: capacity must be a whole number of wei'],
    ['0x', 'line 3: capacity must be a whole number of wei'],
    ['', 'line 3: capacity is missing'],
    ['"5', 'line 3: a quote is never closed'],
    [String(2n ** 256n), 'line 3: capacity must be at most 2^256 - 1'],
    [`0x1${'0'.repeat(64)}`, 'line 3: capacity must be at most 2^256 - 1'],
  ])('the capacity %s', (capacity, message) => {
    expect(() => read(`${CLEAN}${A},${B},${C},${capacity}\n`)).toThrow(message);
  });

  test.each(
    Object.entries({
      'line 1: expected three addresses': CLEAN.slice(3),
      'line 2: to must be an address': csv([ROWS[0], [A, B.replace('b', 'g'), A, 1]]),
      'line 1: expected three addresses of 40 hex digits and a capacity, or a header': `a,b,c,d\n${CLEAN}`,
      'line 2: expected three addresses': csv([[], ROWS[0].toReversed(), HEADER.toReversed()]),
      'line 3: this is either a comment or a new header': `${CLEAN}# to,from,token,capacity\n${CLEAN}`,
      'line 1: the header names to twice': csv([[...HEADER, 'to'], ...ROWS]),
      'line 2: this is either a comment or an edge': csv([
        ['id', ...HEADER],
        ['#1', ...ROWS[0]],
      ]),
      'line 2: a quote is never closed': csv([
        [...HEADER, 'note'],
        [...ROWS[0], '"a'],
        [...ROWS[1], 'b"'],
      ]),
    }),
  )('with %s', (message, content) => {
    expect(() => read(content)).toThrow(message);
  });
});

test('a file with no rows is an empty graph', () => {
  expect(edgeRows(read('', 'edges-csv'))).toEqual([]);
  expect(edgeRows(read(write(edgeTable([]), 'edges-csv')))).toEqual([]);
});

test('every uint256 is read exactly, in decimal and hex, bare or padded', () => {
  const amount = fc.integer({ min: 0, max: 256 }).chain((bits) => {
    const most = 2n ** BigInt(bits) - 1n;
    return fc.oneof(fc.constant(most), fc.bigInt(0n, most));
  });
  fc.assert(
    fc.property(amount, (value) => {
      const spellings = [value, `00${value}`, `0x${value.toString(16)}`, ` ${value} `];
      const rows = edgeRows(read(csv(spellings.map((text) => [A, B, C, text]))));
      expect(rows).toEqual(spellings.map(() => [A, B, C, value]));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('tells apart thousands of addresses that differ in one digit', () => {
  const address = (i: number) =>
    `0x${i
      .toString(16)
      .padStart(i % 41, '0')
      .padEnd(40, 'f')}`;
  const rows = Array.from({ length: 3000 }, (_, i): EdgeRow => [
    address(i),
    address(i >> 1),
    A,
    1n,
  ]);
  const table = read(csv(rows));
  expect(edgeRows(table)).toEqual(rows);
  expect(table.addresses).toHaveLength(20 * new Set(rows.flatMap((row) => row.slice(0, 3))).size);
});

describe('a refusal names the real cause', () => {
  const edge = `${A},${B},${A},5`;
  const withNote = (note: string) => `from,to,token,capacity,note\n${edge},"${note}"\n${edge},x\n`;

  test.each(
    Object.entries({
      'line 1: the header has no column named token_owner': `from,to,capacity\n${A},${B},5\n`,
      'line 2: the header has no column named capacity': `Edges\nfrom;to;token;amount\n${A};${B};${A};5`,
      'line 1: the header has no column named from or to': `source,target,token,capacity\n${edge}`,
      'line 3: the header has no column named token_owner': `${edge}\n\nfrom,to,capacity\n${A},${B},5`,
      'line 1: expected 4 cells, got 3; a column is missing': `${A},${B},5\n`,
      'line 2: a quoted cell is longer than the limit of 100 lines': withNote('x\n'.repeat(101)),
      'line 2: a quoted cell is longer than the limit of 1048576 bytes': withNote(
        `${'x'.repeat(400_000)}\n`.repeat(4),
      ),
      'line 2: longer than the limit of 1048576 bytes': withNote('x'.repeat(2 ** 20)),
      'line 1: no header or edge within the limit of 65536 characters of titles': `${'x'.repeat(70_000)}\n${withNote('')}`,
    }),
  )('%s', (message, content) => {
    expect(() => read(content)).toThrow(message);
  });

  test.each(
    Object.entries({
      'a quoted cell just within the limit': withNote('x""'.repeat(340_000)),
      'a title that resembles a header': `from,to,capacity\n${edge}\n${edge}\n`,
    }),
  )('and there is none for %s', (_, content) => {
    expect(edgeRows(read(content))).toHaveLength(2);
  });
});

test.each(['\n', '\r\n', '\r'])('rows and their numbers hold across pieces, with %j', (lineEnd) => {
  const accounts = [A, B, C, `${A.slice(0, -1)}0`];
  const rows = Array.from({ length: 1100 }, (_, i): EdgeRow => {
    return [accounts[(i >> 5) % 4], accounts[i % 3], accounts[(i >> 1) % 4], BigInt(i) ** 7n];
  });
  const text = csv(rows, ',', lineEnd);
  for (let shift = 0; shift < 160; shift += 7) {
    const comment = `#${' '.repeat(shift)}${lineEnd}`;
    expect(edgeRows(read(comment + text)).join()).toBe(rows.join());
    expect(() => read(`${comment}${text}${A}`)).toThrow('line 1102: ');
  }
});
