// From edges as callers write them to columns, and to a network's accounts.
import type { Network } from '../../network/network.js';
import { ChangeAddresses } from '../shared/change-addresses.js';
import { listOf, readColumns } from '../shared/row-reader.js';
import { EDGE_SCHEMA, type Edge } from './schema.js';
import type { EdgeTable } from './table.js';

export function edgeTableOf(edges: Iterable<Edge>): EdgeTable {
  return { kind: 'edges', ...readColumns(EDGE_SCHEMA, { edges: listOf(edges, 'edges') }) };
}

/** An edge between accounts. An unknown one is -1. */
export interface EdgeRow {
  readonly from: number;
  readonly to: number;
  readonly token: number;
  readonly capacity: bigint;
}

/** Rows that lead to themselves are left out. Only a positive edge makes an address an account. */
export function edgeRowsOf(
  network: Network,
  given: readonly Edge[],
): { rows: EdgeRow[]; accounts: ChangeAddresses } {
  const { addresses, edges } = edgeTableOf(given);
  const accounts = new ChangeAddresses(network, addresses);
  const rows: EdgeRow[] = [];
  given.forEach(({ capacity }, row) => {
    if (edges.from[row] === edges.to[row]) return;
    const [from, to, token] = [edges.from, edges.to, edges.token].map((column) =>
      capacity > 0n ? accounts.at(column[row]) : accounts.known(column[row]),
    );
    rows.push({ from, to, token, capacity });
  });
  return { rows, accounts };
}
