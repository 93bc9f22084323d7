import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { TransferStep } from '../../../../src/models/types.js';
import { encodeTransferThrough } from '../../../../src/models/v1/calldata.js';
import { estimateGas } from '../../../../src/models/v1/gas.js';
import { type Evm, startEvm } from '../../../support/evm.js';
import { deployHub } from '../../../support/hub-v1.js';
import { networkFor, shapes } from './shapes.js';

let evm: Evm;
beforeAll(async () => {
  evm = await startEvm();
});
afterAll(() => evm.stop());

/** Sends the steps with the estimate as the gas limit, so too low an estimate throws. */
function payWithEstimate(steps: TransferStep[], receiversHoldTokens: boolean) {
  return evm.sandbox(async () => {
    const hub = await deployHub(evm, networkFor(steps, receiversHoldTokens));
    const gas = estimateGas(steps);
    const payment = { from: steps[0].from, to: hub.address, data: encodeTransferThrough(steps) };
    const gasNeeded = await evm.gasNeeded(payment);
    const { gasUsed } = await evm.send({ ...payment, gas });
    return { overNeeded: gas / gasNeeded, overCharged: gas / gasUsed };
  });
}

describe.each(Object.entries(shapes))('the gas estimate for %s', (_, makeSteps) => {
  test.each([1, 4, 30])('is enough, and close, at size %i', async (size) => {
    const { overNeeded } = await payWithEstimate(makeSteps(size), false);
    expect(overNeeded).toBeGreaterThanOrEqual(1);
    expect(overNeeded).toBeLessThan(1.25);
  });

  test('stays under 1.8 times the charge when every receiver holds the token', async () => {
    const { overCharged } = await payWithEstimate(makeSteps(12), true);
    expect(overCharged).toBeLessThan(1.8);
  });
});

test('the gas estimate is enough for 200 steps', async () => {
  const steps = shapes['parallel routes into one trust limit'](100);
  expect((await payWithEstimate(steps, false)).overNeeded).toBeGreaterThanOrEqual(1);
});
