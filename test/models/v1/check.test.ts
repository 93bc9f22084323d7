import { expect, it } from 'vitest';
import { parseAddress } from '../../../src/core/address.js';
import { NEVER_CANCELLED } from '../../../src/core/cancellation.js';
import { buildSnapshot } from '../../../src/models/build-snapshot.js';
import { edgeTableOf } from '../../../src/models/edges/read-rows.js';
import { Graph } from '../../../src/models/graph.js';
import type { Case } from '../../../src/models/model.js';
import { v1TableOf } from '../../../src/models/v1/read-rows.js';
import { account, edge, safesOf } from '../../support/random-networks.js';

type Row = readonly [from: number, to: number, token: number, value: bigint];

function check(graph: Graph, value: bigint, rows: readonly Row[]) {
  const node = (index: number) =>
    graph.model.network.accounts.find(parseAddress(account(index), 'account'));
  const steps = rows.map((row) => ({
    from: node(row[0]),
    to: node(row[1]),
    token: node(row[2]),
    value: row[3],
  }));
  const opened = graph.model.open(node(0), node(1));
  (opened as Case).finish({ value, steps }, NEVER_CANCELLED);
}

const listed = new Graph(
  buildSnapshot(
    edgeTableOf([
      edge(0, 1, 0, 5n),
      edge(0, 2, 0, 9n),
      edge(2, 1, 0, 7n),
      edge(2, 1, 2, 9n),
      edge(0, 2, 2, 9n),
    ]),
  ),
);

it.each<[string, bigint, Row[]]>([
  ['do not add up', 4n, [[0, 1, 0, 5n]]],
  ['step 0 is empty', 0n, [[0, 1, 0, 0n]]],
  ['step 0 exceeds', 6n, [[0, 1, 0, 6n]]],
  ['step 0 exceeds', 1n, [[0, 1, 2, 1n]]],
  [
    'step 1 exceeds',
    10n,
    [
      [0, 1, 0, 5n],
      [0, 2, 0, 5n],
      [2, 1, 2, 5n],
    ],
  ],
  [
    'step 2 exceeds',
    8n,
    [
      [0, 1, 0, 4n],
      [0, 2, 2, 4n],
      [2, 1, 0, 4n],
    ],
  ],
  [
    'already sent',
    3n,
    [
      [2, 1, 2, 3n],
      [0, 2, 0, 3n],
    ],
  ],
])('refuses an answer on an edge list: %s', (reason, value, rows) => {
  expect(() => check(listed, value, rows)).toThrow(reason);
});

it('refuses a step after the one that overshot a ceiling', () => {
  const safes = safesOf(
    [[1, 4, 50]],
    [
      [0, 4, 30n],
      [1, 1, 100n],
      [1, 4, 40n],
    ],
  );
  const pooled = new Graph(buildSnapshot(v1TableOf(safes)));
  check(pooled, 30n, [
    [0, 1, 4, 10n],
    [0, 1, 4, 20n],
  ]);
  expect(() =>
    check(pooled, 30n, [
      [0, 1, 4, 20n],
      [0, 1, 4, 10n],
    ]),
  ).toThrow(expect.objectContaining({ code: 'INTERNAL' }));
});
