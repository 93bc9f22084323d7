import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PathfinderError } from '../../../src/core/errors.js';
import { readDimacs } from '../../../src/formats/dimacs/problem.js';
import { sourceOfBytes } from '../../../src/formats/io/byte-source.js';
import { NumberedGraph } from '../../../src/max-flow/numbered-graph.js';
import { NumberedNetwork } from '../../../src/max-flow/numbered-network.js';

const read = (content: string | Uint8Array) => readDimacs(sourceOfBytes(Buffer.from(content)));

const clean = `c café\np max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 ${10n ** 40n + 1n}\n`;
const graph = {
  nodeCount: 3,
  from: Int32Array.of(1, 2),
  to: Int32Array.of(2, 3),
  capacity: [5n, 10n ** 40n + 1n],
};

test.each([
  ['as it is', clean],
  ['with a byte-order mark', `\ufeff${clean}`],
  ['in UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
  ['in big-endian UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le').swap16()],
  ['in Latin-1', Buffer.from(clean, 'latin1')],
  ['with CRLF', clean.replaceAll('\n', '\r\n')],
  ['with CR', clean.replaceAll('\n', '\r')],
  ['with no last newline', clean.trimEnd()],
  ['with blank lines and comments', clean.replaceAll('\n', '\n\n  \nc\n# a 1 2 3\n% note\n')],
  ['in upper case', clean.toUpperCase()],
  ['with tabs and padding', clean.replaceAll(' ', ' \t\u00a0').replaceAll('\n', ' \n ')],
  ['with the ends last', `${clean.replace('n 1 s\nn 3 t\n', '')}n 3 t\nn 1 s\n`],
])('a problem reads the same %s', (_, content) => {
  expect(read(content)).toEqual({ graph, source: 1, sink: 3 });
});

test.each([
  [clean, '', 'there is no problem line'],
  ['p max', 'p min', 'line 2: expected the problem line'],
  ['c café', 'A title', 'line 1: expected the problem line'],
  ['n 1 s', 'p max 3 2', 'line 3: a second problem line'],
  ['n 1 s', 'x 1 s', 'line 3: expected a line that starts with'],
  ['n 1 s', 'n 1 x', 'line 3: expected "n NODE s"'],
  ['n 1 s', '', 'no line "n NODE s" names the source'],
  ['n 3 t', '', 'no line "n NODE t" names the sink'],
  ['n 3 t', 'n 3 s', 'line 4: a second source'],
  ['n 3 t', 'n 1 t', 'line 4: the source is also the sink'],
  ['n 3 t', 'n 4 t', 'line 4: the sink must be a node from 1 to 3'],
  ['a 1 2 5', 'a 0 2 5', 'line 5: FROM must be a node from 1 to 3'],
  ['a 1 2 5', 'a 1 0x2 5', 'line 5: TO must be a node from 1 to 3'],
  ['a 1 2 5', 'a 1 2 0 5', 'line 5: expected "a FROM TO CAPACITY"'],
  ['a 1 2 5', 'a 1 2 ', 'line 5: expected "a FROM TO CAPACITY"'],
  ['a 1 2 5', 'a1 2 5', 'line 5: expected a line that starts with'],
  ['a 1 2 5', 'a 1 4 5', 'line 5: TO must be a node from 1 to 3'],
  ['a 1 2 5', 'a 1 2 -5', 'line 5: the capacity must be a whole number'],
  ['a 1 2 5', 'a 1 2 5.000', 'line 5: the capacity must be a whole number'],
  ['a 1 2 5', 'a 1 2 5.0E+19', 'line 5: the capacity is in scientific notation'],
  ['max 3 2', 'max 3 1', 'line 6: more edges than the 1'],
  ['max 3 2', 'max 3 10000000', 'the file ends after 2 of its 10000000 declared edges'],
])('%j changed to %j is refused: %s', (before, after, message) => {
  expect(() => read(clean.replace(before, after))).toThrow(
    expect.objectContaining({ code: 'INVALID_FILE', message: expect.stringContaining(message) }),
  );
});

test.each([
  ['line 2: more nodes than the limit', 'max 3 2', 'max 2147483648 2'],
  ['line 2: more edges than the limit', 'max 3 2', 'max 3 10000001'],
  ['line 5: the capacity is longer than the limit', 'a 1 2 5', `a 1 2 ${'9'.repeat(1001)}`],
  ['line 1: longer than the limit', 'café', 'x'.repeat(2 ** 20)],
])('input past a limit is refused: %s', (message, before, after) => {
  expect(() => read(clean.replace(before, after))).toThrow(
    expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining(message) }),
  );
});

test.each([0n, 10n ** 15n - 1n, 2n ** 53n + 1n, 2n ** 62n - 1n, 2n ** 62n, 2n ** 63n, 2n ** 64n])(
  'a capacity of %s keeps every digit, and so do those around it',
  (amount) => {
    const { graph } = read(`p max 2 3\nn 1 s\nn 2 t\na 1 2 7\na 1 2 ${amount}\na 1 2 08\n`);
    expect(Array.from(graph.capacity)).toEqual([7n, amount, 8n]);
  },
);

test('a file in another format is told apart from a faulty problem', () => {
  expect(() => read(gzipSync(clean))).toThrow('looks like the format gzip');
  expect(() => read('from,to,token,capacity\n')).toThrow('looks like the format edges-csv');
  expect(() => read('c with one capacity\na 1 2 3\n')).toThrow(/^line 2: expected the problem/);
});

test('a mutated problem is refused with a typed error, or else can be solved', () => {
  const pieces = ['', ' ', '\n', '\0', '-', '0', '7', '99999999', 'a', 'c', 'n', 'p', '\xff\xfe'];
  const mutation = fc.tuple(fc.nat(clean.length), fc.nat(2), fc.constantFrom(...pieces));
  const outcomes = new Set();
  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 3 }), (mutations) => {
    const text = mutations.reduce(
      (before, [at, dropped, piece]) => before.slice(0, at) + piece + before.slice(at + dropped),
      clean,
    );
    try {
      const { graph, ...ends } = read(Buffer.from(text, 'latin1'));
      new NumberedNetwork(new NumberedGraph(graph)).solve(ends);
      outcomes.add('solved');
    } catch (error) {
      expect(error).toBeInstanceOf(PathfinderError);
      outcomes.add(error.code);
    }
  });
  fc.assert(property, { seed: 10, numRuns: 4000 });
  expect([...outcomes].sort()).toEqual(['INVALID_FILE', 'LIMIT_EXCEEDED', 'solved']);
});
