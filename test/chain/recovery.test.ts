import { expect, test, vi } from 'vitest';
import { DeepReorg, HistoryMissing, LostLog } from '../../src/chain/errors.js';
import { NodeFault } from '../../src/chain/node/faults.js';
import { GNOSIS } from '../../src/chain/options.js';
import { doubtIn, type Phase } from '../../src/chain/phase.js';
import { Recovery } from '../../src/chain/recovery.js';
import { Starts } from '../../src/chain/storage/starts.js';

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

test('a lost log is looked for further back each time, and then again after a rest', () => {
  const recovery = new Recovery(starts);
  const loss = new LostLog(50, 'a balance falls below zero');
  const readingAgain: Phase = { name: 'reading again', doubt: loss.message };
  const phases = [FOLLOWING, FOLLOWING, FOLLOWING, readingAgain, readingAgain];
  expect(phases.map((phase) => recovery.remedyFor(loss, phase))).toMatchObject([
    { node: 'distrust', readFrom: undefined, phase: FOLLOWING, waitMs: 0 },
    { readFrom: 'oldest recent block', phase: FOLLOWING, waitMs: 0 },
    { readFrom: starts.origin(), phase: { name: 'connecting', next: readingAgain }, waitMs: 0 },
    {
      readFrom: undefined,
      phase: readingAgain,
      waitMs: expect.toSatisfy((ms) => ms >= 1000),
      sync: 'gives up',
    },
    { readFrom: undefined, phase: readingAgain, waitMs: 0 },
  ]);
});

test('a deep reorg stays the reason for doubt when the node has no history to read again', () => {
  const recovery = new Recovery(starts);
  const reorg = new DeepReorg({ number: 50, timestamp: 1, hash: '0x01' });
  const missing = new HistoryMissing(10, 'pruned');
  const next: Phase = { name: 'reading again', doubt: reorg.message };
  expect(recovery.remedyFor(reorg, FOLLOWING).phase).toEqual({ name: 'connecting', next });
  const { phase, readFrom } = recovery.remedyFor(missing, next);
  expect([doubtIn(phase), readFrom]).toEqual([reorg.message, starts.origin()]);
  expect(phase).toMatchObject({ next: { name: 'resuming' } });
});

test.each([
  [new NodeFault('down', 'no connection'), 'tries a few times'],
  [new HistoryMissing(10, 'pruned'), 'gives up'],
])('%s leaves a server in its phase, and sync %s', (error, sync) => {
  const remedy = new Recovery(starts).remedyFor(error, FOLLOWING);
  expect(remedy).toMatchObject({ phase: FOLLOWING, readFrom: undefined, waitMs: 1000, sync });
});
