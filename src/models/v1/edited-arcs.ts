// The arcs of an edited token. Most of its pool stays as it is:
//
//   holder → holding → pool → acceptor                  for an acceptor with no changed edge
//   holder → holding → trust limit → acceptor           for the others, an arc for each edge
//
// So that the second form does not cost an arc for every holder of a popular token, holders are cut
// into groups with a subpool each, and only a group with a changed edge is spelled out.
import type { Accounts } from '../../network/accounts.js';
import { pairOf } from '../../network/nodes.js';
import { ACCOUNT, HOLDING, LIMIT, POOL, SUBPOOL } from '../shared/node-kinds.js';
import type { EditedToken } from './edited-token.js';

const SMALLEST_SUBPOOL = 8;

/** One of the token's nodes. A subpool goes by its first holder, and the pool by the owner. */
export type End = readonly [kind: number, account: number];

export interface TokenArc {
  readonly tail: End;
  readonly head: End;
  readonly capacity: bigint;
}

function capacityBetween(edited: EditedToken, [tailKind, from]: End, [headKind, to]: End): bigint {
  if (tailKind === HOLDING && headKind === LIMIT) return edited.edge(from, to);
  return tailKind === ACCOUNT || tailKind === HOLDING ? edited.holding(from) : edited.limit(to);
}

/** About how many edges need an arc of their own because a holding or a limit was raised. */
export function countSpelledOut(edited: EditedToken): number {
  const holdings = edited.raisedHolders().length;
  const limits = [...edited.changedTo.keys()].filter((to) => edited.isRaisedLimit(to)).length;
  return (holdings && holdings * edited.trusters.length) + limits * edited.balances.size;
}

/** All arcs of the token but those from the pool straight to an acceptor. */
export function arcsOf(edited: EditedToken, accounts: Accounts): TokenArc[] {
  const arcs: TokenArc[] = [];
  const add = (tail: End, head: End, capacity = capacityBetween(edited, tail, head)): void => {
    if (capacity > 0n) arcs.push({ tail, head, capacity });
  };
  const spellOut = (holders: readonly number[], to: number): void => {
    for (const from of holders) add([HOLDING, from], [LIMIT, to], edited.unchangedEdge(from, to));
  };
  const pool: End = [POOL, edited.token];
  const raised = edited.raisedHolders();
  const isRaised = new Set(raised);
  const pooled = [...edited.balances.keys()].filter((from) => !isRaised.has(from));
  const groups = groupsOf(pooled, accounts);
  const groupsInUse = new Set<readonly number[]>();

  for (const from of new Set([...edited.balances.keys(), ...edited.changedFrom.keys()])) {
    add([ACCOUNT, from], [HOLDING, from]);
  }
  for (const from of pooled) add([HOLDING, from], pool);
  const groupOf = new Map(groups.flatMap((group) => group.map((from) => [from, group] as const)));
  const changedGroups = new Map([...edited.changedTo.keys()].map((to) => [to, new Set()]));
  for (const key of edited.capacities.keys()) {
    const [from, to] = pairOf(key);
    add([HOLDING, from], [LIMIT, to]);
    changedGroups.get(to)?.add(groupOf.get(from));
  }
  for (const to of edited.gatedAcceptors()) {
    add([LIMIT, to], [ACCOUNT, to]);
    if (edited.hubLimit(to) === 0n) continue;
    spellOut(raised, to);
    const changed = changedGroups.get(to);
    if (!changed) add(pool, [LIMIT, to]);
    for (const group of changed ? groups : []) {
      if (groups.length === 1 || changed?.has(group) || edited.isRaisedLimit(to)) {
        spellOut(group, to);
      } else {
        add([SUBPOOL, group[0]], [LIMIT, to]);
        groupsInUse.add(group);
      }
    }
  }
  for (const group of groupsInUse)
    for (const from of group) add([HOLDING, from], [SUBPOOL, group[0]]);
  return arcs;
}

/** About as many groups as each has holders, which makes the fewest arcs for one changed edge. */
function groupsOf(holders: readonly number[], accounts: Accounts): (readonly number[])[] {
  if (holders.length <= SMALLEST_SUBPOOL) return [holders];
  const sorted = holders.toSorted((left, right) => accounts.compare(left, right));
  const size = Math.max(SMALLEST_SUBPOOL, Math.ceil(Math.sqrt(sorted.length)));
  return Array.from({ length: Math.ceil(sorted.length / size) }, (_, group) =>
    sorted.slice(group * size, (group + 1) * size),
  );
}
