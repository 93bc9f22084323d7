// Pairs of accounts to try as payer and payee.
import { Random } from '../../core/random.js';
import { SOURCE_SIDE } from '../../flow/network.js';
import type { Model } from '../../models/model.js';
import { ACCOUNT } from '../../models/shared/node-kinds.js';

const WALKS = 400;
/** Most accounts of a network may have nothing to send. */
const MOST_STARTS = 20_000;
const HOPS_PER_WALK = 5;
const RANDOM_DRAWS = 400;

export interface Pair {
  readonly from: string;
  readonly to: string;
}

/**
 * Few pairs of a real network are connected, so a payee is found by walking away from the payer. The
 * ends of the longest walks come first.
 */
export function connectedPairs({ network }: Model): Pair[] {
  const { accounts, nodes } = network;
  if (accounts.count === 0) return [];
  const random = new Random(1);
  const nextAccount = (node: number): number | undefined => {
    const next = network.neighborsOf(node, SOURCE_SIDE);
    if (next.length === 0) return undefined;
    // The widest arcs come first, and are favoured.
    const chosen = next[Math.floor(random.fraction() * random.fraction() * next.length)];
    return nodes.kinds[chosen] === ACCOUNT ? chosen : nextAccount(chosen);
  };
  const walks: number[][] = [];
  for (let starts = 0; starts < MOST_STARTS && walks.length < WALKS; starts++) {
    let node: number | undefined = nodes.find(ACCOUNT, random.between(0, accounts.count));
    const visited = new Set<number>();
    for (let hops = 0; node !== undefined && hops <= HOPS_PER_WALK; hops++) {
      visited.add(nodes.accountOf(node));
      node = nextAccount(node);
    }
    if (visited.size > 1) walks.push([...visited]);
  }
  return walks
    .sort((a, b) => b.length - a.length)
    .map((walk) => ({
      from: accounts.format(walk[0]),
      to: accounts.format(walk[walk.length - 1]),
    }));
}

/** People who hold something, each with another. */
export function randomPairs(model: Model): Pair[] {
  const { accounts } = model.network;
  const random = new Random(1);
  const drawn = Array.from({ length: RANDOM_DRAWS }, () => random.between(0, accounts.count));
  const people = [...new Set(drawn)]
    .filter((account) => {
      const { type = 'human', holdings } = model.describe(account);
      return type === 'human' && holdings.length > 0;
    })
    .map((account) => accounts.format(account));
  return people.slice(1).map((to, at) => ({ from: people[at], to }));
}
