// Changes by the rows of either Hub, through both durable logs.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import pino from 'pino';
import { describe, expect, onTestFinished, test } from 'vitest';
import { now } from '../../dist/engine/clock.js';
import { Engine } from '../../dist/engine/engine.js';
import { openLog, type StoreOptions } from '../../dist/store/open-log.js';
import type { Change } from '../../src/models/change.js';
import { DAY_ZERO } from '../../src/models/v2/demurrage.js';
import { managerOf, natsForTest, optionsFor } from '../support/nats.js';
import { A, B, C, CHAIN, csvOf, D, eventually } from '../support/server-fixtures.js';
import { tempFile, tempFolder } from '../support/server-fixtures.js';

const CRC = 10n ** 18n;
const START = DAY_ZERO + 1000 * 86_400;
/** Repeated so often, a row makes an update that is followed by an image. */
const ROWS_TO_COMPACT = 10_000;

async function open(options: StoreOptions) {
  const logger = pino({ level: 'silent' });
  const engine = new Engine({ threads: 1, queue: 10 }, logger);
  const log = await openLog(options, { engine, logger, cancel: () => false });
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= log.close().then(() => engine.close()));
  onTestFinished(close);
  await eventually(() => log.status().behind).toBe(false);
  const maximum = async () => {
    const query = { kind: 'transfer', request: { from: A, to: C } } as const;
    const json = await engine.query(query, { deadline: now() + 60_000 }).result;
    return BigInt(JSON.parse(Buffer.from(json).toString()).maxFlowValue);
  };
  return { log, close, maximum, graph: () => engine.status().graph };
}

const STORES = {
  async folder() {
    const stateDir = tempFolder();
    return {
      options: { stateDir },
      bytes: async () => statSync(join(stateDir, 'graph.state')).size,
    };
  },
  async NATS() {
    const nats = await natsForTest();
    const manager = await managerOf(nats);
    const bytes = async () => (await manager.getAccountInfo()).storage;
    return { options: { nats: optionsFor(nats) }, bytes };
  },
};

interface Story {
  file: object;
  /** With the maximum from A to C after each. */
  steps: [Change, bigint][];
  unsuitable: Change;
}

const STORIES: Record<string, Story> = {
  v1: {
    file: { safes: [{ id: D, organization: true }] },
    steps: [
      [
        {
          kind: 'v1',
          trusts: [{ truster: C, tokenOwner: A, percent: 50 }],
          balances: [A, C].map((holder) => ({ holder, tokenOwner: holder, amount: 100n * CRC })),
        },
        50n * CRC,
      ],
      [{ kind: 'edges', edges: [{ from: A, to: C, tokenOwner: B, capacity: 1n }] }, 50n * CRC + 1n],
      [{ kind: 'v1', organizations: Array(3 * ROWS_TO_COMPACT).fill(C) }, 100n * CRC + 1n],
      [
        { kind: 'v1', notOrganizations: [C], trusts: [{ truster: C, tokenOwner: A, percent: 20 }] },
        20n * CRC + 1n,
      ],
    ],
    unsuitable: { kind: 'v2', humans: [A] },
  },
  v2: {
    file: { circles: 2, version: 1, timestamp: START },
    steps: [
      [
        {
          kind: 'v2',
          humans: [A, B, C],
          trusts: [
            { truster: C, trustee: A },
            { truster: C, trustee: B, expiry: START + 5000 },
          ],
          balances: [A, B].map((token) => ({ holder: A, token, amount: 5n * CRC })),
        },
        10n * CRC,
      ],
      [
        { kind: 'v2', balances: Array(ROWS_TO_COMPACT).fill({ holder: A, token: A, amount: CRC }) },
        6n * CRC,
      ],
      [{ kind: 'v2', block: { timestamp: START + 6000 } }, CRC],
    ],
    unsuitable: { kind: 'v1', organizations: [A] },
  },
};

describe.each(['folder', 'NATS'] as const)('in %s', (store) => {
  test.each(['v1', 'v2'])('rows of %s outlast restarts and a compaction', async (hub) => {
    const { file, steps, unsuitable } = STORIES[hub];
    const { options, bytes } = await STORES[store]();
    let server = await open(options);
    await server.log.load({ path: tempFile(JSON.stringify(file)) });
    for (const [change, maximum] of steps) {
      await expect(server.log.update(unsuitable)).rejects.toMatchObject({
        code: 'INVALID_ARGUMENT',
      });
      const edgeCount = await server.log.update(change);
      const graph = server.graph();
      expect([await server.maximum(), graph?.edgeCount]).toEqual([maximum, edgeCount]);
      await eventually(bytes).toBeLessThan(100_000);
      await server.close();
      server = await open(options);
      expect([await server.maximum(), server.graph()]).toEqual([maximum, graph]);
    }
  });
});

test('rows that another replica has made unsuitable are refused, and all step over them', async () => {
  const { options } = await STORES.NATS();
  const [sender, loader] = [await open(options), await open(options)];
  const [[rows]] = STORIES.v1.steps;
  await sender.log.load({ path: tempFile(JSON.stringify(STORIES.v1.file)) });
  await sender.log.update(rows);
  await loader.log.load({ path: tempFile(csvOf(CHAIN)) });
  await expect(sender.log.update(rows)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  await loader.log.update({
    kind: 'edges',
    edges: [{ from: B, to: C, tokenOwner: B, capacity: 9n }],
  });
  for (const replica of [sender, loader, await open(options)]) {
    await eventually(replica.maximum).toBe(9n);
  }
});
