import { expect, test } from 'vitest';
import { transferToJson } from '../../../src/transfer/json/transfer.js';
import { A, B, C } from '../../formats/tables.js';

test('spells amounts as decimal strings, and the token as token_owner', () => {
  const value = 2n ** 200n;
  const json = transferToJson({
    maxFlowValue: value,
    transferSteps: [
      { from: A, to: B, tokenOwner: A, value },
      { from: B, to: C, tokenOwner: B, value },
    ],
    final: true,
    limitedBy: 'network',
    debug: 'a "quote"\n',
    networkMaximum: value,
    bottlenecks: [
      { kind: 'holding', holder: A, tokenOwner: A, amount: 5n },
      { kind: 'others', count: 2, amount: 3n },
    ],
    calldata: '0x00',
    gasEstimate: 1,
  });
  expect(JSON.parse(json)).toEqual({
    maxFlowValue: `${value}`,
    transferSteps: [
      { from: A, to: B, token_owner: A, value: `${value}` },
      { from: B, to: C, token_owner: B, value: `${value}` },
    ],
    final: true,
    limitedBy: 'network',
    debug: 'a "quote"\n',
    networkMaximum: `${value}`,
    bottlenecks: [
      { kind: 'holding', holder: A, token_owner: A, amount: '5' },
      { kind: 'others', count: 2, amount: '3' },
    ],
    calldata: '0x00',
    gasEstimate: 1,
  });
});

test('leaves out what the answer lacks', () => {
  const json = transferToJson({ maxFlowValue: 0n, transferSteps: [], final: false, debug: '' });
  expect(json).toBe('{"maxFlowValue":"0","transferSteps":[],"final":false,"debug":""}');
});
