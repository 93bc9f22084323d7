import { expect, test, vi } from 'vitest';
import { DeepReorg, HistoryMissing, LostLog } from '../../src/chain/errors.js';
import { NodeFault } from '../../src/chain/node/faults.js';
import { GNOSIS } from '../../src/chain/options.js';
import { doubtIn, type Phase } from '../../src/chain/phase.js';
import { phaseAfter, Recovery } from '../../src/chain/recovery.js';
import { Starts } from '../../src/chain/storage/starts.js';
import { syncHere } from '../support/chain/rows.js';
import { SMALL_V1, syntheticChain } from '../support/chain/synthetic-sync.js';
import { scratchFolder } from '../support/cli.js';

const FOLLOWING: Phase = { name: 'following' };
const options = {
  urls: [],
  source: GNOSIS.v2.source,
  firstBlock: 10,
  requests: 1,
  requestTimeoutMs: 1,
};
const logger = { debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() };
const starts = new Starts(options, [], [], logger);
const scratch = scratchFolder();

/** The remedy, with the phase that it leads to. */
function recover(recovery: Recovery, error: Error, phase: Phase) {
  const remedy = recovery.remedyFor(error, phase);
  const { start, undoesRecentBlocks = false } = remedy;
  return { ...remedy, start, undoesRecentBlocks, phase: phaseAfter(remedy, phase, error) };
}
const NO_WAY_BACK = { start: undefined, undoesRecentBlocks: false };

test('a lost log is looked for further back each time, and then again after a rest', () => {
  const recovery = new Recovery(starts);
  const loss = new LostLog(50, 'a balance falls below zero');
  const readingAgain: Phase = { name: 'reading again', doubt: loss.message };
  const phases = [FOLLOWING, FOLLOWING, FOLLOWING, readingAgain, readingAgain];
  expect(phases.map((phase) => recover(recovery, loss, phase))).toMatchObject([
    { node: 'distrust', ...NO_WAY_BACK, phase: FOLLOWING, waitMs: 0 },
    { start: undefined, undoesRecentBlocks: true, phase: FOLLOWING, waitMs: 0 },
    { start: starts.origin(), phase: { name: 'connecting', next: readingAgain }, waitMs: 0 },
    {
      ...NO_WAY_BACK,
      phase: readingAgain,
      waitMs: expect.toSatisfy((ms) => ms >= 1000),
      sync: 'gives up',
    },
    { ...NO_WAY_BACK, phase: readingAgain, waitMs: 0 },
  ]);
});

test('a deep reorg stays the reason for doubt when the node has no history to read again', () => {
  const recovery = new Recovery(starts);
  const reorg = new DeepReorg({ number: 50, timestamp: 1, hash: '0x01' });
  const missing = new HistoryMissing(10, 'pruned');
  const next: Phase = { name: 'reading again', doubt: reorg.message };
  expect(recover(recovery, reorg, FOLLOWING).phase).toEqual({ name: 'connecting', next });
  const { phase, start } = recover(recovery, missing, next);
  expect([doubtIn(phase), start]).toEqual([reorg.message, starts.origin()]);
  expect(phase).toMatchObject({ next: { name: 'resuming' } });
});

test('deep reorgs end in a rest, unless the ledger catches up between them', () => {
  const recovery = new Recovery(starts);
  const reorg = new DeepReorg({ number: 50, timestamp: 1, hash: '0x01' });
  const meet = (times: number) =>
    Array.from({ length: times }, () => recovery.remedyFor(reorg, FOLLOWING));
  const atOnce = Array(4).fill({ start: starts.origin(), waitMs: 0, sync: 'goes on' });
  const restOf = (leastMs: number) => ({
    start: starts.origin(),
    waitMs: expect.toSatisfy((ms) => ms >= leastMs),
    sync: 'gives up',
  });
  expect(meet(4)).toMatchObject(atOnce);
  recovery.reset();
  expect(meet(10)).toMatchObject([...atOnce, restOf(1000), ...atOnce, restOf(2000)]);
});

test('sync ends if the node never gives the same block twice', async () => {
  let count = 0;
  const { options } = await syntheticChain(
    { ...SMALL_V1, logs: 300 },
    async ({ method, ask, send }) => {
      if (method !== 'eth_getBlockByNumber') return;
      send({ ...(await ask()), hash: `0x${String(++count).padStart(64, '0')}` });
    },
  );
  await expect(syncHere(options, { partial: scratch('partial') })).rejects.toThrow(
    'a reorg has dropped block',
  );
});

test.each([
  [new NodeFault('down', 'no connection'), 'tries a few times'],
  [new HistoryMissing(10, 'pruned'), 'gives up'],
])('%s leaves a server in its phase, and sync %s', (error, sync) => {
  const remedy = recover(new Recovery(starts), error, FOLLOWING);
  expect(remedy).toMatchObject({ phase: FOLLOWING, ...NO_WAY_BACK, waitMs: 1000, sync });
});
