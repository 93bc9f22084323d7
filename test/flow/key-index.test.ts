import { expect, it } from 'vitest';
import { Random } from '../../src/core/random.js';
import { KeyIndex } from '../../src/flow/key-index.js';
import { forSeeds } from '../support/random-networks.js';

it.each([1, 1024, 2 ** 16])('numbers arcs that lie %i apart, and forgets them all', (stride) => {
  const slots = new KeyIndex();
  forSeeds(4, (random) => {
    const model = new Map<number, number>();
    for (let round = random.between(500, 2000); round > 0; round--) {
      const arc = stride * random.between(0, 2000);
      expect(slots.find(arc)).toBe(model.get(arc) ?? 0);
      if (!model.has(arc)) model.set(arc, slots.add(arc));
    }
    const arcs = Array.from({ length: slots.count }, (_, at) => slots.keyOf(at + 1));
    expect(arcs).toEqual([...model.keys()]);
    slots.clear();
    expect([slots.count, arcs.filter((arc) => slots.find(arc) !== 0)]).toEqual([0, []]);
  });
});

it("finds each key's latest entry, through growth and after a clear", () => {
  const [index, random] = [new KeyIndex(), new Random(1)];
  for (const count of [50, 40_000, 3000, 9000]) {
    index.clear();
    const latest = new Map<number, number>();
    for (let entry = 1; entry <= count; entry++) {
      // Multiples of 64 crowd into few buckets.
      const key = 64 * random.between(0, count);
      index.add(key);
      latest.set(key, entry);
    }
    expect([...latest.keys()].map((key) => index.find(key))).toEqual([...latest.values()]);
  }
});
