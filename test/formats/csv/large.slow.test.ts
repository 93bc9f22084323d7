import { expect, test } from 'vitest';
import { readGraph } from '../../../src/formats/read-graph.js';
import { A, B, C, csv } from '../tables.js';

test('a CSV of 1 GB, twice what a string can hold, loads row for row', () => {
  const rows = Array.from({ length: 1000 }, (_, i) => [A, B, C, 10n ** 20n + BigInt(i)]);
  const block = Buffer.from(csv(rows));
  const repeats = Math.ceil(2 ** 30 / block.length);
  const size = repeats * block.length;
  const table = readGraph({
    size,
    read(position, target) {
      const length = Math.min(target.length, size - position);
      for (let at = 0; at < length;) at += block.copy(target, at, (position + at) % block.length);
      return length;
    },
  });
  if (table.kind !== 'edges') throw new Error('expected edges');
  const { from, capacity } = table.edges;
  expect(from.length).toBe(1000 * repeats);
  expect(from.findIndex((_, row) => capacity.get(row) !== rows[row % 1000][3])).toBe(-1);
});
