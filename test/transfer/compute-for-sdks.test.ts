import { expect, test } from 'vitest';
import { buildSnapshot } from '../../src/models/build-snapshot.js';
import { Graph } from '../../src/models/graph.js';
import { DAY_ZERO, discount, SECONDS_PER_DAY } from '../../src/models/v2/demurrage.js';
import { v2TableOf } from '../../src/models/v2/read-rows.js';
import { computeForSdks } from '../../src/transfer/compute-for-sdks.js';

const [payer, payee, wrapper] = ['1', '2', '3'].map((digit) => `0x${digit.repeat(40)}`);
const [DAY, UNITS, PLAIN] = [2000, 10n ** 20n, 10n ** 19n];
const WORTH = discount(UNITS, DAY);
const rows = {
  humans: [payer, payee],
  wrappers: [{ address: wrapper, avatar: payee, static: true }],
  trusts: [{ truster: payee, trustee: payer }],
  balances: [
    { holder: payer, token: payer, amount: PLAIN },
    { holder: payer, token: wrapper, amount: UNITS },
  ],
};
const block = { number: 1, timestamp: DAY_ZERO + DAY * SECONDS_PER_DAY };
const graph = new Graph(buildSnapshot(v2TableOf(rows, block)));

function pay(value: bigint) {
  const answer = computeForSdks(graph, { from: payer, to: payee, value, withWrap: true });
  const unwrapped = answer.transferSteps.find((step) => step.unwrapsTo)!.value;
  return { paid: answer.maxFlowValue, leftWrapped: WORTH - unwrapped };
}

test.each([WORTH, WORTH + PLAIN / 2n])('%s wei leave a static wrapper its last wei', (value) => {
  const { paid, leftWrapped } = pay(value);
  expect(paid).toBe(value);
  // The SDKs come out about 4,100 wei low on this balance.
  expect(leftWrapped).toBeGreaterThan(10_000n);
});

test.each([WORTH + PLAIN, 10n ** 36n])(
  'the maximum is exact when %s wei are asked for',
  (value) => {
    pay(WORTH);
    expect(pay(value)).toEqual({ paid: WORTH + PLAIN, leftWrapped: 0n });
  },
);
