// What `inspect` reports of a graph file or a backup.
import { ADDRESS_BYTES, compareAddresses, formatAddress } from '../../core/address.js';
import type { GraphFormat } from '../../formats/detect-format.js';
import type { Graph } from '../../models/graph.js';
import type { GraphTable } from '../../models/tables.js';
import type { V1Table } from '../../models/v1/table.js';
import { type BackupFacts, readBackup } from '../../store/directory/backup.js';
import { graphOf, openGraphFile } from '../graph-files.js';
import { type V2Counts, v2Counts } from './summary-v2.js';

const BUSIEST_COUNT = 5;

/** What `pathfinder inspect --json` prints. */
export interface GraphSummary extends Partial<V2Counts>, Partial<BackupFacts> {
  readonly format: GraphFormat | 'graph-state';
  readonly bytes: number;
  readonly accounts: number;
  /** As the server counts them, without repeated, zero and self rows. */
  readonly edges?: number;
  /** Of an edge list. */
  readonly rows?: number;
  readonly busiest: readonly { address: string; links: number }[];
}

export function summarise(path: string, givenFormat?: GraphFormat): GraphSummary {
  const backup = givenFormat ? undefined : readBackup(path);
  if (backup) {
    const { graph, facts, size } = backup;
    return { format: 'graph-state', bytes: size, ...facts, ...contentsOf(graph.toTable(), graph) };
  }
  const file = openGraphFile(path, givenFormat);
  return { format: file.format, bytes: file.size, ...contentsOf(file.table, graphOf(file)) };
}

function contentsOf(table: GraphTable, graph: Graph): Omit<GraphSummary, 'format' | 'bytes'> {
  const { accountCount: accounts, edgeCount: edges } = graph;
  return { accounts, edges, ...rowCounts(table), busiest: busiestAccounts(table) };
}

function rowCounts(table: GraphTable): Partial<GraphSummary> {
  if (table.kind === 'edges') return { rows: table.edges.from.length };
  return table.kind === 'v2' ? v2Counts(table) : v1Counts(table);
}

function v1Counts(table: V1Table): Partial<GraphSummary> {
  const { block, organizations, trusts, balances } = table;
  let total = 0n;
  for (let row = 0; row < balances.amount.length; row++) total += balances.amount.get(row);
  return {
    ...(block && { block: block.number, timestamp: block.timestamp }),
    organizations: new Set(organizations).size,
    trusts: trusts.token.length,
    balances: balances.amount.length,
    totalBalance: String(total),
  };
}

/** A link is a trust or edge row between an account and another one. */
function busiestAccounts(table: GraphTable): GraphSummary['busiest'] {
  const { addresses } = table;
  const [tails, heads] =
    table.kind === 'edges'
      ? [table.edges.from, table.edges.to]
      : [table.kind === 'v2' ? table.trusts.trustee : table.trusts.token, table.trusts.truster];
  const links = new Int32Array(addresses.length / ADDRESS_BYTES);
  tails.forEach((tail, row) => {
    if (tail === heads[row]) return;
    links[tail]++;
    links[heads[row]]++;
  });
  return [...links.keys()]
    .filter((account) => links[account] > 0)
    .sort((a, b) => links[b] - links[a] || compareAddresses(addresses, a, addresses, b))
    .slice(0, BUSIEST_COUNT)
    .map((account) => ({ address: formatAddress(addresses, account), links: links[account] }));
}
