import { expect, test } from 'vitest';
import { buildSnapshot } from '../../src/models/build-snapshot.js';
import { Graph } from '../../src/models/graph.js';
import { v2TableOf } from '../../src/models/v2/read-rows.js';
import { computeTransfer } from '../../src/transfer/compute-transfer.js';
import { describeBottleneck, describeLimit } from '../../src/transfer/wording.js';
import { BLOCK, FRIEND, GROUP, NETWORK, PAYER, ROUTER } from '../support/v2-fixture.js';
import { SHOP, TIMESTAMP, WRAPPER } from '../support/v2-fixture.js';

test.each([
  [
    { kind: 'holding', holder: 'A', tokenOwner: 'A' },
    'A has only 5 CRC of their own token to spend.',
  ],
  [{ kind: 'holding', holder: 'A', tokenOwner: 'T' }, 'A has only 5 CRC of T’s token to spend.'],
  [{ kind: 'trust', truster: 'B', tokenOwner: 'T' }, 'B accepts only 5 CRC of T’s token.'],
  [
    { kind: 'edge', from: 'A', to: 'B', tokenOwner: 'B' },
    'A can send only 5 CRC of B’s token to B.',
  ],
  [{ kind: 'others', count: 0 }, 'The Hub cannot count beyond 5 CRC.'],
  [{ kind: 'others', count: 1 }, 'One smaller bottleneck lets 5 CRC through.'],
  [{ kind: 'others', count: 7 }, '7 smaller bottlenecks let 5 CRC through together.'],
] as const)('the bottleneck %o reads: %s', (bottleneck, sentence) => {
  expect(describeBottleneck({ ...bottleneck, amount: 5n }, String)).toBe(sentence);
});

const answer = { maxFlowValue: 0n, transferSteps: [], final: true, debug: '' };

test('a binding step limit comes with the amount possible without it, if that is known', () => {
  const limited = { ...answer, limitedBy: 'max_transfers' } as const;
  expect(describeLimit(limited, String)).toBe('The step limit holds this payment back.');
  expect(describeLimit({ ...limited, networkMaximum: 9n }, String)).toBe(
    'The step limit holds this payment back. Without it, the most is 9 CRC.',
  );
  expect(describeLimit({ ...limited, stepsNeeded: 12 }, String)).toBe(
    'The step limit holds this payment back. A limit of 12 steps would no longer hold it back.',
  );
});

test.each([
  ['max_transfers', { maxHops: 3 }],
  ['max_transfers', { quantized: true }],
  ['max_hops', { maxTransfers: 3 }],
] as const)('lifting %s is not said to bring the maximum under %j', (limitedBy, other) => {
  const limited = { ...answer, limitedBy, networkMaximum: 9n };
  expect(describeLimit(limited, String, { from: PAYER, to: SHOP, ...other })).toMatch(
    /back\. The network could carry up to 9 CRC\.$/,
  );
});

test('the reason for no route comes before any limit', () => {
  const cutOff = { ...answer, limitedBy: 'network', noRoute: 'payer_holds_nothing' } as const;
  expect(describeLimit(cutOff, String)).toBe(
    'The payer holds no tokens that this payment can spend.',
  );
});

test('a cause is told by its code, and an unknown one by its reason', () => {
  const cutOff = { ...answer, limitedBy: 'network', noRoute: 'not_connected' } as const;
  expect(describeLimit({ ...cutOff, cause: 'payee_without_consent' }, String)).toContain('consent');
  expect(describeLimit({ ...cutOff, cause: 'new' }, String)).toContain('no chain of trust');
});

test.each([
  [{ from: GROUP }, [], 'The payer is a group or a router'],
  [{ to: ROUTER }, [], 'The payee is a group or a router'],
  [{ from: WRAPPER }, [], 'The payer is not a registered avatar'],
  [{ to: WRAPPER }, [], 'The payee is not a registered avatar'],
  [{}, [PAYER], 'The payer is excluded'],
  [{}, [SHOP], 'The payee is excluded'],
  [{ to: PAYER }, [], 'A swap needs the tokens to receive'],
  [{ simulatedConsent: [PAYER] }, [], 'The payer has consented flow switched on'],
  [{ fromTokens: [FRIEND] }, [], 'no tokens that this payment can spend'],
  [{ toTokens: [FRIEND] }, [], 'cannot take any token that others hold and this payment allows'],
  [{ quantized: true }, [], 'No more whole quanta of 96 CRC were found'],
])('on v2, nothing for %j is explained by its real cause', (more, excluded, sentence) => {
  const table = v2TableOf(NETWORK, { number: BLOCK, timestamp: TIMESTAMP });
  const graph = new Graph(buildSnapshot(table, { excluded }));
  const request = { from: PAYER, to: SHOP, explain: true, ...more };
  expect(describeLimit(computeTransfer(graph, request), String, request)).toContain(sentence);
});
