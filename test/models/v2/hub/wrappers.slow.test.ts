// A wrapper's balance in the Hub is rounded down on every day that anyone uses it, and an idle
// holder's only once. So its last holder cannot always unwrap all that it shows.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { graphFromV2 } from '../../../../src/index.js';
import { type Evm, startEvm } from '../../../support/evm.js';
import { deployHubV2, type HubV2, startOfDay } from '../../../support/hub-v2/index.js';
import { addressOf } from '../../v1/hub/networks.js';

const [payer, payee, visitor] = [0, 1, 2].map(addressOf);
const DAY = 2000;

let evm: Evm;
let hub: HubV2;
beforeAll(async () => {
  evm = await startEvm();
  hub = await deployHubV2(evm);
  const trusts = [{ truster: payee, trustee: payer }];
  await hub.setUp({ humans: [payer, payee, visitor], trusts }, startOfDay(DAY));
});
afterAll(() => evm.stop());

async function maximum() {
  const graph = graphFromV2(await hub.network());
  return graph.computeTransfer({ from: payer, to: payee, withWrap: true, calldata: true });
}

test.each([
  { isStatic: false, amount: 10n ** 20n },
  { isStatic: true, amount: 10n ** 15n },
])('the maximum is paid from a wrapper that is short (static: $isStatic)', ({ isStatic, amount }) =>
  evm.sandbox(async () => {
    const wrapper = await hub.createWrapper(payer, isStatic);
    await hub.mint(payer, payer, amount);
    await hub.wrap(payer, payer, amount, isStatic);
    for (let day = DAY + 1; day <= DAY + 20; day++) {
      await evm.setTime(startOfDay(day));
      await hub.wrap(visitor, payer, 0n, isStatic);
    }
    const shown = await hub.balanceOf(payer, wrapper);
    await expect(hub.unwrap(payer, wrapper, shown)).rejects.toThrow('0x03dee4c5');

    const answer = await maximum();
    expect(answer.maxFlowValue).toBe((await hub.balanceOf(wrapper, payer)) - 1n);
    await hub.sendAs(payer, answer.transactions!);
    expect(await hub.balanceOf(payee, payer)).toBe(answer.maxFlowValue);

    expect(await hub.balanceOf(payer, wrapper)).toBeGreaterThan(1n);
    expect((await maximum()).maxFlowValue).toBe(0n);
  }),
);
