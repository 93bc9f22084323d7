import fc from 'fast-check';
import { stringify } from 'lossless-json';
import { expect, test } from 'vitest';
import { parseJson } from '../../../src/formats/json/parse.js';
import { failureOf } from '../../../src/server/failure.js';
import { readParams } from '../../../src/server/json-types/json-type.js';
import { METHODS } from '../../../src/server/methods.js';
import { A, B } from '../../support/server-fixtures.js';

const BODIES = [
  `{"from":"${A}","to":"${B}","value":123456789012345678901,"max_transfers":30,"prune":true}`,
  `[{"from":"${A}","to":"${B}","token":"${A}","capacity":15},{"id":"a\\"b","file":[null]}]`,
];

const piece = fc.constantFrom('', ...'"\\{}[],:-+.eE09 \0ü', 'null', '"__proto__"', '9'.repeat(90));
const mutated = fc
  .tuple(
    fc.constantFrom(...BODIES),
    fc.array(fc.tuple(fc.nat(200), fc.nat(2), piece), { maxLength: 3 }),
  )
  .map(([body, edits]) =>
    edits.reduce(
      (text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut),
      body,
    ),
  );

function attempt<T>(work: () => T): { value?: T; reason?: string } {
  try {
    return { value: work() };
  } catch (error) {
    return { reason: failureOf(error).reason };
  }
}

test('a mutated body is read as JSON.parse reads it, or gets a typed error', () => {
  const property = fc.property(mutated, (text) => {
    const [ours, standard] = [attempt(() => parseJson(text)), attempt(() => JSON.parse(text))];
    if (standard.reason) return void expect(ours.reason).toBe('PARSE_ERROR');
    expect(JSON.parse(stringify(ours.value)!)).toEqual(standard.value);
    for (const method of METHODS) {
      const { reason } = attempt(() => readParams(method.params, ours.value));
      expect([undefined, 'INVALID_ARGUMENT']).toContain(reason);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('numbers keep their text wherever they stand, and strings are left alone', () => {
  const text = '[-1,{"a":[1e400,-0,0.10],"b":"-2 1.5","c":{"d":12345678901234567891}},-2,7]';
  expect(stringify(parseJson(text))).toBe(text);
  expect(parseJson('[-5,9007199254740991]')).toEqual([-5, Number.MAX_SAFE_INTEGER]);
  expect(stringify(parseJson('1.50'))).toBe('1.50');
});
