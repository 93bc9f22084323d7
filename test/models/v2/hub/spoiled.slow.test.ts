// The Hub v2 is a strict judge: it refuses our answers once they, or the chain, are a little off.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { graphFromV2, type TransferStep } from '../../../../src/index.js';
import { dayOf } from '../../../../src/models/v2/demurrage.js';
import { encodePayment } from '../../../../src/models/v2/transactions.js';
import { type Evm, startEvm } from '../../../support/evm.js';
import { BASE_ROUTER, deployHubV2, HUB, type HubV2 } from '../../../support/hub-v2/index.js';
import {
  baker,
  club,
  friend,
  group,
  market,
  payer,
  tailor,
} from '../../../support/hub-v2/market.js';

// The selectors of the Hub's errors.
const LOW_BALANCE = '0x03dee4c5';
const NOT_NETTED = '0xb8c358de';
const NOT_PERMITTED = '0x5e418dba';
const NOT_APPROVED = '0xe237d922';
const NOT_REGISTERED = '0xc14c0700';

let evm: Evm;
let hub: HubV2;
beforeAll(async () => {
  evm = await startEvm();
  hub = await deployHubV2(evm);
  await hub.setUp(market, market.timestamp);
});
afterAll(() => evm.stop());

const graph = graphFromV2(market);
const answerFor = (to: string) =>
  graph.computeTransfer({ from: payer, to, withWrap: true, calldata: true });
const plus = (step: TransferStep, wei: bigint) => ({ ...step, value: step.value + wei });
const pay = (transactions: Parameters<HubV2['sendAs']>[1]) =>
  evm.sandbox(() => hub.sendAs(payer, transactions));

test.each<[string, string, (steps: TransferStep[]) => TransferStep[], string]>([
  ['one wei more', baker, (steps) => steps.map((step) => plus(step, 1n)), LOW_BALANCE],
  ['a wei left in the middle', baker, (steps) => [plus(steps[0], -1n), steps[1]], NOT_NETTED],
  ['a mint before its collateral', club, (steps) => steps.reverse(), LOW_BALANCE],
  ["a wrapper's address in the matrix", tailor, (steps) => steps, NOT_REGISTERED],
])('an answer reverts with %s', async (_, payee, spoil, error) => {
  const { transferSteps, transactions } = answerFor(payee);
  const spoiled = encodePayment({
    hub: HUB,
    payer,
    payee,
    steps: spoil([...transferSteps]),
    wrappers: new Map(),
    groups: new Set([group]),
    day: dayOf(market.timestamp),
  });
  await expect(pay(spoiled.transactions)).rejects.toThrow(error);
  await pay(transactions!);
});

test.each([
  ['approve', NOT_PERMITTED],
  ['unwrap', LOW_BALANCE],
])('an answer reverts without its "%s" transactions', async (leftOut, error) => {
  const rest = answerFor(tailor).transactions!.filter(({ purpose }) => purpose !== leftOut);
  await expect(pay(rest)).rejects.toThrow(error);
});

test.each<[string, () => Promise<unknown>, string]>([
  ['midnight has passed', () => evm.setTime(market.timestamp + 43_200), LOW_BALANCE],
  ['an avatar in the middle consents', () => hub.setConsent(friend), NOT_PERMITTED],
  ['the router withdraws its approval', () => hub.approve(BASE_ROUTER, payer, false), NOT_APPROVED],
  [
    'a trust has expired',
    () => hub.trust(group, friend, 0).then(() => evm.setTime(market.timestamp + 1)),
    NOT_PERMITTED,
  ],
])('an answer reverts once %s', (_, change, error) =>
  evm.sandbox(async () => {
    await change();
    await expect(pay(answerFor(club).transactions!)).rejects.toThrow(error);
  }),
);
