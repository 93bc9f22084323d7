// The real contract as judge: our own transactions go, unchanged, to the compiled Hub v2.
import { inspect } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { graphFromV2, type Transfer } from '../../../../src/index.js';
import { type Evm, startEvm } from '../../../support/evm.js';
import { deployHubV2, type HubV2, startOfDay } from '../../../support/hub-v2/index.js';
import type { Case } from '../../v1/hub/cases.js';
import { seededRandom } from '../../v1/hub/networks.js';
import { casesOn, featuresOf } from './cases.js';
import { type NetworkV2, randomNetworkV2, tokensOf } from './networks.js';

const worlds = Array.from({ length: 24 }, (_, index) => {
  const seed = index + 1;
  const network = randomNetworkV2(seed);
  return { seed, network, cases: casesOn(network, seed) };
});

let evm: Evm;
let hub: HubV2;
beforeAll(async () => {
  evm = await startEvm();
  hub = await deployHubV2(evm);
});
afterAll(() => evm.stop());

const sum = (amounts: bigint[]) => amounts.reduce((total, amount) => total + amount, 0n);

/** With the estimate as the matrix's gas limit, so too low an estimate throws. */
const send = (from: string, { transactions, gasEstimate }: Transfer) =>
  evm.sendTogether(
    transactions!.map(({ to, data, purpose }) => ({
      from,
      to,
      data,
      ...(purpose === 'pay' && { gas: gasEstimate }),
    })),
  );

/** Makes real what the request only simulates, pays, and holds the balances against the answer. */
async function pay({ mode, request, answer }: Case, network: NetworkV2) {
  const { from, to, simulatedBalances = [], simulatedTrusts = [], simulatedConsent = [] } = request;
  for (const { holder, token, amount } of simulatedBalances) await hub.mint(holder, token, amount);
  await evm.sendTogether([
    ...simulatedTrusts.map(({ truster, trustee }) => hub.calls.trust(truster, trustee)),
    ...simulatedConsent.map((avatar) => hub.calls.setConsent(avatar)),
  ]);

  // In a swap, one account gives some tokens and gains others.
  const arriving = answer.transferSteps
    .filter((step) => step.to.toLowerCase() === to)
    .map((step) => step.tokenOwner.toLowerCase());
  const gained = from === to ? (request.toTokens ?? [...new Set(arriving)]) : tokensOf(network);
  const given = tokensOf(network).filter((token) => from !== to || !gained.includes(token));
  const balances = () => Promise.all([hub.balancesOf(to, gained), hub.balancesOf(from, given)]);
  const [payeeBefore, payerBefore] = await balances();
  const context = inspect({ mode, request, steps: answer.transferSteps }, { depth: 3 });
  expect(await send(from, answer).catch(String), context).toBeUndefined();
  const [payeeAfter, payerAfter] = await balances();

  const gains = payeeAfter.map((balance, index) => balance - payeeBefore[index]);
  expect(sum(gains), context).toBe(answer.maxFlowValue);
  const quantum = request.quantized ? 96n * 10n ** 18n : 1n;
  expect(
    gains.filter((gain) => gain < 0n || gain % quantum > 0n),
    context,
  ).toEqual([]);
  // All that was unwrapped is spent or wrapped again.
  const plainSteps = answer.transferSteps.filter(
    (step) => step.from.toLowerCase() === from && !step.unwrapsTo,
  );
  expect(sum(payerBefore) - sum(payerAfter), context).toBe(
    sum(plainSteps.map((step) => step.value)),
  );
  expect(answer.transferSteps.length).toBeLessThanOrEqual(request.maxTransfers ?? Infinity);
}

test('the cases are over 500 different payments, in every mode and every corner', () => {
  expect(worlds.flatMap(({ cases }) => cases).length).toBeGreaterThan(500);

  const tally: Record<string, number> = {};
  for (const { network, cases } of worlds) {
    for (const one of cases) {
      for (const key of [one.mode, ...featuresOf(one, network)]) tally[key] = (tally[key] ?? 0) + 1;
    }
  }
  const wanted = [
    ...['plain', 'with wrap', 'value', 'max_transfers', 'max_hops', 'filters', 'quantized'],
    ...['swap', 'static only', 'simulated', 'all at once', 'iterative'],
    'a mint from the payer',
    'a mint through a router',
    "a group's token as collateral",
    'a consenting payer',
    'a consenting avatar in the middle',
    'a demurraged wrapper',
    'a static wrapper',
    'a re-wrap',
    'a step limit that binds',
  ];
  expect(wanted.filter((key) => (tally[key] ?? 0) < 25)).toEqual([]);
});

test.each(worlds)('the Hub pays every answer on network $seed exactly', ({ network, cases }) =>
  evm.sandbox(async () => {
    await hub.setUp(network, network.timestamp);
    for (const one of cases) await evm.sandbox(() => pay(one, network));
  }),
);

test('payments follow each other over the months, while updateRows keeps up with the chain', () =>
  evm.sandbox(async () => {
    const { network, seed } = worlds[0];
    const { pick } = seededRandom(seed);
    await hub.setUp(network, network.timestamp);
    const graph = graphFromV2(network);
    let known = network.balances;
    let paid = 0;
    for (let round = 1; round <= 10; round++) {
      await evm.setTime(network.timestamp + round * 1_000_000);
      const { block, balances } = await hub.rows();
      const emptied = known.map((row) => ({ ...row, amount: 0n }));
      graph.updateRows({
        block: block.number,
        timestamp: block.timestamp,
        balances: [...emptied, ...balances],
      });
      known = [...balances];

      const [from, to] = [pick(network.humans), pick(network.humans)];
      const request = { from, to, withWrap: true, calldata: true };
      const answer = graph.computeTransfer(request);
      if (answer.maxFlowValue === 0n) continue;
      await pay({ mode: `round ${round}`, request, answer }, network);
      paid++;
    }
    expect(paid).toBeGreaterThan(4);
  }));

test("answers for the day's first second are also paid in the second before it", () =>
  evm.sandbox(async () => {
    const { network } = worlds[1];
    await hub.setUp(network, network.timestamp);
    const midnight = startOfDay((await hub.today()) + 1);
    await evm.setTime(midnight - 1);
    const cases = casesOn({ ...network, timestamp: midnight }, 1).filter(
      ({ mode }) => mode !== 'simulated',
    );
    const sent = cases.flatMap(({ answer }) => answer.transactions!.map(({ purpose }) => purpose));
    expect(sent).toContain('wrap');
    for (const { request, answer } of cases) await evm.sandbox(() => send(request.from, answer));
  }));
