import { expect, test } from 'vitest';
import { kindOfRefusal } from '../../../src/chain/node/faults.js';
import { progressText } from '../../../src/chain/progress.js';
import * as refusals from '../../support/chain/refusals.js';

test.each([
  ['size', [...refusals.RANGE_LIMITS, ...refusals.RESULT_LIMITS]],
  ['rate', refusals.RATE_LIMITS],
  ['filter', [...refusals.ADDRESS_LIMITS, refusals.ADDRESS_NEEDED]],
  ['behind', refusals.NOT_THERE_YET],
  ['pruned', refusals.PRUNED],
  ['unknown', refusals.UNHEARD_OF],
])('the known refusals of the kind %s are told at once', (kind, list) => {
  const others = list.filter(
    ({ status = 200, code, message }) => kindOfRefusal(status, code, message) !== kind,
  );
  expect(others).toEqual([]);
});

test.each([
  [null, 'block 40,000,000 of 50,000,000 (26%)'],
  [99, 'block 40,000,000 of 50,000,000 (26%), 91,000 logs/s, 99 s left'],
  [720, 'block 40,000,000 of 50,000,000 (26%), 91,000 logs/s, 12 min left'],
  [9000, 'block 40,000,000 of 50,000,000 (26%), 91,000 logs/s, 2.5 h left'],
])('progress with %s seconds left', (secondsLeft, text) => {
  const blocks = { fromBlock: 36e6, block: 4e7, toBlock: 5e7, percent: 26.4, blocksPerSecond: 1 };
  expect(progressText({ ...blocks, logs: 1, logsPerSecond: 91_000, secondsLeft })).toBe(text);
});
