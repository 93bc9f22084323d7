import { expect, it } from 'vitest';
import { type TransferRequest, graphFromV2 } from '../../../src/index.js';
import { forSeeds } from '../../support/random-networks.js';
import { CRC, FRIEND, PAYER, STRANGER, balances, trusts } from '../../support/v2-fixture.js';
import { V2World } from '../../support/worlds/v2.js';

const graph = graphFromV2({
  block: 1,
  timestamp: 1_800_000_000,
  humans: [PAYER, FRIEND, STRANGER],
  trusts: trusts([PAYER, FRIEND], [FRIEND, PAYER], [FRIEND, STRANGER]),
  balances: balances(
    [PAYER, PAYER, 150n * CRC],
    [PAYER, STRANGER, 50n * CRC],
    [PAYER, FRIEND, 100n * CRC],
    [FRIEND, FRIEND, 500n * CRC],
    [FRIEND, PAYER, 100n * CRC],
  ),
});

function swap(more: Partial<TransferRequest>) {
  const transfer = graph.computeTransfer({ from: PAYER, to: PAYER, quantized: true, ...more });
  const received = transfer.transferSteps.filter(({ to }) => to === PAYER);
  return [transfer.maxFlowValue / CRC, ...new Set(received.map((step) => step.tokenOwner))];
}

it('gives the largest holding, and what the payer does not trust, for what it trusts', () => {
  expect(swap({})).toEqual([192n, FRIEND]);
});

it('gives the tokens that the request names, and heeds its exclusions', () => {
  expect(swap({ fromTokens: [FRIEND] })).toEqual([96n, PAYER]);
  expect(swap({ excludedFromTokens: [PAYER] })).toEqual([96n, PAYER]);
  expect(swap({ excludedToTokens: [FRIEND] })).toEqual([0n]);
});

it('still needs tokens to receive if it is not quantized', () => {
  expect(swap({ quantized: false })).toEqual([0n]);
});

it('is payable, and never gives and receives one token', () => {
  let paid = 0;
  forSeeds(100, (random) => {
    const world = new V2World(random, random.between(4, 10));
    const { from, ...options } = world.request();
    const request = { ...options, from, to: from, toTokens: undefined, quantized: true };
    const transfer = world.load().computeTransfer(request);
    world.judge(request, transfer);
    const tokensOf = (end: 'from' | 'to') =>
      transfer.transferSteps
        .filter((step) => step[end].toLowerCase() === from)
        .map((step) => step.unwrapsTo ?? step.tokenOwner);
    expect(tokensOf('from').filter((token) => tokensOf('to').includes(token))).toEqual([]);
    if (transfer.maxFlowValue > 0n) paid++;
  });
  expect(paid).toBeGreaterThan(20);
});
