import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { buildSnapshot } from '../../src/models/build-snapshot.js';
import { generateNetwork } from '../../src/synthetic/v1.js';
import { read, safesRows, write } from '../formats/tables.js';

const digest = (seed: number) =>
  createHash('sha256')
    .update(write(generateNetwork({ safes: 2000, seed }), 'safes-binary'))
    .digest('hex');

test('a seed gives the same bytes everywhere, and another seed gives others', () => {
  expect(digest(1)).toBe('92c7d4a4691589d0d45c0c9bca39f4c12b975a3f5321ef8e82e6335d4cb1e4ed');
  expect(digest(2)).not.toBe(digest(1));
});

test('every small size gives a valid file', () => {
  for (let safes = 1; safes <= 60; safes++) {
    const network = generateNetwork({ safes, seed: safes });
    expect(network.addresses).toHaveLength(20 * safes);
    expect(safesRows(read(write(network, 'safes-binary')))).toEqual(safesRows(network));
  }
});

test('130,000 safes have the published shape of Circles v1', () => {
  const network = generateNetwork({ safes: 130_000, seed: 1 });
  const { token, truster, percent } = network.trusts;
  expect(token.length / 1_080_000).toBeCloseTo(1, 1);
  expect(network.balances.holder.length / 350_000).toBeCloseTo(1, 1);
  expect(buildSnapshot(network).edgeCount / 3_700_000).toBeCloseTo(1, 1);
  expect(percent.filter((value) => value === 50).length).toBeGreaterThan(token.length / 2);
  const links = new Int32Array(130_000);
  for (const ends of [token, truster]) for (const account of ends) links[account]++;
  expect(links.sort().at(-1)).toBeGreaterThan(2000);
  expect(network.organizations.length).toBeGreaterThan(1000);
});

test.each([0, 1.5, 1e9, NaN])('refuses %d safes', (safes) => {
  expect(() => generateNetwork({ safes, seed: 1 })).toThrow('safes must be a whole number');
});
