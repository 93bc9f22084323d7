import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PathfinderError } from '../../../src/core/errors.js';
import { CHUNK_BYTES, sourceOfBytes } from '../../../src/formats/io/byte-source.js';
import { JsonReader } from '../../../src/formats/json/reader.js';
import { A, B, edgeRows, read } from '../tables.js';

function walk(text: string) {
  const json = new JsonReader(sourceOfBytes(Buffer.from(text)));
  json.skipValue();
  json.expectEnd();
}

function passes(check: () => unknown, refusal: new (...args: never[]) => Error) {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof refusal) return false;
    throw error;
  }
}

test('takes exactly the texts that JSON.parse takes', () => {
  const added = fc.constantFrom('', ...',:"\\[]{}0-.e \nux');
  fc.assert(
    fc.property(fc.json({ maxDepth: 3 }), fc.nat(), fc.nat(2), added, (json, place, cut, added) => {
      const at = place % (json.length + 1);
      const text = json.slice(0, at) + added + json.slice(at + cut);
      expect(passes(() => walk(text), PathfinderError)).toBe(
        passes(() => JSON.parse(text), SyntaxError),
      );
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('a piece of the file may end anywhere in a row', () => {
  const row = `{"from":"${A}",\r\n"n\\"ote":[null,"\\\\"],"to":"${B}","token":"${A}","capacity":1234567890123456789012}`;
  for (let before = 0; before <= row.length; before++) {
    const text = `[${row},${' '.repeat(CHUNK_BYTES - row.length - 2 - before)}${row}`;
    expect(edgeRows(read(`${text}]`, 'edges-json'))[1]).toEqual([A, B, A, 1234567890123456789012n]);
    expect(() => read(`${text},]`, 'edges-json')).toThrow('line 3: ');
  }
});

test.each([
  ['[1,\n\n]', 'line 1: not valid JSON near [0]: a comma follows the last item'],
  ['{"a":1,\r"b":2,\r}', 'line 2: not valid JSON: a comma follows the last value'],
  ['{"a":1\n"b":2}', 'line 2: not valid JSON: expected a comma or }'],
  ["{\n'a':1}", 'line 2: not valid JSON: expected a key in double quotes'],
  ['{\n// note\n"a":1}', 'line 2: not valid JSON: expected a key in double quotes'],
  ['[\n"\\x"]', 'line 2: not valid JSON near [0]: a string has a wrong escape'],
  ['{}\n{}', 'line 2: not valid JSON: more text follows the end'],
  ['[\ntru', 'line 2: the JSON ends too early'],
])('finds the fault in %j', (text, message) => {
  expect(() => walk(text)).toThrow(message);
});
