// The real contract as judge: our own calldata goes to the compiled Hub.
import { inspect } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { graphFromSafes, type TransferStep } from '../../../../src/index.js';
import { encodeTransferThrough } from '../../../../src/models/v1/calldata.js';
import { type Evm, startEvm } from '../../../support/evm.js';
import { deployHub, type Hub, type Network } from '../../../support/hub-v1.js';
import { type Case, casesOn, featuresOf } from './cases.js';
import { addressOf, randomChange, randomNetwork } from './networks.js';

const worlds = Array.from({ length: 30 }, (_, index) => {
  const seed = index + 1;
  const network = randomNetwork(seed);
  return { seed, network, cases: casesOn(network, seed) };
});

let evm: Evm;
beforeAll(async () => {
  evm = await startEvm();
});
afterAll(() => evm.stop());

async function payEach(hub: Hub, cases: Case[]) {
  for (const { mode, request, answer } of cases) {
    const { from, to } = request;
    const payment = { from, to: hub.address, data: answer.calldata!, gas: answer.gasEstimate! };
    const outcome = await evm
      .sandbox(async () => {
        const before = await hub.wealthOf(to);
        const { gasUsed } = await evm.send(payment);
        expect(payment.gas / gasUsed).toBeLessThan(1.8);
        return (await hub.wealthOf(to)) - before;
      })
      .catch(String);
    expect(outcome, inspect({ mode, request, steps: answer.transferSteps })).toBe(
      answer.maxFlowValue,
    );
  }
}

test('the cases are over 500 different payments, in every mode and every corner', () => {
  const payments = worlds.flatMap(({ seed, cases }) =>
    cases.map(({ answer }) => `${seed} ${answer.calldata}`),
  );
  expect(new Set(payments).size).toBeGreaterThan(500);

  const tally: Record<string, number> = {};
  for (const { network, cases } of worlds) {
    for (const { mode, answer } of cases) {
      for (const key of [mode, ...featuresOf(answer, network)]) tally[key] = (tally[key] ?? 0) + 1;
    }
  }
  const wanted = [
    ...['plain', 'value', 'max_transfers', 'prune', 'max_hops', 'all at once', 'iterative'],
    'an organization sends',
    'an organization receives',
    "a third party's token",
    'several steps into one trust limit',
    'one step past a ceiling',
    'several steps past a ceiling',
    'a receiver lowers its ceiling by sending its own token',
  ];
  expect(wanted.filter((key) => (tally[key] ?? 0) < 30)).toEqual([]);
});

test.each(worlds)('the Hub pays every answer on network $seed exactly', ({ network, cases }) =>
  evm.sandbox(async () => {
    const hub = await deployHub(evm, network);
    await payEach(hub, cases);
  }),
);

test.each(worlds.slice(0, 4))(
  'the Hub pays answers after updateRows on network $seed',
  ({ network, seed }) =>
    evm.sandbox(async () => {
      const hub = await deployHub(evm, network);
      const graph = graphFromSafes(network);
      let accounts = network;
      for (let round = 1; round <= 2; round++) {
        const change = randomChange(accounts, 100 * seed + round);
        const { people, ...rows } = change;
        await hub.apply(change);
        graph.updateRows(rows);
        accounts = {
          ...accounts,
          people: [...accounts.people, ...people],
          organizations: [...accounts.organizations, ...rows.organizations],
        };
        const cases = casesOn(accounts, seed + round, graph);
        expect(cases.length).toBeGreaterThan(5);
        await payEach(hub, cases);
      }
    }),
);

describe('a spoiled answer reverts', () => {
  const [payer, middle, payee] = [0, 1, 2].map(addressOf);
  const network: Network = {
    people: [payer, middle, payee],
    organizations: [],
    trusts: [
      { truster: middle, tokenOwner: payer, percent: 50 },
      { truster: payee, tokenOwner: middle, percent: 100 },
    ],
    balances: [
      { holder: payer, tokenOwner: payer, amount: 1000n },
      { holder: middle, tokenOwner: middle, amount: 100n },
      { holder: payee, tokenOwner: payee, amount: 1000n },
    ],
  };
  const { transferSteps } = graphFromSafes(network).computeTransfer({ from: payer, to: payee });
  const [first, second] = transferSteps;
  const plus = (step: TransferStep, wei: bigint) => ({ ...step, value: step.value + wei });

  test.each([
    ['one wei more', [plus(first, 1n), plus(second, 1n)], 'Trust limit exceeded'],
    ['the steps in the wrong order', [second, first], 'Trust limit exceeded'],
    ['a wei left in the middle', [first, plus(second, -1n)], 'Path sends to more than one dest'],
  ])('with %s', (_, spoiled, reason) =>
    evm.sandbox(async () => {
      const hub = await deployHub(evm, network);
      const pay = (steps: readonly TransferStep[]) =>
        evm.send({ from: payer, to: hub.address, data: encodeTransferThrough(steps) });
      await expect(pay(spoiled)).rejects.toThrow(reason);
      await pay(transferSteps);
      expect(await hub.wealthOf(payee)).toBe(1050n);
    }),
  );
});
