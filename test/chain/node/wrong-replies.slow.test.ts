// Nodes that answer wrongly and say nothing of it: each fault stands in a proxy before anvil.
import { describe, expect, test } from 'vitest';
import { TRANSFER } from '../../../src/chain/decoders/abi.js';
import { Random } from '../../../src/core/random.js';
import { usePast } from '../../support/chain/past.js';
import { changingLogs, type Fault, together, without } from '../../support/chain/proxy.js';
import { startV1World } from '../../support/chain/world-v1.js';
import { startV2World } from '../../support/chain/world-v2.js';
import { quantity } from '../../support/evm.js';
import type { Json } from '../../support/server.js';

const NO_RECEIPTS = without('eth_getBlockReceipts');

/** Spoils every `nth` list of logs that has some. */
function spoiling(nth: number, spoil: (logs: Json[]) => Json[]): Fault {
  let count = 0;
  return async ({ method, ask, send }) => {
    const logs = method === 'eth_getLogs' ? await ask() : [];
    if (logs.length > 0 && count++ % nth === 0) send(spoil(logs));
  };
}

describe.each([
  ['v1', startV1World],
  ['v2', startV2World],
])('Hub %s', (_, startWorld) => {
  const past = usePast(startWorld);
  const { expectOvercome } = past;

  test('replies that are falsely empty', async () => {
    await expectOvercome(
      together(
        NO_RECEIPTS,
        spoiling(3, () => []),
      ),
      past.recent,
    );
  });

  test('replies that are cut off, also within a block', async () => {
    const halve = (logs: Json[]) => logs.slice(0, logs.length >> 1);
    await expectOvercome(together(NO_RECEIPTS, spoiling(3, halve)), past.recent);
  });

  test('a silent limit on results, below the logs of one block', () =>
    expectOvercome(
      spoiling(1, (logs) => logs.slice(0, 4)),
      past.recent,
    ));

  test('a block whose logs are always empty, though its bloom is not', async () => {
    const empty: Fault = ({ params, send }) => params[0]?.blockHash && send([]);
    await expectOvercome(together(NO_RECEIPTS, empty), past.recent);
  });

  test('receipts that are too few, or without their logs', async () => {
    let count = 0;
    await expectOvercome(async ({ method, ask, send }) => {
      if (method !== 'eth_getBlockReceipts' || count++ === 0) return;
      const receipts = await ask();
      send(count % 2 ? receipts.slice(1) : receipts.map((one: Json) => ({ ...one, logs: [] })));
    }, past.recent);
  });

  test('a list that is marked as cut only in its envelope', () =>
    expectOvercome(({ range, response }) => {
      if (range && range.blocks > 20) response.end('{"result":[],"_streamStatus":"truncated"}');
    }, past.early));

  test('a lagging node behind a balancer', () => {
    const lastBlock = past.early.block;
    let count = 0;
    return expectOvercome(async ({ method, params, range, ask, send }) => {
      if (count++ % 3 !== 2) return;
      const isLate = Number(params[0]) > lastBlock;
      if (range && range.from > lastBlock) send([]);
      else if (range) send(await ask([{ ...params[0], toBlock: quantity(lastBlock) }]));
      else if (method === 'eth_getLogs') send([]);
      else if (method === 'eth_getBlockReceipts' || isLate) send(null);
    }, past.recent);
  });

  test.each<[string, (logs: Json[]) => Json[]]>([
    ['all the same', (logs) => logs.map((log) => ({ ...log, logIndex: '0x0' }))],
    ['falling', (logs) => logs.map((log) => ({ ...log, logIndex: quantity(999 - log.logIndex) }))],
    ['right, in a list that is shuffled', (logs) => logs.sort(() => shuffler.fraction() - 0.5)],
  ])('a logIndex that is %s', (_, change) => expectOvercome(changingLogs(change), past.recent));
  const shuffler = new Random(1);

  test('no blockTimestamp, no finalized block and no receipts', () => {
    const undated = changingLogs((logs) =>
      logs.map((log) => ({ ...log, blockTimestamp: undefined })),
    );
    const bare = without('eth_getBlockReceipts', 'eth_getTransactionReceipt');
    const notFinal: Fault = ({ params, send }) => params[0] === 'finalized' && send(null);
    return expectOvercome(together(bare, undated), past.settled).then(() =>
      expectOvercome(together(bare, notFinal, undated), past.early),
    );
  });

  test('foreign contracts with the same topics, from a node that ignores the filter', () => {
    const address = `0x${'f0'.repeat(20)}`;
    const copies = (log: Json) => [
      log,
      { ...log, address },
      { ...log, address, topics: [TRANSFER, ...Array(3).fill(log.topics[0])], data: '0x' },
      { ...log, address, topics: [] },
    ];
    return expectOvercome(
      changingLogs((logs) => logs.flatMap(copies)),
      past.recent,
    );
  });

  test.each<[string, (log: Json) => Json]>([
    ['of another block', (log) => ({ ...log, blockNumber: '0xfffff' })],
    ['that a reorg has removed', (log) => ({ ...log, removed: true })],
    ['that is null', () => null],
  ])('a log %s', (_, spoil) =>
    expectOvercome(
      spoiling(100, (logs) => logs.map(spoil)),
      past.early,
    ),
  );

  test('a reply that breaks off', () => {
    let count = 0;
    return expectOvercome(({ range, response }) => {
      if (!range || count++ >= 2) return;
      if (count === 1) response.end('{"jsonrpc":"2.0","result":[{"addr');
      else response.destroy();
    }, past.early);
  });

  test('a log that is lost once, in the middle of a range, is read again', async () => {
    const isEarly = ({ blockNumber }: Json) => Number(blockNumber) < 6;
    const fault = spoiling(1000, (logs) => logs.filter((log) => !isEarly(log)));
    const { log } = await expectOvercome(fault, past.settled);
    expect(log.join()).toContain('left out a log');
  });

  test('a log that is always lost is an error, not a wrong file', async () => {
    const isMint = ({ topics, blockNumber }: Json) =>
      topics.length > 2 && Number(blockNumber) < 9 && Number(topics.at(-2)) === 0;
    const proxy = await past.proxyWith(changingLogs((logs) => logs.filter((log) => !isMint(log))));
    await expect(past.read([proxy.url], past.settled)).rejects.toThrow(/left out a log/);
  });
});

describe('a reply that never ends', () => {
  const past = usePast(startV1World);

  test('is given up after the time limit', () => {
    let count = 0;
    const trickle: Fault = ({ range, response }) => {
      if (!range || count++ > 0) return undefined;
      const timer = setInterval(() => response.write(' '), 50);
      response.on('close', () => clearInterval(timer));
      return 'hold';
    };
    return past.expectOvercome(trickle, past.early, { requestTimeoutMs: 2000 });
  });

  test('is given up at the limit on size', () => {
    let count = 0;
    return past.expectOvercome(({ range, response }) => {
      if (!range || count++ > 0) return undefined;
      const pour = () => response.write(Buffer.alloc(2 ** 20, ' '));
      response.on('drain', pour);
      pour();
      return 'hold';
    }, past.early);
  });
});
