import { expect, test } from 'vitest';
import { A, B, C, edgeRows, edgeTable, read, write, type EdgeRow } from '../tables.js';

const ROWS: EdgeRow[] = [
  [A, B, A, 50021574074074073296n],
  [B, A, B, 2n ** 256n - 1n],
];
const EDGES = ROWS.map(([from, to, token, capacity]) => ({
  from,
  to,
  token,
  capacity: `${capacity}`,
}));
const PRETTY = JSON.stringify(EDGES, null, 2);

test.each(
  Object.entries({
    'a bare list': PRETTY,
    'a list under edges': JSON.stringify({ block: 1, edges: EDGES }),
    "an API's wrapper": JSON.stringify({ status: 'ok', data: { edges: EDGES } }),
    'bare numbers': PRETTY.replace(/"(\d+)"/g, '$1'),
    'hex capacities': PRETTY.replace(
      /"(\d+)"/g,
      (_, digits) => `"0x${BigInt(digits).toString(16)}"`,
    ),
    token_owner: PRETTY.replaceAll('"token"', '"token_owner"'),
    'an owner beside the contract': PRETTY.replaceAll('"token"', `"token": "${C}", "tokenOwner"`),
    'escapes and padding': PRETTY.replaceAll('"to"', '"t\\u006f"').replaceAll('"0x', '" 0X'),
    'UTF-16 and CRLF': Buffer.from(`\ufeff${PRETTY.replaceAll('\n', '\r\n')}`, 'utf16le'),
  }),
)('reads %s', (_, content) => {
  const table = read(content);
  expect(edgeRows(table)).toEqual(ROWS);
  expect(table.addresses).toHaveLength(2 * 20);
});

test.each(['[]', '{"edges":[]}', write(edgeTable([]), 'edges-json')])(
  '%s has no edges',
  (content) => {
    expect(edgeRows(read(content))).toEqual([]);
  },
);

test.each(
  Object.entries({
    'line 1: not valid JSON': `// Exported in July\n${PRETTY}`,
    'line 2: [0].token is missing': PRETTY.replace('"token"', '"x"'),
    'line 2: [0].capacity is missing': PRETTY.replace(/"500\d+"/, 'null'),
    'line 6: [0].capacity is misspelt': PRETTY.replace('capacity', 'Capacity'),
    'line 6: [0].capacity is in scientific notation': PRETTY.replace(/"500\d+"/, '5e+21'),
    'line 6: [0].capacity must be a whole number of wei': PRETTY.replace(/"500\d+"/, '-1'),
    'line 12: [1].capacity must be at most 2^256 - 1': PRETTY.replace('935"', '936"'),
    'line 4: [0].to must be an address': PRETTY.replace(B, B.slice(0, -1)),
    'line 4: [0].from is given twice': PRETTY.replace('"to"', '"from"'),
    'line 5: [0].token_owner names a second owner': PRETTY.replace(
      '"token"',
      `"tokenOwner": "${C}", "token_owner"`,
    ),
    'line 1: edges[1] must be an object': JSON.stringify({ edges: [EDGES[0], []] }),
  }),
)('says %s', (message, content) => {
  expect(() => read(content)).toThrow(`cannot read the file as edges JSON: ${message}`);
});

test('writes what circles-api does', () => {
  expect(JSON.parse(write(edgeTable(ROWS), 'edges-json').toString().toLowerCase())).toEqual(EDGES);
});
