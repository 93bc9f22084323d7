// Faults that the production pathfinder of Circles v2 has had, or still has. Those of its HTTP
// interface are in test/server/production/find-path.test.ts.
import { expect, test } from 'vitest';
import { graphFromV2 } from '../../../src/index.js';
import { balances, CRC, FRIEND, GROUP, NETWORK, PAYER, ROUTER } from '../../support/v2-fixture.js';
import { SHOP, STRANGER, TIMESTAMP, TODAY, trusts, WRAPPER } from '../../support/v2-fixture.js';

const OTHER = `0x${'8'.repeat(40)}`;

const pay = (changes = {}, request = {}) =>
  graphFromV2({ ...NETWORK, ...changes }).computeTransfer({ from: PAYER, to: SHOP, ...request });
const most = (changes = {}, request = {}) => pay(changes, request).maxFlowValue;
const stepsOf = (changes = {}, request = {}) =>
  pay(changes, request).transferSteps.map((step) => [step.from, step.to, step.tokenOwner]);

function netGains({ transferSteps }: ReturnType<typeof pay>) {
  const gains: Record<string, bigint> = {};
  for (const { from, to, value } of transferSteps) {
    gains[from] = (gains[from] ?? 0n) - value;
    gains[to] = (gains[to] ?? 0n) + value;
  }
  return Object.fromEntries(Object.entries(gains).filter(([, gain]) => gain !== 0n));
}

test('a group sends only after all of its collateral has arrived', () => {
  const twoCollaterals = {
    humans: [PAYER, FRIEND, OTHER],
    trusts: [...NETWORK.trusts, ...trusts([OTHER, PAYER], [ROUTER, OTHER], [GROUP, OTHER])],
    balances: balances([PAYER, PAYER, 9n], [FRIEND, FRIEND, 4n], [OTHER, OTHER, 5n]),
  };
  const { transferSteps, maxFlowValue } = pay(twoCollaterals);
  expect(maxFlowValue).toBe(9n);
  const held = { [GROUP]: 0n, [ROUTER]: 0n };
  for (const { from, to, value } of transferSteps) {
    if (to in held) held[to] += value;
    if (from in held) expect((held[from] -= value)).toBeGreaterThanOrEqual(0n);
  }
  expect(transferSteps.filter(({ to }) => to === GROUP)).toHaveLength(2);
});

test('a balance of exactly 44 CRC pays 44 CRC, and an amount is met to the wei', () => {
  expect(most({}, { value: 44n * CRC })).toBe(44n * CRC);
  expect(most({}, { value: 44n * CRC - 1n })).toBe(44n * CRC - 1n);
});

test('a payer with only wrapped balances can pay, and the step names the wrapper', () => {
  const wrapped = { balances: NETWORK.balances.slice(1) };
  expect(most(wrapped)).toBe(0n);
  expect(pay(wrapped, { withWrap: true }).transferSteps.map((step) => step.tokenOwner)).toEqual([
    WRAPPER,
    FRIEND,
    FRIEND,
    GROUP,
  ]);
});

test.each([
  [{ fromTokens: [PAYER] }, 50n],
  [{ fromTokens: [WRAPPER] }, 6n],
  [{ excludedFromTokens: [PAYER] }, 0n],
  [{ excludedFromTokens: [WRAPPER] }, 44n],
  [{ fromTokens: [STRANGER] }, 0n],
])('the filter %o reaches wrappers, and never vanishes', (filter, crc) => {
  expect(most({}, { withWrap: true, ...filter })).toBe(crc * CRC);
});

test('toTokens that cannot be met deliver no other token', () => {
  expect([FRIEND, STRANGER, GROUP].map((token) => most({}, { toTokens: [token] }))).toEqual([
    0n,
    0n,
    44n * CRC,
  ]);
});

test('collateral needs the trust of the router as well as of the group', () => {
  expect(most({ trusts: NETWORK.trusts.filter(({ truster }) => truster !== ROUTER) })).toBe(0n);
});

test('a mint needs its own router, and no other, to have approved the payer', () => {
  expect(most({ approvals: [] })).toBe(0n);
  const elsewhere = {
    organizations: [SHOP, ROUTER, OTHER],
    approvals: [{ router: OTHER, operator: PAYER }],
  };
  expect(most(elsewhere)).toBe(0n);
});

test('the steps through a router count towards maxTransfers', () => {
  expect([3, 4].map((maxTransfers) => most({}, { maxTransfers }))).toEqual([0n, 44n * CRC]);
});

test('a consenting holder sends neither to the router nor to one who does not consent', () => {
  expect(most({ consenting: [FRIEND] })).toBe(0n);
  const direct = { trusts: trusts([FRIEND, PAYER], [SHOP, FRIEND], [FRIEND, SHOP]) };
  expect(most({ ...direct, consenting: [FRIEND] })).toBe(0n);
  expect(most({ ...direct, consenting: [FRIEND, SHOP] })).toBe(44n * CRC);
});

test('value goes round a consenting avatar, and the steps still net out', () => {
  const transfer = pay({
    humans: [PAYER, FRIEND, OTHER],
    consenting: [FRIEND],
    trusts: trusts([FRIEND, PAYER], [OTHER, PAYER], [SHOP, FRIEND], [SHOP, OTHER]),
    balances: balances([PAYER, PAYER, 9n], [FRIEND, FRIEND, 100n], [OTHER, OTHER, 9n]),
  });
  expect(netGains(transfer)).toEqual({ [PAYER]: -9n, [SHOP]: 9n });
});

test('an unregistered token is in no step until it registers', () => {
  const rows = { trusts: trusts([SHOP, STRANGER]), balances: balances([PAYER, STRANGER, 5n]) };
  expect(most(rows)).toBe(0n);
  expect(most({ ...rows, humans: [PAYER, STRANGER] })).toBe(5n);
});

test('quantized steps net out, and none leads from an account to itself', () => {
  const rich = { balances: balances([PAYER, PAYER, 250n * CRC], [FRIEND, FRIEND, 200n * CRC]) };
  const transfer = pay(rich, { quantized: true });
  expect(transfer.maxFlowValue).toBe(192n * CRC);
  expect(netGains(transfer)).toEqual({ [PAYER]: -192n * CRC, [SHOP]: 192n * CRC });
  expect(transfer.transferSteps.filter(({ from, to }) => from === to)).toEqual([]);
});

test("demurrage counts from Gnosis's day zero, in one step at midnight", () => {
  const held = { balances: [{ holder: PAYER, token: PAYER, amount: 100n * CRC, day: TODAY }] };
  const midnight = TIMESTAMP + 12 * 3600;
  const at = (timestamp: number) => most({ ...held, timestamp }, { to: FRIEND });
  expect([at(midnight - 1), at(midnight)]).toEqual([100n * CRC, 99980133200859895744n]);
});

test('a swap mints a group token that nobody holds', () => {
  const rows = { trusts: trusts([GROUP, PAYER], [PAYER, GROUP]) };
  expect(stepsOf(rows, { to: PAYER, toTokens: [GROUP] })).toEqual([
    [PAYER, GROUP, PAYER],
    [GROUP, PAYER, GROUP],
  ]);
});

test('a payment to oneself with no toTokens ends at once, with nothing', () => {
  expect(pay({}, { to: PAYER, explain: true })).toMatchObject({
    maxFlowValue: 0n,
    noRoute: 'same_account',
  });
});

test('balances do not drift: after daily updates, the answer is that of a fresh load', () => {
  const rows = { balances: NETWORK.balances.map((row) => ({ ...row, day: TODAY })) };
  const graph = graphFromV2({ ...NETWORK, ...rows });
  const timestamps = Array.from({ length: 15 }, (_, day) => TIMESTAMP + (day + 1) * 86_400);
  for (const timestamp of timestamps) graph.updateRows({ timestamp });
  const fresh = pay({ ...rows, timestamp: timestamps.at(-1) });
  expect(graph.computeTransfer({ from: PAYER, to: SHOP })).toEqual(fresh);
  expect(fresh.maxFlowValue).toBe((18391848791810440436n * 44n * CRC) >> 64n);
});
