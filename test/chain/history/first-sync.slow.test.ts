import { copyFileSync, existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { readGraphFile } from '../../../src/files/graph-file.js';
import { startProxy } from '../../support/chain/proxy.js';
import { ADDRESS_LIMITS, ADDRESS_NEEDED } from '../../support/chain/refusals.js';
import { linesOfTable, syncHere } from '../../support/chain/rows.js';
import { FIRST_BLOCK, syntheticFlags } from '../../support/chain/synthetic-node.js';
import { SMALL_V2, syntheticChain } from '../../support/chain/synthetic-sync.js';
import { accountsOf, until } from '../../support/chain/world.js';
import { runCli, scratchFolder } from '../../support/cli.js';
import { startEvm } from '../../support/evm.js';
import { deployHub } from '../../support/hub-v1.js';
import { startServer } from '../../support/server.js';

const scratch = scratchFolder();

test('a first sync shows its progress, and goes on from a checkpoint after kill -9', async () => {
  const shape = { ...SMALL_V2, logs: 3000, logsPerBlock: 0.1 };
  const { proxy, linesAt } = await syntheticChain(shape, ({ range }) => {
    return range && range.from > 15_000 ? 'hold' : undefined;
  });
  const flags = [...syntheticFlags(proxy.url, shape), '--state-dir', scratch('state')];
  const first = await startServer([...flags, '--checkpoint-every=1ms', '--threads=1']);
  onTestFinished(async () => void (await first.stop()));
  const status = await until(async () => {
    const status = await first.call('get_status');
    return status.chain.checkpointBlock !== null && status;
  }, first);
  expect(status).toMatchObject({ ready: false, graph: null, chain: { block: null, head: 30_999 } });
  expect(status.chain.progress).toMatchObject({ fromBlock: FIRST_BLOCK - 1, toBlock: 30_999 });
  expect(status.reason).toMatch(/block [\d,]+ of 30,999 \(\d+%\), [\d,]+ logs\/s, .* left/);
  await until(async () => /"logsPerSecond":\d+.*"secondsLeft":\d+/.test(first.logs()), first);
  await first.stop('SIGKILL');

  proxy.fault = undefined;
  const firstBlockAskedSince = (seen: number) =>
    Math.min(...proxy.calls.slice(seen).flatMap(({ range }) => range?.from ?? []));

  // A `sync` that was cut short leaves the same kind of file.
  const file = scratch('network.json');
  copyFileSync(scratch('state/chain.checkpoint'), `${file}.partial`);
  let seen = proxy.calls.length;
  expect(await runCli('sync', file, ...syntheticFlags(proxy.url, shape))).toMatchObject({
    code: 0,
  });
  expect(firstBlockAskedSince(seen)).toBeGreaterThan(status.chain.checkpointBlock);
  expect(linesOfTable(readGraphFile(file))).toEqual(linesAt());
  expect(existsSync(`${file}.partial`)).toBe(false);

  seen = proxy.calls.length;
  const second = await startServer([...flags, '--threads=1']);
  onTestFinished(async () => void (await second.stop()));
  await until(
    async () => (await second.call('get_status')).chain.checkpointBlock === 30_999,
    second,
  );
  expect(firstBlockAskedSince(seen)).toBeGreaterThan(status.chain.checkpointBlock);
  expect(linesOfTable(readGraphFile(scratch('state/chain.checkpoint')))).toEqual(linesAt());
});

test.each([
  ['allowed', undefined],
  ['banned', ADDRESS_NEEDED],
  ['banned in unknown words', { message: 'Nein.' }],
])('with filters that have no address %s, a twin Hub is ignored', async (_, ban) => {
  const evm = await startEvm();
  onTestFinished(() => evm.stop());
  const people = accountsOf(22);
  const balancesOf = (amount: bigint) =>
    people.map((holder) => ({ holder, tokenOwner: holder, amount }));
  const hub = await deployHub(evm, { people, balances: balancesOf(5n) });
  await deployHub(evm, { people, balances: balancesOf(7n) });
  const { number: block } = await evm.head();
  await evm.rpc('anvil_mine', 64);
  // With one address a filter, so few tokens are already too many for lists.
  const proxy = await startProxy(evm.url, ({ range, params: [filter], refuse }) => {
    if (range && filter.address?.length > 1) refuse(ADDRESS_LIMITS[0]);
    if (range && !filter.address && ban) refuse(ban);
  });
  onTestFinished(() => proxy.close());
  const source = { hubVersion: 'v1', chainId: 100, hubAddress: hub.address } as const;
  const { lines } = await syncHere(
    { urls: [proxy.url], source },
    { block, partial: scratch('none') },
  );
  expect(proxy.calls.some(({ range, params }) => range && !params[0].address)).toBe(true);
  const own = people.map((person) => `balance ${person} ${person} 5`);
  expect(
    lines.filter((line) => line.startsWith('balance 0xa') || line.startsWith('balance 0xb')),
  ).toEqual(own);
});
