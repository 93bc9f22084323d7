import { describe, expect, test } from 'vitest';
import { parseJson } from '../../../../src/formats/json/parse.js';
import { readRowUpdate } from '../../../../src/server/rpc/updates/readers.js';
import { edgeChangeOf } from '../../../../src/server/rpc/updates/edge-params.js';
import { rowChangeOf } from '../../../../src/server/rpc/updates/row-params.js';
import { BLOCK, FRIEND as B, PAYER as A, TIMESTAMP, TODAY } from '../../../support/v2-fixture.js';

const V1 = { kind: 'v1' } as const;
const V2 = { kind: 'v2', block: { number: BLOCK, timestamp: TIMESTAMP } } as const;
const trust = { truster: A, trustee: B };
const balance = { holder: A, token: B, amount: '1' };

describe('rows', () => {
  test('amounts are exact, also as bare numbers', () => {
    const text = `{"balances":[{"holder":"${A}","token_owner":"${B}","amount":1000000000000000000001}],"not_organizations":["${A}"]}`;
    expect(rowChangeOf(parseJson(text), V1)).toEqual({
      kind: 'v1',
      notOrganizations: [A],
      balances: [{ holder: A, tokenOwner: B, amount: 10n ** 21n + 1n }],
    });
  });

  test.each([
    ['0', 0],
    ['"1780315201"', 1_780_315_201],
    [`${2n ** 96n - 1n}`, undefined],
    [`"${2n ** 96n - 1n}"`, undefined],
    [`${2 ** 96}`, undefined],
    ['null', undefined],
  ])('the expiry %s is %s', (given, expiry) => {
    const text = `{"trusts":[{"truster":"${A}","trustee":"${B}","expiry":${given}}]}`;
    expect(rowChangeOf(parseJson(text), V2).trusts).toEqual([{ ...trust, expiry }]);
  });

  test("a file's header and a row's own keys are ignored", () => {
    const params = { circles: 2, version: 1, trusts: [{ ...trust, logIndex: 3 }] };
    expect(rowChangeOf(params, V2)).toEqual({ kind: 'v2', trusts: [trust] });
  });

  test("a day may be as late as the update's own time", () => {
    const params = { timestamp: TIMESTAMP + 86_400, balances: [{ ...balance, day: TODAY + 1 }] };
    expect(rowChangeOf(params, V2).balances).toMatchObject([{ day: TODAY + 1 }]);
  });

  test.each([
    [V1, [trust], 'params must be an object'],
    [V1, { trusts: {} }, 'trusts must be an array'],
    [V1, { trusts: [null] }, 'trusts[0] must be an object'],
    [V1, { trust: [trust] }, 'unknown key "trust": did you mean "trusts"?'],
    [V1, { notOrganizations: [A] }, 'did you mean "not_organizations"?'],
    [V1, { edges: [{}] }, 'a Circles v1 network takes no "edges": use organizations,'],
    [V1, { humans: [A] }, 'a Circles v1 network takes no "humans"'],
    [V1, { timestamp: TIMESTAMP }, 'a Circles v1 network takes no "timestamp"'],
    [V1, { trusts: [trust] }, 'trusts[0].token_owner is missing: on a Circles v1 network'],
    [V1, { balances: [{ holder: A, tokenOwner: B }] }, 'unknown key "balances[0].tokenOwner"'],
    [V1, { trusts: [{ truster: A, token_owner: B, percent: 101 }] }, 'trusts[0].percent must be'],
    [V2, { not_consenting: [A, '0x1'] }, 'not_consenting[1] must be an address'],
    [V2, { trusts: [{ truster: A, token_owner: B, percent: 0 }] }, 'trusts[0].trustee is missing'],
    [V2, { trusts: [trust, { ...trust, expiryTime: 0 }] }, '"trusts[1].expiryTime": did you mean'],
    [V2, { trusts: [{ ...trust, expiry: -1 }] }, 'trusts[0].expiry must be whole seconds'],
    [V2, { approvals: [{ router: A, operator: B, aproved: false }] }, 'did you mean "approved"'],
    [V2, { approvals: [{ router: A, operator: B, approved: 0 }] }, 'approved must be true or'],
    [V2, { balances: [{ ...balance, amount: '1.5' }] }, 'balances[0].amount must be a whole'],
    [V2, { balances: [{ ...balance, amount: `${2n ** 192n}` }] }, 'at most 2^192 - 1'],
    [V2, { balances: [{ ...balance, day: TODAY + 1 }] }, `day must be a whole number from 0 to`],
    [V2, { timestamp: 1000 * TIMESTAMP }, 'timestamp must be a whole number from'],
    [V2, { humans: [A], groups: [{ address: A }] }, `${A} cannot be both a human and a group`],
    [{ kind: 'edges' } as const, { trusts: [trust] }, 'use update_edges'],
  ])('%# is refused with its place', (network, params, message) => {
    expect(() => rowChangeOf(parseJson(JSON.stringify(params)), network)).toThrow(
      expect.objectContaining({
        code: 'INVALID_ARGUMENT',
        message: expect.stringContaining(message),
      }),
    );
  });

  test('an update with a block is not empty', () => {
    for (const empty of [{}, [], { trusts: [], humans: null }])
      expect(readRowUpdate(empty, undefined)).toBeUndefined();
    for (const other of [{ block: 0 }, { trusts: [trust] }, 5])
      expect(() => readRowUpdate(other, undefined)).toThrow('no graph loaded');
    expect(readRowUpdate({ block: 0 }, { kind: 'v2' })).toMatchObject({ block: { number: 0 } });
  });
});

test.each([
  [{}, 'edges must be an array'],
  [{ Edges: [] }, 'did you mean "edges"'],
  [[{ from: A, to: 5 }], 'edges[0].to must be an address'],
  [[{ from: A, to: B, token: A }], 'edges[0].capacity must be a whole number of wei'],
])('the edges %j are refused', (params, message) => {
  expect(() => edgeChangeOf(params)).toThrow(message);
});
