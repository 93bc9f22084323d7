import { expect, test } from 'vitest';
import { fromStored, toStored } from '../../../src/formats/json/change.js';
import type { Change } from '../../../src/models/change.js';
import { A, B, C } from '../../support/server-fixtures.js';

const amount = 2n ** 256n - 1n;
const edges = [{ from: A, to: B, tokenOwner: C, capacity: amount }];

test.each<Change>([
  { kind: 'edges', edges },
  { kind: 'edges', edges, listsTokens: true },
  { kind: 'v1' },
  {
    kind: 'v1',
    block: { number: 7, timestamp: 9 },
    organizations: [A],
    notOrganizations: [B],
    trusts: [{ truster: A, tokenOwner: B, percent: 0 }],
    balances: [{ holder: A, tokenOwner: B, amount }],
  },
  { kind: 'v2', block: { timestamp: 9 } },
  {
    kind: 'v2',
    unregistered: [C],
    notConsenting: [C],
    humans: [A],
    organizations: [B],
    groups: [{ address: C, router: B }, { address: A }],
    consenting: [A],
    wrappers: [{ address: C, avatar: A, static: false }],
    trusts: [
      { truster: A, trustee: B },
      { truster: A, trustee: C, expiry: 0 },
    ],
    balances: [
      { holder: A, token: B, amount, day: 0 },
      { holder: A, token: C, amount: 0n },
    ],
    approvals: [{ router: B, operator: A, approved: false }],
  },
])('a change of kind $kind comes back from JSON as it was', (change) => {
  expect(fromStored(JSON.parse(JSON.stringify(toStored(change))))).toEqual(change);
});

test('an update of version 1 lists its tokens', () => {
  expect(fromStored([[A, B, C, `${amount}`]])).toEqual({ kind: 'edges', edges, listsTokens: true });
});

test('a change of an unknown kind is an error', () => {
  expect(() => fromStored({ kind: 'v3' } as never)).toThrow(/does not know/);
});
