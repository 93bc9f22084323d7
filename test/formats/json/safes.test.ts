import { expect, test } from 'vitest';
import { MAX_JSON_TOKEN_BYTES } from '../../../src/formats/limits.js';
import { generateNetwork } from '../../../src/synthetic/v1.js';
import { A, B, C, read, safesRows, write } from '../tables.js';

const connection = { canSendToAddress: B, userAddress: A, limitPercentage: '50', limit: '9' };
const balance = { amount: '50021574074074073296', token: { id: C, owner: { id: A } } };
const EXPORT = {
  blockNumber: '1',
  safes: [
    { id: A, organization: false, outgoing: [connection], incoming: [], balances: [balance] },
    { id: B, organization: true, outgoing: [], incoming: [connection], balances: [] },
  ],
};
const PRETTY = JSON.stringify(EXPORT, null, 2);

test.each(
  Object.entries({
    'one line': JSON.stringify(EXPORT),
    'CRLF and a byte-order mark': `\ufeff${PRETTY.replaceAll('\n', '\r\n')}`,
    'UTF-16': Buffer.from(`\ufeff${PRETTY}`, 'utf16le'),
    'bare numbers of any length': PRETTY.replace(/"(\d+)"/g, '$1'),
    'the id last': JSON.stringify({
      safes: EXPORT.safes.map(({ id, ...rest }) => ({ ...rest, id })),
    }),
    'a long list before it': JSON.stringify({ balances: Array(40_000).fill(1), data: EXPORT }),
    "GraphQL's wrapper": JSON.stringify({ data: EXPORT }),
    'other keys, with brackets in their text': JSON.stringify({
      a: ['"safes":[\\'],
      ...EXPORT,
      z: [{}],
    }),
  }),
)('reads an export with %s', (_, content) => {
  expect(safesRows(read(content))).toEqual({
    organizations: [B],
    trusts: [`${A} ${B} 50`],
    balances: [`${A} ${A} 50021574074074073296`],
  });
});

test.each(
  Object.entries({
    'line 11: safes[0].outgoing[0].limitPercentage must be a whole number from 0 to 100':
      PRETTY.replace('"50"', '"101"'),
    'line 18: safes[0].balances[0].amount is in scientific notation': PRETTY.replace(
      /"500\d+"/,
      '5.002e+19',
    ),
    'line 19: safes[0].balances[0].token.owner is missing': PRETTY.replace('owner', 'x'),
    'line 30: safes[1].organization must be true or false': PRETTY.replace('true', '"yes"'),
    'line 15: safes[0].incoming must be a list': PRETTY.replace('[]', '{}'),
    'line 16: safes[0].balances is misspelt': PRETTY.replace('balances', 'Balances'),
    'line 1: safes[0] must be an object': '{"safes":[null]}',
    'line 6: not valid JSON near safes[0].organization: expected a value': PRETTY.replace(
      'false',
      'secret',
    ),
    'line 43: not valid JSON: more text follows the end': `${PRETTY}x`,
    'line 1: not valid JSON near safes[0]: a comma follows the last item of a list': `{"safes":[{"id":"${A}"},]}`,
    'line 8: safes[0].outgoing[0].limitPercentage is missing': PRETTY.replace(
      'limitPercentage',
      'x',
    ),
    'line 12: not valid JSON near safes[0].outgoing[0]: a comma follows the last value of an object':
      PRETTY.replace('"9"', '"9",'),
    'line 31: safes[1].organization is misspelt': PRETTY.replace(
      '"organization": true',
      '\n"organisation": true',
    ),
    'line 6: the JSON ends too early': PRETTY.slice(0, 110),
    'line 2: not valid JSON: a string is not closed': PRETTY.replace('"1"', '"1'),
    'expected a JSON list named "safes"': '{"data":[]}',
    'safes is given twice': '{"safes":[],"safes":[]}',
    'nested deeper than the limit': `{"safes":[],"x":${'['.repeat(100_000)}`,
    'longer than the limit': `{"safes":["${'x'.repeat(MAX_JSON_TOKEN_BYTES + 2 ** 17)}"]}`,
  }),
)('says %s', (message, content) => {
  expect(() => read(content)).toThrow(message);
});

test('a network survives the way through JSON', () => {
  const network = generateNetwork({ safes: 400, seed: 2 });
  const json = write(network, 'safes-json');
  expect(JSON.parse(json.toString()).safes).toHaveLength(400);
  expect(safesRows(read(json))).toEqual(safesRows(network));
});
