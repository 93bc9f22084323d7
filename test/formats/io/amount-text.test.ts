import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCrc, parseAmount, parseCrc } from '../../../src/formats/io/amount-text.js';

const MOST = 2n ** 256n - 1n;

test('reads wei in decimal and hex, up to 2^256 - 1', () => {
  expect(['0', '007', '0xFf', String(MOST)].map((text) => parseAmount(text, 'value'))).toEqual([
    0n,
    7n,
    255n,
    MOST,
  ]);
});

test.each(['', ' 1', '-1', '+1', '1.0', '1e3', '0x', '0b1', '1_000', String(MOST + 1n)])(
  'refuses "%s" as wei',
  (text) => {
    expect(() => parseAmount(text, 'value')).toThrow(/^value /);
  },
);

test.each([
  ['0', 0n],
  ['0.000000000000000001', 1n],
  ['12.5', 125n * 10n ** 17n],
  ['100', 10n ** 20n],
])('%s CRC is %d wei', (text, wei) => {
  expect(parseCrc(text, 'value')).toBe(wei);
  expect(formatCrc(wei)).toBe(text);
});

test.each(['', '.', '1,5', '1e3', '-1', '0.0000000000000000001'])('refuses "%s" as CRC', (text) => {
  expect(() => parseCrc(text, 'value')).toThrow(/^value /);
});

test('CRC loses no wei', () => {
  fc.assert(
    fc.property(fc.bigInt(0n, MOST), (wei) => parseCrc(formatCrc(wei), 'value') === wei),
    { seed: 1 },
  );
});
