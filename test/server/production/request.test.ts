import { describe, expect, test } from 'vitest';
import { parseJson } from '../../../src/formats/json/parse.js';
import { buildSnapshot } from '../../../src/models/build-snapshot.js';
import { Graph } from '../../../src/models/graph.js';
import { v2TableOf } from '../../../src/models/v2/read-rows.js';
import { requestOfBody, requestOfQuery } from '../../../src/server/production/request.js';
import { answerEncoder } from '../../../src/transfer/json/answer.js';
import { FRIEND as B, NETWORK, PAYER as A, TIMESTAMP } from '../../support/v2-fixture.js';

const read = (more: object) =>
  requestOfBody(parseJson(JSON.stringify({ source: A, sink: B, targetFlow: '5', ...more })));
const plain = { from: A, to: B, value: 5n };
const full = {
  ...plain,
  maxTransfers: 5,
  withWrap: true,
  quantized: false,
  fromTokens: [A, B],
  excludedToTokens: [B],
  simulatedBalances: [{ holder: A, token: B, amount: 7n }],
  simulatedTrusts: [{ truster: B, trustee: A }],
  simulatedConsent: [A],
};
const simulatedBalances = [{ HOLDER: A, Token: B, amount: '7', IsWrapped: false }];
const simulatedTrusts = [{ Truster: B, TRUSTEE: A }];

describe('a request', () => {
  test('has keys in any case, at every depth', () => {
    const body = {
      ...{ Source: A, SINK: B, targetflow: '5', MaxTransfers: 5, WithWrap: true },
      ...{ QuantizedMode: false, FromTokens: [A, B], ExcludedToTokens: [B], ToTokens: null },
      ...{ SimulatedBalances: simulatedBalances, simulatedTrusts, SimulatedConsentedAvatars: [A] },
      debugShowIntermediateSteps: true,
    };
    expect(requestOfBody(body)).toEqual(full);
  });

  test('is the same as a query', () => {
    const query = new URLSearchParams(
      `From=${A}&to=${B}&amount=5&maxTransfers=5&withWrap=True&quantizedMode=false&fromTokens=${A}` +
        `&FROMTOKENS=${B}&toTokens=&excludedToTokens=${B}&simulatedConsentedAvatars=${A}&x=1`,
    );
    query.set('simulatedBalances', JSON.stringify(simulatedBalances));
    query.set('simulatedTrusts', JSON.stringify(simulatedTrusts));
    expect(requestOfQuery(query)).toEqual(full);
  });

  test("may be the Rust SDK's, whose exclusions count and whose UseWrappedBalances does not", () => {
    const rust = { TargetFlow: '0x1F4', UseWrappedBalances: true, ExcludeFromTokens: [A] };
    const expected = { ...plain, value: 500n, excludedFromTokens: [A] };
    expect(read({ ...rust, ExcludeToTokens: null })).toEqual(expected);
    const query = `from=${A}&to=${B}&amount=0x1f4&excludeFromTokens=${A}&useWrappedBalances=true`;
    expect(requestOfQuery(new URLSearchParams(query))).toEqual(expected);
  });

  test('excludes what either spelling names', () => {
    const both = { excludedToTokens: [A], ExcludeToTokens: [B] };
    expect(read(both).excludedToTokens).toEqual([A, B]);
    expect(read({ ...both, ExcludeToTokens: null }).excludedToTokens).toEqual([A]);
  });

  test.each([0, -1, null])('has no step limit with maxTransfers %s', (maxTransfers) => {
    expect(read({ maxTransfers })).toEqual(plain);
  });

  test.each([
    [{ source: '0x1' }, "Invalid Ethereum address for 'source'"],
    [{ sink: undefined }, "Invalid Ethereum address for 'sink'"],
    [{ targetFlow: undefined }, 'amount must be a valid integer.'],
    [{ targetFlow: '-1' }, 'amount must be a valid integer.'],
    [{ targetFlow: `${2n ** 256n}` }, 'amount must be a valid integer.'],
    [{ targetFlow: '0x' }, 'amount must be a valid integer.'],
    [{ targetFlow: `0x1${'0'.repeat(64)}` }, 'amount must be a valid integer.'],
    [{ ExcludeToTokens: ['x'] }, 'excludeToTokens[0] must be an address'],
    [{ Block: 'pending' }, 'block must be a block number'],
    [{ targetFlow: 5 }, 'Invalid params'],
    [{ maxTransfers: 1.5 }, 'maxTransfers must be a whole number'],
    [{ withWrap: 'yes' }, 'withWrap must be true or false'],
    [{ ToTokens: [A, 'x'] }, 'toTokens[1] must be an address'],
    [{ simulatedBalances: [{ Holder: A, Token: B }] }, 'simulatedBalances[0].amount must be'],
    [{ simulatedTrusts: [{ truster: A }] }, 'simulatedTrusts[0].trustee must be an address'],
    [{ simulatedTrusts: Array(1001).fill(0) }, 'simulatedTrusts exceeds maximum of 1000 entries.'],
  ])('%# is refused', (more, message) => {
    expect(() => read(more)).toThrow(message);
  });
});

test('an answer that the time limit cut short is an error, unless the whole amount arrives', () => {
  const graph = new Graph(buildSnapshot(v2TableOf(NETWORK, { number: 1, timestamp: TIMESTAMP })));
  const encode = answerEncoder(graph, plain, 'findPath');
  const late = { transferSteps: [], final: true, limitedBy: 'timeout', debug: '' } as const;
  expect(() => encode({ ...late, maxFlowValue: 4n })).toThrow(
    expect.objectContaining({ code: 'TIMEOUT' }),
  );
  expect(JSON.parse(encode({ ...late, maxFlowValue: 5n })).maxFlow).toBe('5');
});
