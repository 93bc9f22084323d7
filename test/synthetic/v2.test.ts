import { expect, test } from 'vitest';
import { dayOf } from '../../src/models/v2/demurrage.js';
import { NO_ROUTER } from '../../src/models/v2/schema.js';
import { generateV2Network } from '../../src/synthetic/v2/network.js';
import { read, write } from '../formats/tables.js';

const fileOf = (avatars: number, seed: number) =>
  write(generateV2Network({ avatars, seed }), 'v2-json');

test('the seed decides the bytes', () => {
  expect(fileOf(100, 1).equals(fileOf(100, 1))).toBe(true);
  expect(fileOf(100, 1).equals(fileOf(100, 2))).toBe(false);
});

test.each([20, 21, 57, 400])('%i avatars make a sound network with all its parts', (avatars) => {
  for (let seed = 0; seed < 10; seed++) {
    const table = generateV2Network({ avatars, seed });
    const { humans, organizations, groups, wrappers, trusts, balances } = table;
    expect(humans.length + organizations.length + groups.address.length).toBe(avatars);
    expect(new Set(groups.router)).toEqual(new Set([NO_ROUTER, organizations[0]]));
    expect(new Set(wrappers.isStatic)).toEqual(new Set([0, 1]));
    expect(table.consenting.length).toBeGreaterThan(1);
    expect(table.approvals.operator.length).toBeGreaterThan(1);
    expect(trusts.truster.some((truster, row) => truster === trusts.trustee[row])).toBe(false);
    expect(balances.token.some((token) => organizations.includes(token))).toBe(false);
    // The reader refuses contradictions, and the writer drops rows that repeat or are zero.
    expect(read(write(table, 'v2-json'))).toMatchObject({
      trusts: { truster: { length: trusts.truster.length } },
      balances: { holder: { length: balances.holder.length } },
    });
  }
});

test('16,000 avatars have the published size and skew', () => {
  const { trusts, balances, groups, block, addresses } = generateV2Network({
    avatars: 16_000,
    seed: 1,
  });
  expect(trusts.truster.length / 250_000).toBeCloseTo(1, 0.8);
  expect(balances.holder.length / 140_000).toBeCloseTo(1, 0.8);
  expect(groups.address).toHaveLength(560);
  const given = new Int32Array(addresses.length / 20);
  for (const truster of trusts.truster) given[truster]++;
  given.sort();
  expect(given[given.length >> 1]).toBeLessThan(15);
  expect(given.at(-1)).toBeGreaterThan(4000);
  expect(trusts.expiry.some((expiry) => expiry < block.timestamp)).toBe(true);
  expect(trusts.expiry.some((expiry) => expiry > block.timestamp && expiry < Infinity)).toBe(true);
  expect(balances.day.some((day) => day < dayOf(block.timestamp) - 365)).toBe(true);
});

test.each([19, 1_000_001, 20.5])('refuses %d avatars', (avatars) => {
  expect(() => generateV2Network({ avatars, seed: 1 })).toThrow('avatars must be a whole number');
});
