import { expect, test } from 'vitest';
import { buildSnapshot, emptySnapshot } from '../../src/models/build-snapshot.js';
import { Graph } from '../../src/models/graph.js';
import { generateNetwork } from '../../src/synthetic/v1.js';
import { generateV2Network } from '../../src/synthetic/v2/network.js';
import { answerTo, findExamples } from '../../src/transfer/examples/finder.js';

const AFRESH = { known: [], looksForMore: true };
const v1 = new Graph(buildSnapshot(generateNetwork({ safes: 300, seed: 2 })));

test('a v1 network has a payment to a stranger, and one under a step limit', () => {
  const [small, large] = findExamples(v1, AFRESH).map((example) => answerTo(v1, example));
  expect(small.maxFlowValue).toBe(10n ** 19n);
  expect(small.transferSteps.length).toBeGreaterThan(1);
  expect(large.transferSteps.length).toBeGreaterThan(20);
});

test('a v2 network also has a mint, an unwrap and a swap', () => {
  const v2 = new Graph(buildSnapshot(generateV2Network({ avatars: 500, seed: 2 })));
  const [, mint, wrapped, swap] = findExamples(v2, AFRESH).map(
    (example) => answerTo(v2, example).transferSteps,
  );
  expect(mint.some((step) => step.mint === 'minted')).toBe(true);
  expect(wrapped.some((step) => step.unwrapsTo)).toBe(true);
  expect(swap.at(-1)!.to).toBe(swap[0].from);
});

test('examples that hold are kept without a new search, and one that fails is replaced', () => {
  const [small, large] = findExamples(v1, AFRESH);
  const other = { ...large, from: small.from, to: small.to };
  expect(findExamples(v1, { known: [other], looksForMore: false })).toEqual([other]);
  expect(findExamples(v1, { known: [other], looksForMore: true })).toEqual([small, other]);
  const stale = { ...small, to: `0x${'7'.repeat(40)}` };
  expect(findExamples(v1, { known: [stale, other], looksForMore: false })).toEqual([small, other]);
});

test('an empty network has none, and neither has a search that is stopped', () => {
  expect(findExamples(new Graph(emptySnapshot()), AFRESH)).toEqual([]);
  expect(findExamples(v1, AFRESH, { isCancelled: () => true })).toEqual([]);
});
