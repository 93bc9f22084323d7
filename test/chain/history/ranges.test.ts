// What needs more blocks than anvil can mine.
import { expect, test } from 'vitest';
import { changingLogs, type Fault } from '../../support/chain/proxy.js';
import { RANGE_LIMITS } from '../../support/chain/refusals.js';
import { syncHere } from '../../support/chain/rows.js';
import type { NodeShape } from '../../support/chain/synthetic-node.js';
import { SMALL_V1, SMALL_V2, syntheticChain } from '../../support/chain/synthetic-sync.js';
import { scratchFolder } from '../../support/cli.js';

const scratch = scratchFolder();

/** Stops short of the recent blocks, which are not read by ranges. */
async function expectRead(shape: NodeShape, fault?: Fault) {
  const { node, proxy, options, linesAt } = await syntheticChain(shape, fault);
  const block = node.head() - 64;
  const { lines, log } = await syncHere(options, { block, partial: scratch('partial') });
  expect(lines).toEqual(linesAt(block));
  expect(log.join()).not.toContain('left out');
  return { ...proxy, sizes: proxy.calls.flatMap(({ range }) => range?.blocks ?? []) };
}

test('ranges grow over sparse history, and stay near a limit that lasts', async () => {
  const { sizes } = await expectRead({ ...SMALL_V1, logsPerBlock: 0.002 });
  expect(sizes.filter((blocks) => blocks > 5000).length).toBeGreaterThan(sizes.length / 4);
  expect(sizes.filter((blocks) => blocks > 10_000).length).toBeLessThan(sizes.length / 8);
});

test('a node that silently stops scanning after 1,000 blocks loses nothing in longer gaps', async () => {
  const shape = { ...SMALL_V1, people: 3, logs: 30, logsPerBlock: 1 / 1300 };
  const { meddled } = await expectRead(shape, async ({ range, params, ask, send }) => {
    if (!range || range.blocks <= 1000) return;
    send(await ask([{ ...params[0], toBlock: `0x${(range.from + 999).toString(16)}` }]));
  });
  expect(meddled).toBeGreaterThan(10);
});

test('a burst of logs ends a range early, and the rest follows', async () => {
  await expectRead({ ...SMALL_V2, logs: 46_000, logsPerBlock: 70 });
});

test('without blockTimestamp, a few headers place each midnight', async () => {
  const undated = changingLogs((logs) => logs.map((log) => ({ ...log, blockTimestamp: '0x0' })));
  const shape = { ...SMALL_V2, people: 300, logs: 2000, logsPerBlock: 0.5, secondsPerBlock: 200 };
  const { calls } = await expectRead(shape, undated);
  // Nine midnights lie among 2,000 blocks with logs.
  expect(calls.filter(({ method }) => method === 'eth_getBlockByNumber').length).toBeLessThan(80);
});

test('many tokens are asked for by topic, which brings foreign logs too', async () => {
  const { calls } = await expectRead({ ...SMALL_V1, people: 200 }, ({ params, refuse }) => {
    if (params[0]?.address?.length > 4) refuse(RANGE_LIMITS[0]);
  });
  expect(calls.some(({ range, params }) => range && !params[0].address)).toBe(true);
  expect(calls.some(({ params }) => params[0]?.address?.length === 0)).toBe(false);
});

test('a last sign-up that the node hides is found missing by the nonce of the Hub', async () => {
  const hidden = changingLogs((logs) =>
    logs.filter(({ blockNumber }) => Number(blockNumber) !== 1019),
  );
  const { options } = await syntheticChain({ ...SMALL_V1, logs: 20, logsPerBlock: 1 }, hidden);
  await expect(syncHere(options, { partial: scratch('partial') })).rejects.toThrow(
    'sign-up 20 is missing',
  );
});
