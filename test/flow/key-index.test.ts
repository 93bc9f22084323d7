import { expect, it } from 'vitest';
import { ArcSlots } from '../../src/flow/key-index.js';
import { forSeeds } from '../support/random-networks.js';

it.each([1, 1024, 2 ** 16])('numbers arcs that lie %i apart, and forgets them all', (stride) => {
  const slots = new ArcSlots();
  forSeeds(4, (random) => {
    const model = new Map<number, number>();
    for (let round = random.between(500, 2000); round > 0; round--) {
      const arc = stride * random.between(0, 2000);
      expect(slots.find(arc)).toBe(model.get(arc) ?? 0);
      if (!model.has(arc)) model.set(arc, slots.add(arc));
    }
    const arcs = Array.from({ length: slots.count }, (_, at) => slots.arcOf(at + 1));
    expect(arcs).toEqual([...model.keys()]);
    slots.clear();
    expect([slots.count, arcs.filter((arc) => slots.find(arc) !== 0)]).toEqual([0, []]);
  });
});
