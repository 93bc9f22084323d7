// Other tests take the rig's word for what is on the chain.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { discount } from '../../../../src/models/v2/demurrage.js';
import { type Evm, startEvm } from '../../../support/evm.js';
import { BASE_ROUTER, deployHubV2, type HubV2, startOfDay } from '../../../support/hub-v2/index.js';
import { addressOf } from '../../v1/hub/networks.js';

const [ann, bob, shop, group, club, demurraged, fixed, stranger] = [0, 1, 2, 3, 4, 5, 6, 7].map(
  addressOf,
);
const NOW = startOfDay(2000) + 5;
const network = {
  humans: [ann, bob],
  organizations: [shop],
  groups: [{ address: group, router: BASE_ROUTER }, { address: club }],
  consenting: [bob],
  wrappers: [
    { address: demurraged, avatar: ann, static: false },
    { address: fixed, avatar: group, static: true },
  ],
  trusts: [
    { truster: shop, trustee: ann },
    { truster: bob, trustee: stranger, expiry: NOW + 1 },
    { truster: group, trustee: ann, expiry: NOW - 1 },
  ],
  balances: [
    { holder: ann, token: ann, amount: 10n ** 20n + 1n, day: 1700 },
    { holder: stranger, token: club, amount: 7n, day: 2000 },
    { holder: bob, token: demurraged, amount: 10n ** 19n + 3n, day: 1999 },
    { holder: shop, token: fixed, amount: 10n ** 18n + 9n },
  ],
  approvals: [{ router: BASE_ROUTER, operator: ann }],
};

let evm: Evm;
let hub: HubV2;
beforeAll(async () => {
  evm = await startEvm({ history: 8 });
  hub = await deployHubV2(evm);
  await hub.setUp(network, NOW);
});
afterAll(() => evm.stop());

test('a network reads back as it was given', async () => {
  const rows = await hub.rows();
  expect(rows.block.timestamp).toBe(NOW);
  for (const [list, given] of Object.entries(network)) {
    expect(rows).toHaveProperty(list, expect.arrayContaining<unknown>(given));
  }
  expect(await hub.balanceOf(ann, ann)).toBe(discount(10n ** 20n + 1n, 300));
  expect(await hub.isTrusted(group, ann)).toBe(false);
});

test('a reorg and a rollback undo a transfer, and the clock stands still', async () => {
  const before = await hub.rows();
  for (const undo of [evm.reorg, evm.rollBack]) {
    await hub.transfer(ann, bob, ann, 5n);
    expect(await hub.balanceOf(bob, ann)).toBe(5n);
    await undo(1);
    expect(await hub.rows()).toEqual({
      ...before,
      block: { number: expect.any(Number), timestamp: NOW },
    });
  }
});
