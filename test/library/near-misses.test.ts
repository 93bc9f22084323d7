import { expect, test } from 'vitest';
import { transferText } from '../../src/cli/transfer/text.js';
import { graphFromEdges, graphFromSafes, loadGraph } from '../../src/index.js';
import {
  allMinCuts,
  allMinCutsForPairs,
  maxFlow,
  prepareNetwork,
} from '../../src/max-flow/index.js';

const [from, to] = ['1', '2'].map((digit) => `0x${digit.repeat(40)}`);
const graph = graphFromEdges([{ from, to, tokenOwner: from, capacity: 10n }]);
const csv = new TextEncoder().encode(`${from},${to},${from},10\n`);
const network = { nodeCount: 2, edges: [{ from: 1, to: 2, data: 7 }] };
const ends = { source: 1, sink: 2 };

test('null options are no options', () => {
  expect(graph.computeTransfer({ from, to }, null).maxFlowValue).toBe(10n);
  expect(loadGraph(csv, null).edgeCount).toBe(1);
  expect(prepareNetwork(network, null).maxFlowValue(ends)).toMatchObject({ value: 7n });
});

test('the index that map passes on is no options either', () => {
  expect([csv, csv].map(loadGraph as never)).toMatchObject([{ edgeCount: 1 }, { edgeCount: 1 }]);
});

const pay = (request: object, options?: object) => () =>
  graph.computeTransfer({ from, to, ...request }, options);

test.each([
  ['"amount": did you mean "value"', pay({ amount: 3n })],
  ['"max_transfers": did you mean "maxTransfers"', pay({ max_transfers: 1 })],
  ['"timeout": did you mean "timeoutMs"', pay({}, { timeout: 5 })],
  ['value belongs in the request', pay({}, { value: 3n })],
  ['timeoutMs belongs in the options', pay({ timeoutMs: 5 })],
  ['onProgress must be a function', pay({}, { onProgress: true })],
  ['did you mean "format"', () => loadGraph(csv, { Format: 'edges-csv' } as never)],
  [
    'did you mean "organizations"',
    () => graphFromSafes({ trusts: [], balances: [], organisations: [to] } as never),
  ],
  ['did you mean "capacity"', () => maxFlow(network, { ...ends, capacities: 'unit' } as never)],
  ['did you mean "limit"', () => allMinCuts(network, { ...ends, limt: 1 } as never)],
  ['did you mean "limit"', () => allMinCutsForPairs(network, { pairs: [], Limit: 1 } as never)],
  ['options must be an object', () => maxFlow(network, null as never)],
  ['pairs must be an array', () => allMinCutsForPairs(network, null as never)],
])('refuses: %s', (message, call) => {
  expect(call).toThrow(message);
  expect(call).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
});

test('one object may serve as both request and options', () => {
  const both = { from, to, value: 3n, timeoutMs: 60_000 };
  expect(graph.computeTransfer(both, both).maxFlowValue).toBe(3n);
});

test.each([false, true])('an unknown address may look mistyped (explain: %s)', (explain) => {
  const unknown = '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed';
  const mistyped = unknown.replace('6053', '6035');
  for (const [request, isMistyped] of [
    [{ from: mistyped, to, explain }, true],
    [{ from, to: mistyped, explain }, true],
    [{ from: unknown, to, explain }, false],
    [{ from, to: mistyped.toLowerCase(), explain }, false],
  ] as const) {
    const transfer = graph.computeTransfer(request);
    expect(transfer.debug.includes('looks mistyped')).toBe(isMistyped);
    expect(transferText(transfer, request).includes('looks mistyped')).toBe(isMistyped);
  }
});
