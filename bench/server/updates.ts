// What updates cost. Each time includes the next query, which must wait for whatever is left to do.
import { formatAddress } from '../../src/core/address.js';
import type { V1Table } from '../../src/models/v1/table.js';
import { median, milliseconds } from '../report.js';
import type { Client } from './client.js';
import { Comparison, inTurn, withServers } from './comparison.js';
import { EVERYTHING, type Workload, askAll, timeLoad, timesOf, warmUp } from './subject.js';
import type { Pair } from './workloads.js';

/** One token that an account accepts. */
export interface Link {
  readonly truster: string;
  readonly token_owner: string;
}

type Update = (links: readonly Link[]) => [method: string, params: unknown];

export const byEdges: Update = (links) => [
  'update_edges',
  links.map(({ truster, token_owner }) => ({
    from: token_owner,
    to: truster,
    token_owner,
    capacity: '5',
  })),
];
const byRows: Update = (links) => [
  'update_rows',
  { trusts: links.map((link) => ({ ...link, percent: 7 })) },
];

/** Spread evenly over the trust rows. */
export function someLinks({ addresses, trusts }: V1Table, count: number): Link[] {
  const rows = [...trusts.token.keys()].filter((row) => trusts.token[row] !== trusts.truster[row]);
  return Array.from({ length: Math.min(count, rows.length) }, (_, at) => {
    const row = rows[Math.floor((at * rows.length) / Math.min(count, rows.length))];
    return {
      truster: formatAddress(addresses, trusts.truster[row]),
      token_owner: formatAddress(addresses, trusts.token[row]),
    };
  });
}

export async function measureUpdates(builds: readonly string[], workload: Workload): Promise<void> {
  const { subject, pairs } = workload;
  const { table: safes } = subject;
  if (safes.kind !== 'v1') return;
  await withServers(builds, async (servers) => {
    const table = new Comparison('Updates', servers);
    /** Starts from a fresh load. A build that refuses the work gets no figure. */
    const row = async (
      work: string,
      measure: (client: Client) => Promise<number>,
    ): Promise<void> => {
      const figures = await inTurn(servers, async ({ client }) => {
        await client.call(subject.loadMethod, { file: subject.file });
        const figure = measure(client);
        return client === servers[0].client ? figure : figure.catch(() => undefined);
      });
      table.row(work, milliseconds, figures);
    };
    await row('A load', (client) => timeLoad(client, subject, 2));
    await inTurn(servers, ({ client }) => warmUp(client, workload.warmUp));
    await row('A maximum flow alone, median', async (client) =>
      median(timesOf(await askAll(client, pairs))),
    );
    for (const update of [byEdges, byRows]) {
      const [method] = update([]);
      await row(`One row by \`${method}\`, and the next maximum flow, median`, async (client) => {
        await timeOneRowEach(client, workload.warmUp, update);
        await client.call(subject.loadMethod, { file: subject.file });
        return median(await timeOneRowEach(client, pairs, update));
      });
      for (const count of [10_000, 100_000]) {
        const call = update(someLinks(safes, count));
        await row(
          `${count.toLocaleString('en')} rows by \`${method}\``,
          async (client) =>
            (await client.call(...call)).ms +
            (await client.transfer({ ...pairs[0], value: '1' })).ms,
        );
      }
    }
  });
}

/** Each update narrows a step that the pair's payment uses. */
async function timeOneRowEach(
  client: Client,
  pairs: readonly Pair[],
  update: Update,
): Promise<number[]> {
  const maxima = await askAll(client, pairs);
  const totals = [];
  for (const [at, pair] of pairs.entries()) {
    const step = maxima[at].result.transferSteps.find(({ to, token_owner }) => to !== token_owner);
    if (!step) continue;
    const { ms } = await client.call(
      ...update([{ truster: step.to, token_owner: step.token_owner }]),
    );
    totals.push(ms + (await client.transfer({ ...pair, value: EVERYTHING })).ms);
  }
  return totals;
}
