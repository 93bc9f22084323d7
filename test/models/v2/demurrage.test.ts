import { expect, it } from 'vitest';
import { graphFromV2 } from '../../../src/index.js';
import { buildSnapshot } from '../../../src/models/build-snapshot.js';
import { Graph } from '../../../src/models/graph.js';
import { DAY_ZERO, SECONDS_PER_DAY, discount } from '../../../src/models/v2/demurrage.js';
import { v2TableOf } from '../../../src/models/v2/read-rows.js';
import { computeTransfer } from '../../../src/transfer/compute-transfer.js';
import { PAIR } from '../../support/random-networks.js';

const HUNDRED = 100n * 10n ** 18n;
const MIDNIGHT = DAY_ZERO + 2000 * SECONDS_PER_DAY;
const rowsWith = (expiry?: number) => ({
  humans: [PAIR.from, PAIR.to],
  trusts: [{ truster: PAIR.to, trustee: PAIR.from, expiry }],
  balances: [{ holder: PAIR.from, token: PAIR.from, amount: HUNDRED, day: 1999 }],
});

// What the compiled Hub leaves of 100 CRC.
it.each([
  [0, HUNDRED],
  [1, 99980133200859895744n],
  [15, 99702412080528897355n],
  [365, 93004619604419027463n],
  [2000, 67208164049846828640n],
])('after %i days %i is left', (days, left) => {
  expect(discount(HUNDRED, days)).toBe(left);
});

it('lowers balances at midnight, ends a trust at its second, and goes back with a reorg', () => {
  const graph = graphFromV2({ ...rowsWith(MIDNIGHT + 10), block: 1, timestamp: MIDNIGHT - 1 });
  const mostAt = (seconds: number) => {
    graph.updateRows({ timestamp: MIDNIGHT + seconds });
    return graph.computeTransfer(PAIR).maxFlowValue;
  };
  const tomorrow = discount(HUNDRED, 1);
  expect([-1, 0, 9, 10, 9, -1].map(mostAt)).toEqual([
    HUNDRED,
    tomorrow,
    tomorrow,
    0n,
    tomorrow,
    HUNDRED,
  ]);
});

it("looks ahead, if told to, at tomorrow's balances and at trusts about to end", () => {
  const most = (timestamp: number, expiry?: number) => {
    const table = v2TableOf(rowsWith(expiry), { number: 1, timestamp });
    return computeTransfer(new Graph(buildSnapshot(table, { lookAheadSeconds: 120 })), PAIR)
      .maxFlowValue;
  };
  expect([most(MIDNIGHT - 121), most(MIDNIGHT - 120)]).toEqual([HUNDRED, discount(HUNDRED, 1)]);
  expect([most(MIDNIGHT - 500, MIDNIGHT - 379), most(MIDNIGHT - 500, MIDNIGHT - 380)]).toEqual([
    HUNDRED,
    0n,
  ]);
});
