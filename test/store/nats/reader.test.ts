import { expect, test, vi } from 'vitest';
import { LogReader } from '../../../src/store/nats/reader.js';

const clock = vi.hoisted(() => ({ ms: 0 }));
vi.mock('../../../src/engine/clock.js', () => ({ now: () => clock.ms }));

test('a replica that is steadily behind stays so between its turns', async () => {
  let last = 1;
  const stream = {
    state: async () => ({ first_seq: 1, last_seq: last }),
    bases: async () => ({}),
    at: async (position: number) => ({
      kind: 'update',
      id: `${position}`,
      position,
      change: { kind: 'edges', edges: [] },
    }),
  };
  // Each update takes six seconds, in which another comes, up to the third.
  const update = async () => {
    clock.ms += 6000;
    last = Math.min(last + 1, 3);
  };
  const reader = new LogReader({ engine: { update, checkUpdatable: vi.fn() } } as never);
  for (const isBehind of [true, true, false]) {
    await reader.catchUp({ stream } as never);
    expect(reader.isBehind).toBe(isBehind);
  }
});
