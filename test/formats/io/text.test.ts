import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CHUNK_BYTES, sourceOfBytes } from '../../../src/formats/io/byte-source.js';
import { LineReader } from '../../../src/formats/io/lines.js';
import { MAX_LINE_BYTES } from '../../../src/formats/limits.js';

function linesOf(content: string | Uint8Array) {
  const reader = new LineReader(sourceOfBytes(Buffer.from(content)));
  const lines = [];
  while (reader.next()) lines.push(reader.text());
  return lines;
}

test('splits at LF, CRLF and CR, also where a chunk ends between CR and LF', () => {
  const tail = fc.string({ unit: fc.constantFrom('\r', '\n', 'x', 'é', '😀'), maxLength: 12 });
  const encoding = fc.constantFrom('utf8' as const, 'utf16le' as const);
  fc.assert(
    fc.property(fc.nat(10), tail, encoding, (gap, tail, encoding) => {
      const text = 'x'.repeat(CHUNK_BYTES - gap) + tail;
      const expected = text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/);
      expect(linesOf(Buffer.from(`\ufeff${text}`, encoding))).toEqual(expected);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('takes a line at the limit and refuses a longer one', () => {
  const longest = 'x'.repeat(MAX_LINE_BYTES);
  expect(linesOf(`a\n${longest}\r\nb`).map((line) => line.length)).toEqual([1, MAX_LINE_BYTES, 1]);
  expect(() => linesOf(`a\n${longest}x`)).toThrow('line 2: longer than the limit');
});

test('shows half a UTF-16 character at the end', () => {
  expect(linesOf(Buffer.from('\ufeff123', 'utf16le').subarray(0, -1))).toEqual(['12\ufffd']);
});

test('refuses UTF-32 by name', () => {
  expect(() => linesOf(Uint8Array.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0))).toThrow('UTF-32');
});
