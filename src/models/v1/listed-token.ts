// What version 1 of the logs meant by an update on a v1 network: it *listed* every token that it
// named, so that the token has the edges that it had then, all under the edge-list rule.
//
// No changed edges can stand in for that, since a listed token also takes later updates otherwise. It
// stays listed when an edge is set to what the Hub's rules give, and when a truster's own balance moves.
import { PathfinderError } from '../../core/errors.js';
import { pairKey } from '../../network/nodes.js';
import type { EdgeRow } from '../edges/read-rows.js';
import type { Pools } from '../shared/pools.js';
import { type Bearing, type Capacities, EditedToken, type TokenEdits } from './edited-token.js';
import type { Hub } from './hub.js';

/** Version 1 of the logs refused more, and a stored update must fare as it did then. */
const MAX_EDGES_TO_LIST = 2_000_000;

/** For the tokens that are not listed yet. */
export function checkRoomToList(tokens: readonly number[], pools: Pools): void {
  const pairs = tokens.reduce((sum, token) => sum + pools.pairsIn(token), 0);
  if (pairs > MAX_EDGES_TO_LIST) {
    const message = `the update lists about ${pairs} edges, more than the limit of ${MAX_EDGES_TO_LIST}`;
    throw new PathfinderError('LIMIT_EXCEEDED', message);
  }
}

export function listToken(edited: EditedToken, hub: Hub): ListedToken {
  const capacities = new Map<number, bigint>();
  edited.forEachEdge((from, to, capacity) => capacities.set(pairKey(from, to), capacity));
  return new ListedToken(hub, edited.token, capacities);
}

/** A token to which the Hub's rules give no holder and no limit, so that every edge is a changed one. */
export class ListedToken extends EditedToken {
  constructor(hub: Hub, token: number, capacities: Capacities) {
    super(hub, token, capacities, []);
  }

  override get edits(): TokenEdits {
    return { token: this.token, capacities: this.capacities, isListed: true };
  }

  override hubLimit(): bigint {
    return 0n;
  }

  override limitKeepsRules(): boolean {
    return false;
  }

  override gatedAcceptors(): number[] {
    return [...new Set([...this.changedTo.keys(), ...this.trusters])];
  }

  /** Its own edges, less all those of its pool. */
  override edgesGained(): number {
    const pooled = new EditedToken(this.hub, this.token);
    let gained = super.edgesGained();
    for (const to of pooled.trusters) {
      if (pooled.hubLimit(to) > 0n)
        gained -= pooled.balances.size - Number(pooled.balances.has(to));
    }
    return gained;
  }

  /** A row that names the token ends its listing. Its other edges stay as they are. */
  override editsAfterRows(bearing: Bearing): TokenEdits {
    if (!bearing.isNamed) return this.edits;
    const { token } = this;
    const pooled = new EditedToken(this.hub, token);
    const rows: EdgeRow[] = [];
    pooled.forEachEdge((from, to) => rows.push({ from, to, token, capacity: 0n }));
    this.forEachEdge((from, to, capacity) => rows.push({ from, to, token, capacity }));
    const { capacities } = pooled.editsWith(rows);
    return new EditedToken(this.hub, token, capacities).editsAfterRows(bearing);
  }
}
