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
const KIND_BITS = 3;

/**
 * One of the token's nodes, as its kind and its account in one number, since a snapshot can have
 * millions. A subpool goes by its first holder, and the pool by the owner.
 */
export type End = number;

function endOf(kind: number, account: number): End {
  return (account << KIND_BITS) | kind;
}

export function kindOf(end: End): number {
  return end & ((1 << KIND_BITS) - 1);
}

export function accountOf(end: End): number {
  return end >> KIND_BITS;
}

function capacityBetween(edited: EditedToken, tail: End, head: End): bigint {
  const [from, to] = [accountOf(tail), accountOf(head)];
  if (kindOf(tail) === HOLDING && kindOf(head) === LIMIT) return edited.edge(from, to);
  const isFromHolder = kindOf(tail) === ACCOUNT || kindOf(tail) === HOLDING;
  return isFromHolder ? edited.holding(from) : edited.limit(to);
}

/** About how many edges need an arc of their own because a holding or a limit was raised. */
export function countSpelledOut(edited: EditedToken): number {
  const holdings = edited.raisedHolders().length;
  const limits = [...edited.changedTo.keys()].filter((to) => edited.isRaisedLimit(to)).length;
  return (holdings && holdings * edited.trusters.length) + limits * edited.balances.size;
}

/** All arcs of the token but those from the pool straight to an acceptor. */
export function forEachArc(
  edited: EditedToken,
  accounts: Accounts,
  visit: (tail: End, head: End, capacity: bigint) => void,
): void {
  const add = (tail: End, head: End, capacity = capacityBetween(edited, tail, head)): void => {
    if (capacity > 0n) visit(tail, head, capacity);
  };
  const spellOut = (holders: readonly number[], to: number): void => {
    for (const from of holders)
      add(endOf(HOLDING, from), endOf(LIMIT, to), edited.unchangedEdge(from, to));
  };
  const pool = endOf(POOL, edited.token);
  const raised = edited.raisedHolders();
  const isRaised = new Set(raised);
  const pooled = [...edited.balances.keys()].filter((from) => !isRaised.has(from));
  const groups = groupsOf(pooled, accounts);
  const groupsInUse = new Set<readonly number[]>();

  for (const from of edited.balances.keys()) add(endOf(ACCOUNT, from), endOf(HOLDING, from));
  for (const from of edited.changedFrom.keys()) {
    if (!edited.balances.has(from)) add(endOf(ACCOUNT, from), endOf(HOLDING, from));
  }
  for (const from of pooled) add(endOf(HOLDING, from), pool);
  const groupOf = new Map<number, readonly number[]>();
  for (const group of groups) for (const from of group) groupOf.set(from, group);
  /** By receiver, the groups that have a changed edge to it. */
  const changedGroups = new Map<number, Set<readonly number[] | undefined>>();
  for (const key of edited.capacities.keys()) {
    const [from, to] = pairOf(key);
    add(endOf(HOLDING, from), endOf(LIMIT, to));
    changedGroups.set(to, (changedGroups.get(to) ?? new Set()).add(groupOf.get(from)));
  }
  for (const to of edited.gatedAcceptors()) {
    add(endOf(LIMIT, to), endOf(ACCOUNT, to));
    if (edited.hubLimit(to) === 0n) continue;
    spellOut(raised, to);
    const changed = changedGroups.get(to);
    if (!changed) {
      add(pool, endOf(LIMIT, to));
      continue;
    }
    const isWhollySpelledOut = groups.length === 1 || edited.isRaisedLimit(to);
    for (const group of groups) {
      if (isWhollySpelledOut || changed.has(group)) {
        spellOut(group, to);
      } else {
        add(endOf(SUBPOOL, group[0]), endOf(LIMIT, to));
        groupsInUse.add(group);
      }
    }
  }
  for (const group of groupsInUse)
    for (const from of group) add(endOf(HOLDING, from), endOf(SUBPOOL, group[0]));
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
