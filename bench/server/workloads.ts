// The networks and the pairs of accounts that the benchmark asks about. All are seeded.
import { ADDRESS_BYTES } from '../../src/core/address.js';
import { Random } from '../../src/core/random.js';
import type { Graph } from '../../src/models/graph.js';
import type { V1Table } from '../../src/models/v1/table.js';
import { AmountColumn } from '../../src/network/amount-column.js';
import { generateNetwork } from '../../src/synthetic/v1.js';

export const FULL_SIZE = 130_000;
export const FULL_SIZE_V2 = 16_000;
const BUSIEST = 200;
/** In Circles an account is verified once three others trust it, and most trust back. One more is its own. */
const LINKS_OF_ACTIVE_ACCOUNT = 4;

export interface Pair {
  readonly from: string;
  readonly to: string;
}

type Range = readonly [begin: number, end: number];

/** The accounts in a range that can pay and be paid, the busiest first. */
function activeAccounts(graph: Graph, [begin, end]: Range): number[] {
  const [outgoing, incoming] = graph.model.network.adjacency;
  const links = (account: number): number =>
    outgoing.degreeOf(account) + incoming.degreeOf(account);
  return Array.from({ length: end - begin }, (_, offset) => begin + offset)
    .filter((account) => outgoing.degreeOf(account) > 0)
    .filter((account) => incoming.degreeOf(account) >= LINKS_OF_ACTIVE_ACCOUNT)
    .sort((left, right) => links(right) - links(left));
}

/** Three of four pairs are ordinary active accounts. The fourth is among the busiest. */
export function choosePairs(
  graph: Graph,
  count: number,
  seed: number,
  payers: Range = [0, graph.accountCount],
  payees: Range = payers,
): Pair[] {
  const random = new Random(seed);
  const ends = [payers, payees].map((range) => activeAccounts(graph, range));
  if (ends.some(({ length }) => length < 2))
    throw new Error('The graph has too few active accounts');
  const pairs: Pair[] = [];
  while (pairs.length < count) {
    const among = pairs.length % 4 === 3 ? BUSIEST : Infinity;
    const [from, to] = ends.map((accounts) =>
      graph.model.network.accounts.format(
        accounts[random.between(0, Math.min(among, accounts.length))],
      ),
    );
    if (from !== to) pairs.push({ from, to });
  }
  return pairs;
}

/**
 * Two networks of half the full size, where `bridges` accounts of the second trust one of the first
 * at 1%. The first half of the accounts is the first network.
 */
export function twoHalves(bridges: number): V1Table {
  const [first, second] = [2, 3].map((seed) => generateNetwork({ safes: FULL_SIZE / 2, seed }));
  const shift = first.addresses.length / ADDRESS_BYTES;
  const join = (pick: (table: V1Table) => Int32Array, more: number[] = []): Int32Array =>
    Int32Array.from([...pick(first), ...pick(second).map((account) => account + shift), ...more]);
  // A trust row picked at random favours well-connected accounts.
  const random = new Random(4);
  const someone = ({ trusts }: V1Table): number =>
    trusts.token[random.between(0, trusts.token.length)];
  const tokens = Array.from({ length: bridges }, () => someone(first));
  const trusters = tokens.map(() => someone(second) + shift);
  const amount = AmountColumn.empty();
  for (const { balances } of [first, second]) {
    for (let row = 0; row < balances.amount.length; row++) amount.push(balances.amount.get(row));
  }
  return {
    kind: 'v1',
    addresses: Buffer.concat([first.addresses, second.addresses]),
    organizations: join((table) => table.organizations),
    trusts: {
      token: join((table) => table.trusts.token, tokens),
      truster: join((table) => table.trusts.truster, trusters),
      percent: Buffer.concat([
        first.trusts.percent,
        second.trusts.percent,
        Buffer.alloc(bridges, 1),
      ]),
    },
    balances: {
      holder: join((table) => table.balances.holder),
      token: join((table) => table.balances.token),
      amount,
    },
  };
}
