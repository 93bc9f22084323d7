// Whether small requests wait: for heavy clients, for cold code, or for a large update.
import { setTimeout as sleep } from 'node:timers/promises';
import { figure, median, milliseconds, percentile, worst } from '../report.js';
import { Client } from './client.js';
import { Comparison, inTurn } from './comparison.js';
import { type Server, withServer } from './process.js';
import { TEN_CRC, WITHIN_30_STEPS, type Workload, warmUp } from './subject.js';
import { byEdges, someLinks } from './updates.js';

const HEAVY_CLIENTS = 8;
const HEAVY_WARM_UP_MS = 3000;
const FIRST_REQUESTS = 20;
/** About 20 MB of JSON. */
const LARGE_UPDATE_ROWS = 113_000;
/** Small requests come one by one, as from wallets, so each finds the machine idle or busy with others. */
const PAUSE_MS = 5;

export async function measureMixedLoad(
  title: string,
  builds: readonly string[],
  workload: Workload,
): Promise<void> {
  const table = new Comparison(title, builds);
  const results = await inTurn(builds, (build) =>
    withServer(build, 2, (server) => measure(server, workload)),
  );
  type Result = (typeof results)[number];
  const row = (work: string, pick: (result: Result) => number | undefined): void =>
    table.row(work, milliseconds, results.map(pick));
  row('10 CRC alone, median', ({ alone }) => median(alone));
  row(`The first ${FIRST_REQUESTS} after the start, median`, ({ first }) => median(first));
  row(`The first ${FIRST_REQUESTS} after a reload, median`, ({ reloaded }) => median(reloaded));
  row(`Beside ${HEAVY_CLIENTS} heavy clients, median`, ({ beside }) => median(beside));
  row(`Beside ${HEAVY_CLIENTS} heavy clients, 95th percentile`, ({ beside }) =>
    percentile(beside, 95),
  );
  table.row(
    'Heavy queries finished meanwhile, a second',
    (count) => figure(count, ''),
    results.map(({ heavyRate }) => heavyRate),
  );
  if (results[0].health)
    row('`/health` during an update of 20 MB, worst', ({ health }) => health && worst(health));
}

interface Measured {
  readonly first: number[];
  readonly reloaded: number[];
  readonly alone: number[];
  readonly beside: number[];
  readonly heavyRate: number;
  readonly health?: number[];
}

async function measure(server: Server, workload: Workload): Promise<Measured> {
  const { client } = server;
  const { subject, pairs } = workload;
  const load = (): Promise<unknown> => client.call(subject.loadMethod, { file: subject.file });
  const small = async (some: Workload['pairs']): Promise<number[]> =>
    inTurn(some, async (pair) => {
      await sleep(PAUSE_MS);
      return (await client.transfer({ ...pair, ...TEN_CRC, ...WITHIN_30_STEPS })).ms;
    });
  await load();
  const first = await small(pairs.slice(0, FIRST_REQUESTS));
  await warmUp(client, workload.warmUp);
  await load();
  const reloaded = await small(pairs.slice(0, FIRST_REQUESTS));
  const alone = await small(pairs);

  let [isOver, finished] = [false, 0];
  const heavy = Array.from({ length: HEAVY_CLIENTS }, async (_, first) => {
    for (let at = first; !isOver; at += HEAVY_CLIENTS, finished++) {
      await client.transfer({ ...pairs[at % pairs.length], prune: true });
    }
  });
  await sleep(HEAVY_WARM_UP_MS);
  const [startedAt, finishedBefore] = [performance.now(), finished];
  const beside = await small(pairs).finally(() => (isOver = true));
  const heavyRate = (1000 * (finished - finishedBefore)) / (performance.now() - startedAt);
  await Promise.all(heavy);
  return {
    first,
    reloaded,
    alone,
    beside,
    heavyRate,
    health: await healthDuringUpdate(server, workload),
  };
}

async function healthDuringUpdate(
  { url, client }: Server,
  { subject }: Workload,
): Promise<number[] | undefined> {
  if (subject.table.kind !== 'v1') return undefined;
  const watcher = new Client(url);
  await watcher.health();
  let isOver = false;
  const update = client.call(...byEdges(someLinks(subject.table, LARGE_UPDATE_ROWS)));
  // A build that refuses so many rows has parsed them first, which is what is measured.
  const over = update.catch(() => undefined).then(() => (isOver = true));
  const times: number[] = [];
  for (await sleep(PAUSE_MS); !isOver; await sleep(PAUSE_MS)) times.push(await watcher.health());
  await Promise.all([over, watcher.close()]);
  return times;
}
