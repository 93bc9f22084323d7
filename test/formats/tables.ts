// Tables as plain rows and back, so that tests can state what a file means.
import { sourceOfBytes } from '../../src/formats/io/byte-source.js';
import { readGraph, type GraphFormat } from '../../src/formats/read-graph.js';
import { writeGraph } from '../../src/formats/write-graph.js';
import type { EdgeTable } from '../../src/models/edges/table.js';
import type { GraphTable } from '../../src/models/tables.js';
import { AmountColumn } from '../../src/network/amount-column.js';

export type EdgeRow = [from: string, to: string, token: string, capacity: bigint];

export const [A, B, C] = ['a1', 'b2', 'c3'].map((byte) => `0x${byte.repeat(20)}`);

export function read(content: string | Uint8Array, format?: GraphFormat) {
  return readGraph(sourceOfBytes(Buffer.from(content)), format);
}

export function write(table: GraphTable, format: GraphFormat) {
  return Buffer.concat([...writeGraph(table, format)]);
}

function namer({ addresses }: GraphTable) {
  return (i: number) => `0x${Buffer.from(addresses.subarray(20 * i, 20 * i + 20)).toString('hex')}`;
}

export function edgeRows(table: GraphTable): EdgeRow[] {
  if (table.kind !== 'edges') throw new Error('expected edges');
  const name = namer(table);
  const { from, to, token, capacity } = table.edges;
  return Array.from(from, (_, i) => [name(from[i]), name(to[i]), name(token[i]), capacity.get(i)]);
}

export function safesRows(table: GraphTable) {
  if (table.kind !== 'v1') throw new Error('expected safes');
  const name = namer(table);
  const { trusts, balances } = table;
  return {
    organizations: Array.from(table.organizations, name).sort(),
    trusts: Array.from(trusts.token, (token, i) =>
      [name(token), name(trusts.truster[i]), trusts.percent[i]].join(' '),
    ).sort(),
    balances: Array.from(balances.holder, (holder, i) =>
      [name(holder), name(balances.token[i]), balances.amount.get(i)].join(' '),
    ).sort(),
  };
}

export function edgeTable(rows: EdgeRow[]): EdgeTable {
  const names = [...new Set(rows.flatMap((row) => row.slice(0, 3) as string[]))];
  const [from, to, token] = [0, 1, 2].map((column) =>
    Int32Array.from(rows, (row) => names.indexOf(row[column] as string)),
  );
  const capacity = AmountColumn.empty();
  for (const row of rows) capacity.push(row[3]);
  const addresses = Buffer.from(names.map((name) => name.slice(2)).join(''), 'hex');
  return { kind: 'edges', addresses, edges: { from, to, token, capacity } };
}

export function csv(rows: readonly (readonly unknown[])[], delimiter = ',', lineEnd = '\n') {
  return rows.map((row) => row.join(delimiter) + lineEnd).join('');
}
