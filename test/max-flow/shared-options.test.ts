// An option of one call, given to each of the others.
import { describe, expect, test } from 'vitest';
import {
  allMinCuts,
  allMinCutsForPairs,
  maxFlow,
  maxFlowValue,
  maxFlowWithLowerBounds,
  minCut,
  prepareNetwork,
} from '../../src/max-flow/index.js';
import { forSeeds } from '../support/random-networks.js';

const ends = { source: 1, sink: 3 };
const graphOf = (...rows: number[][]) => ({
  nodeCount: 3,
  edges: rows.map(([from, to, least, most]) => ({ from, to, data: { least, most } })),
});
const chain = graphOf([1, 2, 0, 5], [2, 3, 0, 5]);
const most = { capacity: 'most' };

const listed = (result) => (Symbol.iterator in result ? [...result] : result);
const ONE_SHOTS = Object.entries({ maxFlow, maxFlowValue, minCut, allMinCuts });

/** Every place where options can be given, as a function of a graph and more options. */
const PLACES = [
  ...ONE_SHOTS.flatMap(([name, call]) => [
    [name, (graph, more) => listed(call(graph, { ...ends, ...most, ...more }))],
    [
      `the method ${name}`,
      (graph, more) => listed(prepareNetwork(graph, most)[name]({ ...ends, ...more })),
    ],
    [
      `prepareNetwork before ${name}`,
      (graph, more) => listed(prepareNetwork(graph, { ...most, ...more })[name](ends)),
    ],
  ]),
  [
    'allMinCutsForPairs',
    (graph, more) => [...allMinCutsForPairs(graph, { ...most, pairs: [ends], ...more })[0].cuts],
  ],
  [
    'an entry of pairs',
    (graph, more) => [
      ...allMinCutsForPairs(graph, { ...most, pairs: [{ ...ends, ...more }] })[0].cuts,
    ],
  ],
] as [string, (graph, more?) => unknown][];

const refusalOf = (option: string) =>
  expect.objectContaining({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(option) });

describe.each(PLACES)('%s', (place, ask) => {
  test.each([
    ['cannot be met', graphOf([1, 2, 7, 9], [2, 3, 0, 5])],
    ['lower the maximum', graphOf([1, 3, 0, 5], [3, 1, 2, 5])],
    ['cannot be met where nothing flows', graphOf([1, 2, 1, 5])],
    ['are above the capacity', graphOf([1, 3, 6, 5])],
  ])('refuses lower bounds that %s', (_, graph) => {
    expect(() => ask(graph, { lowerBound: 'least' })).toThrow(refusalOf('lowerBound'));
  });

  test.each([
    { lowerBound: 'least' },
    { lowerBound: () => 4 },
    { lowerBound: undefined },
    { lowerBound: null },
    { capacity: 'most' },
    { capacity: (data) => data.most },
    { limit: 2 },
    { ...ends, pairs: [ends] },
  ])('answers as ever with %o, which changes nothing', (more) => {
    expect(ask(chain, more)).toEqual(ask(chain));
  });

  test('honours or refuses another capacity', () => {
    const asked = () => ask(chain, { capacity: 'unit' });
    if (/method|entry/.test(place)) expect(asked).toThrow(refusalOf('capacity of edges[0]'));
    else expect([asked()].flat()[0]).toMatchObject({ value: 1n });
  });

  if (!/allMinCuts|entry/.test(place)) return;
  test('honours a limit', () => {
    expect([ask(chain), ask(chain, { limit: 1 })]).toMatchObject([{ length: 2 }, { length: 1 }]);
    expect(() => ask(chain, { limit: -1 })).toThrow(refusalOf('limit'));
  });
});

test('an answer that is given with lower bounds holds under them', () => {
  const counts = { answered: 0, refused: 0 };
  forSeeds(300, (random) => {
    const rows = Array.from({ length: random.between(2, 7) }, () => [
      random.between(1, 4),
      random.between(1, 4),
      random.chance(0.3) ? 1 : 0,
      random.between(1, 5),
    ]);
    const graph = graphOf(...rows);
    const options = { ...ends, capacity: 'most', lowerBound: 'least' } as const;
    const bounded = maxFlowWithLowerBounds(graph, options);
    const plain = maxFlow(graph, { ...ends, capacity: 'most' });
    const isSame = bounded.value === plain.value && bounded.reason === plain.reason;
    const flowOn = (edge) => plain.flowEdges.find((used) => used.edge === edge)?.flow ?? 0n;
    const meetsBounds = plain.feasible
      ? graph.edges.every((edge) => flowOn(edge) >= edge.data.least)
      : isSame;
    for (const [name, call] of ONE_SHOTS) {
      const holds = name === 'maxFlow' ? meetsBounds : isSame;
      if (holds)
        expect(listed(call(graph, options))).toEqual(listed(call(graph, { ...ends, ...most })));
      else expect(() => call(graph, options)).toThrow(refusalOf('lowerBound'));
    }
    if (rows.some(([, , least]) => least > 0)) counts[isSame ? 'answered' : 'refused']++;
  });
  expect(Math.min(counts.answered, counts.refused)).toBeGreaterThan(50);
});

test('the options that a network was prepared with still suit it after the edges change', () => {
  const graph = graphOf([1, 3, 0, 5]);
  const options = { ...ends, capacity: 'most', lowerBound: 'least' } as const;
  const network = prepareNetwork(graph, options);
  graph.edges[0].data = { least: 8, most: 9 };
  expect(network.maxFlowValue(options).value).toBe(5n);
});

test("a question's limit goes before the network's, and a pair's within the call's", () => {
  const network = prepareNetwork(chain, { ...most, limit: 1 });
  expect([...network.allMinCuts({ ...ends, limit: 2 })]).toHaveLength(2);
  const [{ cuts }] = allMinCutsForPairs(chain, {
    ...most,
    limit: 1,
    pairs: [{ ...ends, limit: 2 }],
  });
  expect([...cuts]).toHaveLength(1);
});

test('minCut refuses a limit of no cuts', () => {
  expect(() => minCut(chain, { ...ends, ...most, limit: 0 })).toThrow(refusalOf('limit'));
});

test('pairs and a single pair do not stand in for each other', () => {
  for (const call of [maxFlow, maxFlowValue, maxFlowWithLowerBounds, minCut, allMinCuts]) {
    expect(() => call(chain, { ...most, pairs: [ends] })).toThrow(refusalOf('pairs'));
  }
  expect(() => allMinCutsForPairs(chain, { ...most, ...ends })).toThrow(refusalOf('source'));
});
