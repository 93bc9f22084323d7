// What an operator sees of a server that follows Hub v2 on anvil.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { changingLogs, type Fault, startProxy, together } from '../support/chain/proxy.js';
import { without } from '../support/chain/proxy.js';
import { CRC, flagsFor, until, untilReadyAt } from '../support/chain/world.js';
import { startV2World } from '../support/chain/world-v2.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { type Evm, startEvm } from '../support/evm.js';
import { HUB, startOfDay } from '../support/hub-v2/index.js';
import { type Json, startServer, type TestServer } from '../support/server.js';

const scratch = scratchFolder();
let evm: Evm;
let world: Awaited<ReturnType<typeof startV2World>>;
let [ann, ben, cat]: string[] = [];

beforeAll(async () => {
  evm = await startEvm({ history: 32 });
  world = await startV2World(evm);
  [ann, ben, cat] = world.accounts;
});
afterAll(() => evm.stop());

async function follow(url: string, ...flags: string[]) {
  const server = await startServer([
    ...flagsFor(world, url),
    '--threads=1',
    '--poll=50ms',
    ...flags,
  ]);
  onTestFinished(async () => void (await server.stop()));
  return server;
}

async function proxyWith(fault?: Fault) {
  const proxy = await startProxy(evm.url, fault);
  onTestFinished(() => proxy.close().catch(() => undefined));
  return proxy;
}

const untilStatus = (server: TestServer, holds: (status: Json) => unknown) =>
  until(() => server.call('get_status').then((status) => !!holds(status) && status), server);

async function expectInStep(server: TestServer) {
  await untilReadyAt(server, evm);
  const { shown, actual } = await world.compareWith(server);
  expect(shown).toEqual(actual);
}

const metricsOf = async (server: TestServer) => (await server.get('/metrics')).text();

describe('the start', () => {
  test.each([
    [['--chain-id', '5'], 1, 'the node is on chain 100, not 5'],
    [['--hub-address', `0x${'12'.repeat(20)}`], 1, 'has no Hub at 0x1212'],
    [['--hub', 'v1'], 1, `the contract at ${HUB} is no Circles v1 Hub`],
    [['--first-block', '36486014'], 1, 'has not come to block 36486014. Give --first-block'],
    [['--nats', 'nats://127.0.0.1:1'], 2, "cannot be used with option '--nats"],
    [['--chain', 'ws://127.0.0.1:1/sesame'], 2, '--chain must be a URL that starts with http'],
  ])('fails with %j', async (flags, code, message) => {
    const outcome = await runCli('--port=0', '--threads=1', ...flagsFor(world, evm.url), ...flags);
    expect(outcome).toMatchObject({ code, stderr: expect.stringContaining(message) });
    expect(outcome.stderr).not.toContain('sesame');
  });

  test('fails if a fallback is on another chain', async () => {
    const other = await proxyWith(({ method, send }) => method === 'eth_chainId' && send('0x1'));
    await expect(follow(`${evm.url},${other.url}`)).rejects.toThrow(
      'node 2 is on chain 1, not 100',
    );
  });

  test('takes the URL from the environment, and then takes no loads or updates', async () => {
    const server = await startServer(['--first-block=0'], { env: { PATHFINDER_CHAIN: evm.url } });
    onTestFinished(async () => void (await server.stop()));
    const { number } = await evm.head();
    expect((await untilReadyAt(server, evm)).chain).toEqual({
      ...{ hub: 'v2', block: number, head: number, lagSeconds: expect.any(Number) },
      ...{ lastError: null, checkpointBlock: null, reorgs: 0, mismatches: 0 },
    });
    expect(await metricsOf(server)).toContain(`\npathfinder_chain_block ${number}\n`);
    for (const method of ['load_safes_binary', 'update_edges']) {
      expect((await server.send(method, { file: 'any' })).error.message).toContain('--chain');
    }
  });
});

test('an outage: it answers from the last block, tells why, shows no URL, and makes it up', async () => {
  const proxy = await proxyWith();
  const url =
    proxy.url.replace('//', '//user:pass-sesame-1@') + '/path-sesame-2?key=query-sesame-3';
  const server = await follow(url, '--log-level=debug');
  const { chain } = await untilReadyAt(server, evm);
  const seen: string[] = [];
  const expectError = async (part: string) => {
    const status = await untilStatus(server, ({ chain }) => chain.lastError?.includes(part));
    seen.push(JSON.stringify(status), await metricsOf(server));
    expect(status).toMatchObject({ ready: true, chain: { block: chain.block } });
  };
  proxy.fault = ({ request, refuse }) =>
    refuse({
      status: 401,
      message: `no ${request.url} for ${request.headers.authorization}: ${url}`,
    });
  await expectError('HTTP 401');
  await proxy.close();
  const newcomer = world.accounts[5];
  await world.hub.registerHuman(newcomer);
  await world.hub.trust(newcomer, ann);
  await expectError('could not be reached');
  expect(seen.at(-1)).toContain('\npathfinder_chain_failing 1\n');
  const request = { from: ann, to: newcomer, value: '5' };
  const stale = await server.call('compute_transfer', request);
  expect(stale).toMatchObject({ maxFlowValue: '0', graphBlock: chain.block });

  proxy.fault = undefined;
  await proxy.reopen();
  await untilReadyAt(server, evm);
  await untilStatus(server, ({ chain }) => chain.lastError === null);
  expect((await server.call('compute_transfer', request)).maxFlowValue).toBe('5');
  const shown = [...seen, server.logs(), server.output()].join();
  expect(shown).not.toMatch(new RegExp(`sesame|${btoa('user:pass')}|${proxy.url}`));
});

test('a node that is down at the start is waited for, and a fallback takes over from it', async () => {
  const [first, second] = [await proxyWith(), await proxyWith()];
  await Promise.all([first.close(), second.close()]);
  const server = await follow(first.url, '--chain', second.url);
  await untilStatus(server, ({ reason }) => /catching up.*could not be reached/.test(reason));
  expect((await server.get('/ready')).status).toBe(503);
  await first.reopen();
  await untilReadyAt(server, evm);
  await Promise.all([first.close(), second.reopen()]);
  await world.hub.transfer(ann, cat, ann, CRC);
  await expectInStep(server);
});

test('a node that is stuck on one block is left for a fallback', async () => {
  const stuckAt = `0x${(await evm.head()).number.toString(16)}`;
  const stuck = await proxyWith(
    async ({ params, ask, send }) => params[0] === 'latest' && send(await ask([stuckAt, false])),
  );
  const server = await follow(stuck.url, '--chain', evm.url);
  await untilReadyAt(server, evm);
  await world.hub.transfer(ann, cat, ann, 1n);
  await expectInStep(server);
  expect(stuck.meddled).toBeGreaterThan(10);
});

test('if its thread dies, it answers from the last block, says so, and follows again', async () => {
  const preload = new URL('../support/chain/end-follower.js', import.meta.url);
  const flags = [...flagsFor(world, evm.url), '--threads=1', '--poll=50ms'];
  const server = await startServer(flags, { env: { NODE_OPTIONS: `--import ${preload}` } });
  onTestFinished(async () => void (await server.stop()));
  const { chain } = await untilReadyAt(server, evm);
  server.process.kill('SIGUSR2');
  await untilStatus(server, ({ ready, reason }) => !ready && /thread.*has ended/.test(reason));
  expect(await server.call('compute_transfer', { from: ann, to: cat })).toMatchObject({
    graphBlock: chain.block,
  });
  await world.hub.transfer(ann, cat, ann, 1n);
  await expectInStep(server);
});

test('a node that falls behind does not take the answers back', async () => {
  const proxy = await proxyWith();
  const server = await follow(proxy.url);
  const { chain } = await untilReadyAt(server, evm);
  proxy.fault = async ({ params, ask, send }) =>
    params[0] === 'latest' && send(await ask([`0x${(chain.block - 3).toString(16)}`, false]));
  await until(async () => proxy.meddled > 3);
  expect(await server.call('get_status')).toMatchObject({
    chain: { block: chain.block, reorgs: 0 },
  });
});

test('a reorg to a shorter chain, with a block of the same number, is followed', async () => {
  const server = await follow(evm.url);
  for (const amount of [1n, 2n, 3n]) await world.hub.transfer(ann, cat, ann, amount);
  await untilReadyAt(server, evm);
  await evm.rollBack(3);
  await world.hub.transfer(ann, ben, ann, 9n);
  await expectInStep(server);
  expect(await metricsOf(server)).toContain('\npathfinder_chain_reorgs_total 1\n');
});

test('/ready fails while the last block is older than --max-age', async () => {
  const old = await follow(evm.url, '--max-age=1h');
  await untilStatus(old, ({ reason }) => reason?.includes('--max-age'));
  const young = await proxyWith(async ({ method, ask, send }) => {
    const header = method === 'eth_getBlockByNumber' && (await ask());
    if (header) send({ ...header, timestamp: `0x${Math.floor(Date.now() / 1000).toString(16)}` });
  });
  const server = await follow(young.url, '--max-age=1h');
  expect((await untilReadyAt(server, evm)).chain.lagSeconds).toBeLessThan(600);
});

describe('a log that the node keeps from us', () => {
  /** Without a bloom or receipts nothing gives the loss away at once. */
  const hiding = (block: number) =>
    together(
      without('eth_getBlockReceipts'),
      async ({ method, ask, send }) => {
        const header = method === 'eth_getBlockByNumber' && (await ask());
        if (header) send({ ...header, logsBloom: undefined });
      },
      changingLogs((logs) => logs.filter((log) => Number(log.blockNumber) !== block)),
    );

  test('shows as a mismatch in the log and the metrics, and is mended', async () => {
    const { hub } = world;
    await evm.sendTogether([hub.calls.trust(cat, ann), hub.calls.transfer(ann, ben, ann, 7n)]);
    await evm.setTime((await evm.head()).timestamp + 3 * 86_400);
    const proxy = await proxyWith(hiding((await evm.head()).number + 1));
    const server = await follow(proxy.url, '--audit-every=50ms');
    await untilReadyAt(server, evm);
    await evm.sendTogether([hub.calls.trust(cat, ann, 0), hub.calls.transfer(ann, ben, ann, CRC)]);
    await evm.setTime((await evm.head()).timestamp + 5 * 86_400);
    await untilStatus(server, ({ chain }) => chain.mismatches >= 3);
    await expect
      .poll(() => world.compareWith(server), { timeout: 30_000 })
      .toSatisfy(({ shown, actual }) => shown.join() === actual.join());
    expect(server.logs()).toMatch(/"kind":"trusts".*does not match the Hub's own, and is mended/);
    expect(await metricsOf(server)).toContain('\npathfinder_chain_mismatches_total 3\n');
    // The mended rows have the Hub's own days, or its next burn would not add up.
    await hub.transfer(ben, ann, ann, await hub.balanceOf(ben, ann));
    await expectInStep(server);
  });

  test('leaves the server unready once a balance falls below zero, until the node has it', async () => {
    const stranger = world.accounts.at(-1)!;
    const proxy = await proxyWith(hiding((await evm.head()).number + 1));
    const server = await follow(proxy.url, '--audit-every=1h');
    await untilReadyAt(server, evm);
    await world.hub.transfer(ben, stranger, ben, CRC);
    const { chain } = await untilReadyAt(server, evm);
    await world.hub.transfer(stranger, ben, ben, CRC);
    const status = await untilStatus(server, ({ ready }) => !ready);
    expect(status.reason).toMatch(/left out a log.*falls below zero/);
    expect(status.chain.block).toBe(chain.block);
    proxy.fault = undefined;
    await expectInStep(server);
  });
});

describe('--state-dir', () => {
  test('leaves a graph.state alone, and is kept to one process', async () => {
    mkdirSync(scratch('shared'));
    writeFileSync(scratch('shared/graph.state'), 'not ours');
    const server = await follow(evm.url, '--state-dir', scratch('shared'));
    await untilStatus(server, ({ chain }) => chain.checkpointBlock);
    await expect(follow(evm.url, '--state-dir', scratch('shared'))).rejects.toThrow(
      'another process',
    );
    expect(await server.stop('SIGTERM')).toBe(0);
    expect(readFileSync(scratch('shared/graph.state'), 'utf8')).toBe('not ours');
  });

  test('is answered from while the node is down, and refused for other contracts', async () => {
    const flags = ['--state-dir', scratch('kept')];
    const first = await follow(evm.url, ...flags);
    const { chain } = await untilStatus(first, ({ chain }) => chain.checkpointBlock);
    await first.stop();
    const other = ['--router-address', ann];
    await expect(follow(evm.url, ...flags, ...other)).rejects.toThrow('made for --router-address');
    const down = await proxyWith();
    await down.close();
    const server = await follow(down.url, ...flags);
    expect(await server.call('get_status')).toMatchObject({ ready: false });
    const answer = await server.call('compute_transfer', { from: ann, to: ben });
    expect(answer.graphBlock).toBe(chain.block);
  });

  test('with a damaged checkpoint starts over, but not with one of a newer release', async () => {
    const checkpoint = scratch('damaged/chain.checkpoint');
    mkdirSync(scratch('damaged'));
    const newer = Buffer.from('PFCS\0\0\0\x02 and so on, then a checksum');
    newer.writeUInt32LE(crc32(newer.subarray(0, -4)), newer.length - 4);
    writeFileSync(checkpoint, newer);
    await expect(follow(evm.url, '--state-dir', scratch('damaged'))).rejects.toThrow('version 2');
    writeFileSync(checkpoint, 'PFCS\0\0\0\x02 and so on');
    const server = await follow(evm.url, '--state-dir', scratch('damaged'));
    await expectInStep(server);
    expect(server.logs()).toContain('does not match its checksum');
    await until(async () => existsSync(`${checkpoint}.older`));
  });
});

test('a payment computed a minute before midnight UTC is paid a minute after it', async () => {
  const { hub } = world;
  const midnight = startOfDay((await hub.today()) + 2);
  await hub.trust(cat, ben);
  await hub.trust(cat, ann, midnight + 30);
  await evm.setTime(midnight - 60);
  const server = await follow(evm.url);
  await untilReadyAt(server, evm);
  const answer = await server.call('compute_transfer', { from: ann, to: cat, calldata: true });
  const held = await hub.balanceOf(ben, ben);
  await evm.setTime(midnight + 60);
  // It spends a whole balance, and so would revert had it gone by the day of its block.
  const spent = answer.transferSteps.map(({ value }: Json) => BigInt(value));
  expect([spent.length > 1, (await hub.balanceOf(ben, ben)) < held]).toEqual([true, true]);
  const step = answer.transferSteps.find(({ from }: Json) => from.toLowerCase() === ann);
  expect(BigInt(step.value)).toBe(await hub.balanceOf(ann, step.token_owner));
  expect(await world.pay(ann, cat, answer)).toBe(BigInt(answer.maxFlowValue));
});
