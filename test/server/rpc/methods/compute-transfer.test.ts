import { expect, test } from 'vitest';
import { readParams } from '../../../../src/server/json-types/json-type.js';
import { computeTransfer } from '../../../../src/server/rpc/methods/compute-transfer.js';
import { A, B } from '../../../support/server-fixtures.js';

const GOOD_ENTRIES = {
  from_tokens: A,
  to_tokens: A,
  excluded_from_tokens: A,
  excluded_to_tokens: A,
  simulated_consent: A,
  simulated_balances: { holder: A, token: A, amount: '1' },
  simulated_trusts: { truster: A, trustee: B },
};
const parse = (more: object) => () =>
  readParams(computeTransfer.params, { from: A, to: B, ...more });

test.each(Object.entries(GOOD_ENTRIES))('%s is refused at its first fault', (key, good) => {
  const unread = {
    get holder() {
      throw new Error('read past the fault');
    },
    get truster() {
      throw new Error('read past the fault');
    },
  };
  const params = { from: A, to: B, [key]: [good, 0, ...Array(5000).fill(unread)] };
  expect(parse(params)).toThrow(`${key}[1] must be`);
});

test.each(Object.entries(GOOD_ENTRIES).filter(([key]) => key.startsWith('simulated')))(
  '%s is not read past its limit',
  (key, good) => {
    const full = Array(1000).fill(good);
    expect(parse({ [key]: full })).not.toThrow();
    expect(parse({ [key]: [...full, 0] })).toThrow(
      `${key} may have at most 1000 entries, got 1001`,
    );
  },
);
