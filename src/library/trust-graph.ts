import { PathfinderError } from '../core/errors.js';
import { optionsOf } from '../core/options.js';
import type { AccountDetails } from '../models/account.js';
import { buildSnapshot } from '../models/build-snapshot.js';
import type { Change } from '../models/change.js';
import type { Edge } from '../models/edges/schema.js';
import { Graph } from '../models/graph.js';
import { listOf } from '../models/shared/row-reader.js';
import type { GraphTable } from '../models/tables.js';
import type { NetworkKind } from '../models/types.js';
import type { V1Rows } from '../models/v1/schema.js';
import { computeTransfer } from '../transfer/compute-transfer.js';
import type { Transfer, TransferOptions, TransferRequest } from '../transfer/types.js';
import { type V2Update, changeOf } from './rows.js';

/** A Circles network in memory. All calls are synchronous. */
export interface TrustGraph {
  /** The number of edges, after all updates so far. */
  readonly edgeCount: number;
  /** Sets the capacities of edges, all or none. Zero deletes. Returns the new number of edges. */
  updateEdges(edges: Iterable<Edge>): number;
  /**
   * Finds the steps of a payment. One that falls short is a result, and says why in `limitedBy`.
   *
   * @example
   * ```ts
   * import { graphFromEdges } from 'circles-pathfinder';
   *
   * const [from, to] = ['0x' + 'a'.repeat(40), '0x' + 'b'.repeat(40)];
   * const graph = graphFromEdges([{ from, to, tokenOwner: from, capacity: 7n }]);
   * const { maxFlowValue, limitedBy } = graph.computeTransfer({ from, to, value: 10n });
   * console.log(maxFlowValue, limitedBy); // 7n network
   * ```
   */
  computeTransfer(request: TransferRequest, options?: TransferOptions | null): Transfer;
  /** An account's holdings and trusts, or undefined for an address that the graph does not know. */
  getAccount(address: string): AccountDetails | undefined;
}

/** What the library's loaders return: a `TrustGraph` that can also follow its Hub's own rows. */
export interface LoadedGraph extends TrustGraph {
  /** Whose rules it follows: those of an edge list, or of the v1 or the v2 Hub. */
  readonly kind: NetworkKind;
  /**
   * Sets rows of the network's Hub, all or none. Values are absolute, a later row overrides an
   * earlier one, and zero removes. Returns the new number of edges. An edge list has no such rows.
   *
   * @example
   * ```ts
   * import { graphFromV2 } from 'circles-pathfinder';
   *
   * const [from, to] = ['0x' + 'a'.repeat(40), '0x' + 'b'.repeat(40)];
   * const graph = graphFromV2({ block: 1, timestamp: 1_771_200_000, humans: [from, to] });
   * graph.updateRows({
   *   block: 2,
   *   trusts: [{ truster: to, trustee: from }],
   *   balances: [{ holder: from, token: from, amount: 5n }],
   * });
   * const { maxFlowValue, graphBlock } = graph.computeTransfer({ from, to });
   * console.log(maxFlowValue, graphBlock); // 5n 2
   * ```
   */
  updateRows(rows: V1Rows | V2Update): number;
}

export function trustGraphOf(table: GraphTable): LoadedGraph {
  return wrap(new Graph(buildSnapshot(table)));
}

function wrap(graph: Graph): LoadedGraph {
  let runningSearches = 0;
  const update = (name: string, change: Change): number => {
    if (runningSearches > 0) {
      const message = `${name} cannot be called from a callback of computeTransfer`;
      throw new PathfinderError('INVALID_ARGUMENT', message);
    }
    graph.admit(change);
    graph.update(change);
    if (graph.shouldFold) graph.fold();
    return graph.edgeCount;
  };
  return {
    kind: graph.kind,
    get edgeCount() {
      return graph.edgeCount;
    },
    updateEdges: (edges) => update('updateEdges', { kind: 'edges', edges: listOf(edges, 'edges') }),
    updateRows: (rows) => update('updateRows', changeOf(rows, graph.kind)),
    computeTransfer(request, options) {
      runningSearches++;
      try {
        return computeTransfer(graph, request, optionsOf(options));
      } finally {
        runningSearches--;
      }
    },
    getAccount: (address) => graph.describe(address),
  };
}
