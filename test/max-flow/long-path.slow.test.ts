// Any recursion over nodes would overflow the stack here.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { maxFlowWithLowerBounds, prepareNetwork } from '../../src/max-flow/index.js';

const nodeCount = 1_000_000;
const ends = { source: 1, sink: nodeCount };
const narrow = [300_000, 700_000];
const edges = Array.from({ length: nodeCount - 1 }, (_, index) => ({
  from: index + 1,
  to: index + 2,
  data: narrow.includes(index + 1) ? 3 : 5,
}));
const graph = { nodeCount, edges };

test('a path of a million nodes has a flow and cuts', () => {
  const network = prepareNetwork(graph);
  const result = network.maxFlow(ends);
  expect(result.feasible && [result.value, result.flowEdges.length]).toEqual([3n, edges.length]);
  expect(network.minCut(ends).sourceSide.length).toBe(narrow[0]);
  expect(Array.from(network.allMinCuts(ends), (cut) => cut.sourceSide.length)).toEqual(narrow);
});

test('the command solves over 2^20 edges, which it gives straight to push-relabel', () => {
  const shortcuts = Array.from({ length: 50_000 }, (_, index) => `a ${index + 1} ${index + 3} 1\n`);
  const input = [
    `p max ${nodeCount} ${edges.length + shortcuts.length}\nn 1 s\nn ${nodeCount} t\n`,
    ...edges.map(({ from, to, data }) => `a ${from} ${to} ${data}\n`),
    ...shortcuts,
  ].join('');
  const run = (...flags: string[]) =>
    execFileSync(process.execPath, ['dist/cli/main.js', 'max-flow', '-', ...flags], {
      input,
      encoding: 'utf8',
      maxBuffer: Infinity,
    });
  const [value, ...lines] = run().trimEnd().split('\n');
  const balance = new Int32Array(nodeCount + 1);
  for (const line of lines) {
    const [, from, to, flow] = line.split(' ').map(Number);
    balance[from] -= flow;
    balance[to] += flow;
  }
  expect([value, lines.length]).toEqual(['s 3', edges.length + shortcuts.length]);
  expect([balance[1], ...balance.filter((amount) => amount !== 0)]).toEqual([-3, -3, 3]);
  expect(run('--cut').endsWith('n 300000\na 300000 300001 3\n')).toBe(true);
});

test('with unit capacities, each of its nodes is a component of its own', () => {
  const cuts = prepareNetwork(graph, { capacity: 'unit' }).allMinCuts({ ...ends, limit: 3 });
  expect(Array.from(cuts, (cut) => cut.sourceSide)).toEqual([[1], [1, 2], [1, 2, 3]]);
});

test('it meets lower bounds, or proves that it cannot', () => {
  const met = maxFlowWithLowerBounds(graph, { ...ends, lowerBound: () => 2 });
  expect(met.feasible && met.value).toBe(3n);
  const lowerBound = (_, { from }) => (from === 1 ? 4 : 0);
  const unmet = maxFlowWithLowerBounds(graph, { ...ends, lowerBound });
  expect('nodes' in unmet && [unmet.nodes.length, unmet.canLeave]).toEqual([narrow[0] - 1, 3n]);
});
