import { execFileSync } from 'node:child_process';
import { parseAddress } from '../../src/core/address.js';
import { MAX_AMOUNT } from '../../src/core/amount.js';
import { SOURCE_SIDE } from '../../src/flow/network.js';
import type { Graph } from '../../src/models/graph.js';
import type { Pair } from './workloads.js';

/** Stands for "no limit", and leaves room in 128 bits for sums. */
const UNLIMITED = 2n ** 120n;
const MAX_CAPACITY = 2n ** 96n;

export interface LemonAnswer {
  readonly value: bigint;
  readonly ms: number;
}

/** Solves each pair on the very arcs that our server searches. */
export function runLemon(program: string, graph: Graph, pairs: readonly Pair[]): LemonAnswer[] {
  const { network } = graph.model;
  const lists: Buffer[] = [];
  let arcCount = 0;
  for (let tail = 0; tail < network.nodeCount; tail++) {
    const rows = Array.from(
      network.neighborsOf(tail, SOURCE_SIDE),
      (head) => `${tail} ${head} ${narrowed(network.capacityOf(0, tail, head))}\n`,
    );
    arcCount += rows.length;
    lists.push(Buffer.from(rows.join('')));
  }
  const node = (address: string): number => network.accounts.find(parseAddress(address, 'account'));
  const input = Buffer.concat([
    Buffer.from(`${network.nodeCount} ${arcCount}\n`),
    ...lists,
    Buffer.from(pairs.map(({ from, to }) => `${node(from)} ${node(to)}\n`).join('')),
  ]);
  const lines = execFileSync(program, { input, encoding: 'utf8' }).trim().split('\n');
  return lines
    .map((line) => line.split(' '))
    .map(([value, ms]) => ({ value: BigInt(value), ms: Number(ms) }));
}

function narrowed(capacity: bigint): bigint {
  if (capacity === MAX_AMOUNT) return UNLIMITED;
  if (capacity > MAX_CAPACITY) throw new Error('The LEMON driver takes capacities up to 2^96');
  return capacity;
}
