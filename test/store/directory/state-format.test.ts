import { expect, test } from 'vitest';
import { decodeUpdates, encodeUpdate } from '../../../src/store/directory/state-format.js';
import { A, B } from '../../support/server-fixtures.js';

const updates = [1n, 2n ** 256n - 1n].map((capacity, changedAt) => ({
  change: { kind: 'edges' as const, edges: [{ from: A, to: B, tokenOwner: A, capacity }] },
  changedAt,
}));
const [first, last] = updates.map((update) => Buffer.concat(encodeUpdate(update)));

const whole = Buffer.concat([first, last]);

test('a last write is dropped whichever part of it is missing', () => {
  const committed = 5 + first.length;
  for (let at = first.length; at < whole.length; at++) {
    const withHole = Buffer.from(whole).fill(0, at, Math.min(at + 16, whole.length));
    for (const bytes of [whole.subarray(0, at), Buffer.from(whole).fill(0, at), withHole]) {
      expect(decodeUpdates(bytes, 5, committed)).toEqual({ updates: [updates[0]], end: committed });
    }
  }
  expect(decodeUpdates(whole, 5, committed).updates).toEqual(updates);
});

test('a flipped bit or zeros in what was committed are damage, and are placed', () => {
  for (let at = 0; at < whole.length; at++) {
    const place = `byte ${at < first.length ? 0 : first.length} `;
    const flipped = Buffer.from(whole.with(at, whole[at] ^ 0x20));
    for (const spoiled of [flipped, Buffer.from(whole).fill(0, at)]) {
      expect(() => decodeUpdates(spoiled, 0, whole.length)).toThrow(place);
    }
  }
});
