import { expect, test } from 'vitest';
import { MutableTables } from '../../../src/chain/ledger/mutable-tables.js';
import { Random } from '../../../src/core/random.js';
import { accountOf } from '../../support/chain/synthetic-history.js';

const rowsOf = (tables: MutableTables) =>
  [...tables.rows('table')].map(({ first, second, value }) => `${first} ${second} ${value}`).sort();

test('edits take a ledger back through any history, also across a copy', () => {
  const random = new Random(1);
  let tables = new MutableTables();
  const blocks = Array.from({ length: 50 }, () => {
    const before = rowsOf(tables);
    for (let count = random.between(0, 9); count > 0; count--) {
      const [first, second] = [random.between(0, 4), random.between(0, 4)].map(accountOf);
      tables.set('table', first, second, BigInt(random.between(0, 3)) << 70n);
    }
    return { before, edits: tables.takeEdits() };
  });
  for (const { before, edits } of blocks.reverse()) {
    tables = new MutableTables(tables.save());
    tables.undo(edits);
    expect([rowsOf(tables), tables.size('table')]).toEqual([before, before.length]);
  }
});

test('after a reorg, the same token can be another owner’s', () => {
  const [ann, ben, token] = [0, 1, 2].map(accountOf);
  const tables = new MutableTables();
  tables.set('people', ann, token, 1n);
  expect(tables.partnerOf('people', 'second', token)).toBe(ann);
  tables.undo(tables.takeEdits());
  tables.set('people', ben, token, 1n);
  expect(tables.partnerOf('people', 'second', token)).toBe(ben);
  expect(tables.partnerOf('people', 'first', ann)).toBeUndefined();
});

test('rows that came and went are forgotten', () => {
  const tables = new MutableTables();
  const token = accountOf(0);
  for (let holder = 1; holder <= 60_000; holder++) {
    for (const value of [1n, 0n]) tables.set('table', accountOf(holder), token, value);
  }
  tables.set('table', token, token, 7n);
  tables.keepWrites();
  expect(tables.rowNear('table', 0)?.value).toBe(0n);
  tables.tidy();
  expect(tables.rowNear('table', 0)).toMatchObject({ first: token, value: 7n });
});
