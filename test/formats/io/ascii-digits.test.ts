import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pushDigits } from '../../../src/formats/io/ascii-digits.js';
import { AmountColumn } from '../../../src/network/amount-column.js';

test('digits become the number that BigInt makes of them, or are left alone', () => {
  const amount = fc.nat(260).chain((bits) => fc.bigInt(0n, 2n ** BigInt(bits)));
  const edge = fc.constantFrom(2n ** 256n - 1n, 2n ** 256n, 2n ** 128n, 65_535n, 65_536n);
  const stray = fc.constantFrom('', '', '', '', ...'/:@gx. ');
  fc.assert(
    fc.property(
      fc.oneof(amount, edge),
      fc.boolean(),
      fc.nat(5),
      stray,
      fc.nat(),
      (amount, isHex, zeros, stray, place) => {
        const clean = `${isHex ? '0x' : ''}${'0'.repeat(zeros)}${amount.toString(isHex ? 16 : 10)}`;
        const at = place % (clean.length + 1);
        const text = clean.slice(0, at) + stray + clean.slice(at);
        const isValid = /^(\d+|0x[\da-f]+)$/.test(text) && BigInt(text) < 2n ** 256n;
        const column = AmountColumn.empty();
        const view = new DataView(new TextEncoder().encode(`9${text}9`).buffer);
        expect(pushDigits(column, view, 1, 1 + text.length)).toBe(isValid);
        expect(column.length ? column.get(0) : undefined).toBe(isValid ? BigInt(text) : undefined);
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});
