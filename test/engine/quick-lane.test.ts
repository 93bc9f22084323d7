import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { answer } from '../../src/engine/answer.js';
import { QuickLane } from '../../src/engine/quick-lane.js';
import { buildSnapshot } from '../../src/models/build-snapshot.js';
import { edgeTableOf } from '../../src/models/edges/read-rows.js';
import { Graph } from '../../src/models/graph.js';
import { PAIR, edge } from '../support/random-networks.js';

const snapshot = buildSnapshot(
  edgeTableOf([edge(0, 1, 1, 3n), edge(0, 2, 0, 5n), edge(2, 1, 2, 5n)]),
);
const pay = (value?: bigint) => ({ kind: 'transfer', request: { ...PAIR, value } }) as const;
const widen = { kind: 'edges', edges: [edge(0, 1, 1, 30n)] } as const;

let lane: QuickLane;
let msPerReading = 0;

beforeEach(() => {
  let nanoseconds = 0;
  msPerReading = 0;
  vi.spyOn(process, 'hrtime').mockImplementation(() => [0, (nanoseconds += 1e6 * msPerReading)]);
  lane = new QuickLane();
  lane.reset({ snapshot, changes: [] });
});
afterEach(() => vi.restoreAllMocks());

it("gives a worker's very answer to a small payment, and leaves maxima to the workers", () => {
  for (const value of [2n, 7n, 99n])
    expect(lane.attempt(pay(value))).toBe(answer(new Graph(snapshot), pay(value), {}));
  expect([lane.attempt(pay()), lane.attempt(pay(10n ** 33n))]).toEqual([undefined, undefined]);
});

it('never gives the partial answer of a try that ran out', async () => {
  const whole = answer(new Graph(snapshot), pay(7n), {});
  const outcomes = new Set();
  for (msPerReading of [0.001, 0.1, 0.2, 0.3, 0.5, 2]) {
    outcomes.add(lane.attempt(pay(7n)));
    await nextTurn();
  }
  expect(outcomes).toEqual(new Set([whole, undefined]));
});

it('takes only a few queries in one turn of the event loop', async () => {
  msPerReading = 0.05;
  const taken = Array.from({ length: 100 }, () => lane.attempt(pay(2n))).filter(Boolean);
  expect(taken.length).toBeGreaterThan(0);
  expect(taken.length).toBeLessThan(30);
  await nextTurn();
  expect(lane.attempt(pay(2n))).toBe(taken[0]);
});

it('never answers from before an update', async () => {
  lane.replay({ change: widen, cost: 4 });
  expect(lane.attempt(pay(20n))).toBeUndefined();
  await nextTurn();
  expect(lane.attempt(pay(20n))).toContain('"maxFlowValue":"20"');
});

it('waits for a snapshot after a costly update', async () => {
  lane.reset({ snapshot, changes: [{ change: widen, cost: 1e4 }] });
  await nextTurn();
  expect([lane.needsSnapshot, lane.attempt(pay(20n))]).toEqual([true, undefined]);
  const graph = new Graph(snapshot);
  graph.update(widen);
  lane.reset({ snapshot: graph.fold(), changes: [] });
  expect(lane.attempt(pay(20n))).toContain('"maxFlowValue":"20"');
});
