// What the two kinds of change do to a token's edits.
import { pairKey, pairOf } from '../../network/nodes.js';
import type { EdgeRow } from '../shared/row-reader.js';
import { EditedToken, NO_EDITS, type TokenEdits } from './edited-token.js';
import type { Safes } from './safes.js';

/** How a change of the Hub's rows bears on one token. */
export interface Bearing {
  /** The accounts whose edges out, and whose edges in, the rows decide. */
  readonly senders: Set<number>;
  readonly receivers: Set<number>;
  /** Whether a row is for this very token. */
  isNamed: boolean;
}

/** An edge that is set to what the Hub's rules give is no longer changed. */
export function withEdges(before: EditedToken, rows: readonly EdgeRow[]): TokenEdits {
  const capacities = new Map(before.edits.capacities);
  for (const { from, to, capacity } of rows) {
    if (from < 0 || to < 0) continue;
    if (capacity === before.hubEdge(from, to)) capacities.delete(pairKey(from, to));
    else capacities.set(pairKey(from, to), capacity);
  }
  return { capacities, isListed: before.edits.isListed };
}

/** The same edges, all of them under the edge-list rule. */
export function listed(safes: Safes, before: EditedToken): EditedToken {
  const capacities = new Map<number, bigint>();
  before.forEachEdge((from, to, capacity) => capacities.set(pairKey(from, to), capacity));
  return new EditedToken(safes, before.token, { capacities, isListed: true });
}

/**
 * The Hub's rows are the later word, so each edge that they bear on goes back to the Hub's rules.
 * A listed token goes back to them when a row names it, and its other edges stay as they are.
 */
export function afterRows(safes: Safes, before: EditedToken, bearing: Bearing): TokenEdits {
  const { isListed } = before.edits;
  if (isListed && !bearing.isNamed) return before.edits;
  const { capacities } = isListed ? unlisted(safes, before) : before.edits;
  const kept = [...capacities].filter(([key]) => {
    const [from, to] = pairOf(key);
    return !bearing.senders.has(from) && !bearing.receivers.has(to);
  });
  return { capacities: new Map(kept), isListed: false };
}

function unlisted(safes: Safes, before: EditedToken): TokenEdits {
  const { token } = before;
  const plain = new EditedToken(safes, token, NO_EDITS);
  const rows: EdgeRow[] = [];
  plain.forEachEdge((from, to) => rows.push({ from, to, token, capacity: 0n }));
  before.forEachEdge((from, to, capacity) => rows.push({ from, to, token, capacity }));
  return withEdges(plain, rows);
}
