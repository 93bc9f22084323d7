import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { graphFromV2 } from '../../../../src/index.js';
import type { TransferStep } from '../../../../src/models/types.js';
import { encodePayment } from '../../../../src/models/v2/transactions.js';
import { type Evm, startEvm } from '../../../support/evm.js';
import { deployBaseGroup } from '../../../support/hub-v2/contracts.js';
import {
  BASE_ROUTER,
  deployHubV2,
  HUB,
  type HubV2,
  startOfDay,
} from '../../../support/hub-v2/index.js';
import { addressOf } from '../../v1/hub/networks.js';
import { groupsIn, networkFor, shapesV2 } from './shapes.js';

const DAY = 2000;

let evm: Evm;
let hub: HubV2;
beforeAll(async () => {
  evm = await startEvm();
  hub = await deployHubV2(evm);
});
afterAll(() => evm.stop());

/** Sends the steps with the estimate as the gas limit, so too low an estimate throws. */
function estimateOverCharge(steps: TransferStep[], dear: boolean) {
  return evm.sandbox(async () => {
    await hub.setUp(networkFor(steps, dear, DAY), startOfDay(DAY));
    const [payer, payee] = [steps[0].from, steps.at(-1)!.to];
    const payment = { hub: HUB, payer, payee, steps, groups: groupsIn(steps), day: DAY };
    const { gasEstimate, transactions } = encodePayment({ ...payment, wrappers: new Map() });
    const [approval, matrix] = transactions;
    const [, gasUsed] = await hub.sendAs(payer, [approval, { ...matrix, gas: gasEstimate }]);
    return gasEstimate / gasUsed;
  });
}

describe.each(Object.entries(shapesV2))('the gas estimate for %s', (_, makeSteps) => {
  // The treasury here is a bare address, and the router's balances earn a refund.
  const slack = groupsIn(makeSteps(1)).size > 0 ? 1.3 : 1;

  test.each([1, 16])('is enough, and close, at size %i', async (size) => {
    expect(await estimateOverCharge(makeSteps(size), true)).toBeLessThan(1.7 * slack);
  });

  test('stays under 2.5 times the charge when every balance exists and is fresh', async () => {
    expect(await estimateOverCharge(makeSteps(6), false)).toBeLessThan(2.5);
  });
});

test('the gas estimate is enough for 300 steps', async () => {
  const steps = shapesV2['parallel routes into one trust limit'](150);
  expect(await estimateOverCharge(steps, true)).toBeLessThan(1.2);
});

test('the gas estimate is enough for mints in a real base group, with its treasury', () =>
  evm.sandbox(async () => {
    const [payer, member, payee] = [0, 1, 2].map(addressOf);
    const group = await deployBaseGroup(evm, payer);
    const trusts = [
      [member, payee],
      [BASE_ROUTER, member],
      [payee, group.address],
    ];
    await hub.setUp(
      {
        humans: [payer, member, payee],
        trusts: trusts.map(([truster, trustee]) => ({ truster, trustee })),
        balances: [
          [payer, payer],
          [payer, payee],
          [member, member],
        ].map(([holder, token]) => ({ holder, token, amount: 10n ** 20n, day: DAY - 30 })),
        approvals: [{ router: BASE_ROUTER, operator: payer }],
      },
      startOfDay(DAY),
    );
    await group.write(payer, 'trustBatchWithConditions', [payer, member], 2n ** 96n - 1n);

    const graph = graphFromV2(await hub.network());
    const answer = graph.computeTransfer({
      from: payer,
      to: payee,
      toTokens: [group.address],
      calldata: true,
    });
    expect(answer.transferSteps.filter(({ mint }) => mint === 'collateral')).toHaveLength(2);
    const [approval, matrix] = answer.transactions!;
    const [, gasUsed] = await hub.sendAs(payer, [approval, { ...matrix, gas: answer.gasEstimate }]);
    expect(await hub.balanceOf(payee, group.address)).toBe(answer.maxFlowValue);
    expect(answer.gasEstimate! / gasUsed).toBeLessThan(1.7);
  }));
