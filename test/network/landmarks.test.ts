import { expect, it } from 'vitest';
import { parseAddress } from '../../src/core/address.js';
import { buildSnapshot } from '../../src/models/build-snapshot.js';
import { edgeTableOf } from '../../src/models/edges/read-rows.js';
import { Graph } from '../../src/models/graph.js';
import { markLandmarks } from '../../src/network/landmarks.js';
import { computeTransfer } from '../../src/transfer/compute-transfer.js';
import { account, edge } from '../support/random-networks.js';

const RING = 800;
const ring = (first: number) =>
  Array.from({ length: RING }, (_, at) =>
    edge(first + at, first + ((at + 1) % RING), first + at, 9n),
  );

/** Three rings. The first leads to the second, and the third is by itself. */
function setUp() {
  const graph = new Graph(
    buildSnapshot(edgeTableOf([...ring(0), ...ring(1000), ...ring(2000), edge(5, 1005, 5, 7n)])),
  );
  const { network } = graph.model;
  const { landmarks, outgoing, incoming } = graph.snapshot.network;
  const node = (index: number) => network.accounts.find(parseAddress(account(index), 'account'));
  const ruledOut = () =>
    [0, 1000, 2000]
      .flatMap((from) =>
        [1, 1001, 2001].map((to) => Number(network.rulesOutRoute(node(from), node(to)))),
      )
      .join('');
  const most = (from: number, to: number) =>
    computeTransfer(graph, { from: account(from), to: account(to) });
  return {
    graph,
    network,
    node,
    ruledOut,
    most,
    mark: () => [...markLandmarks(landmarks, outgoing, incoming)],
  };
}

it('rules out just the routes that are not there, and changes no answer', () => {
  const { ruledOut, most, mark } = setUp();
  const before = [most(0, 1001), most(1000, 1)];
  expect(ruledOut()).toBe('000000000');
  mark();
  expect(ruledOut()).toBe('001' + '101' + '110');
  expect([most(0, 1001), most(1000, 1)]).toEqual(before);
});

it.each(['before', 'after'])('lets a route through that an update adds %s the marking', (when) => {
  const { graph, most, mark } = setUp();
  if (when === 'after') mark();
  expect(most(0, 2001).maxFlowValue).toBe(0n);
  graph.update({ kind: 'edges', edges: [edge(1001, 3000, 1001, 4n), edge(3000, 2005, 3000, 4n)] });
  if (when === 'before') mark();
  expect(most(0, 2001).maxFlowValue).toBe(4n);
});

it("heeds a request's own arcs only until they are rolled back", () => {
  const { network, node, ruledOut, mark } = setUp();
  mark();
  const before = ruledOut();
  network.mark();
  network.setArc(node(2000), node(0), 1);
  expect(ruledOut().slice(6)).toBe('000');
  network.rollBack();
  expect(ruledOut()).toBe(before);
});
