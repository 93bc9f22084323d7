// `pathfinder sync`, and starting from a file where the node has pruned its history.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Abi } from 'ox';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readGraphFile } from '../../src/files/graph-file.js';
import { dayOf, discount } from '../../src/models/v2/demurrage.js';
import { type Moment, usePast } from '../support/chain/past.js';
import { ADDRESS_LIMITS, PRUNED } from '../support/chain/refusals.js';
import { linesOfTable, syncHere } from '../support/chain/rows.js';
import { flagsFor, untilReadyAt } from '../support/chain/world.js';
import { startV1World } from '../support/chain/world-v1.js';
import { startV2World } from '../support/chain/world-v2.js';
import { runCli } from '../support/cli.js';
import { contractAt } from '../support/evm.js';
import { type Json, startServer } from '../support/server.js';

type Past = ReturnType<typeof usePast>;

const linesIn = (file: string) => linesOfTable(readGraphFile(file));

function sync(past: Past, file: string, { block }: Moment, ...flags: string[]) {
  return runCli(
    'sync',
    file,
    ...flagsFor(past.world, past.world.evm.url),
    `--block=${block}`,
    ...flags,
  );
}

async function prunedNode({ proxyWith, early }: Past) {
  const proxy = await proxyWith(
    ({ range, refuse }) => range && range.from <= early.block && refuse(PRUNED[0]),
  );
  return proxy.url;
}

async function goOnFrom(past: Past, file: string) {
  const options = { urls: [await prunedNode(past)], source: past.world.source };
  return syncHere(options, {
    files: [file],
    block: past.recent.block,
    partial: past.scratch('none'),
  });
}

function syncsAndGoesOn(past: Past, format: string, name: string) {
  test('writes the network as of a block, goes on from it, and can be loaded', async () => {
    const { scratch, early, recent, world } = past;
    const file = scratch(name);
    const first = await sync(past, file, early);
    expect(first).toMatchObject({ code: 0, stderr: '' });
    expect(first.stdout).toMatch(`is at block ${early.block}, of 2024-10-`);
    expect(linesIn(file)).toEqual(early.lines);
    const summary = JSON.parse((await runCli('inspect', file, '--json')).stdout);
    expect(summary).toMatchObject({ format, block: early.block });

    const plain = await startServer(['--threads=1']);
    onTestFinished(async () => void (await plain.stop()));
    await plain.call('load_graph', { file });
    expect((await plain.call('get_status')).graph).toMatchObject({ block: early.block });

    const pruned = flagsFor(world, await prunedNode(past));
    const server = await startServer([...pruned, '--load', file, '--threads=1']);
    onTestFinished(async () => void (await server.stop()));
    await untilReadyAt(server, world.evm);
    const { shown, actual } = await world.compareWith(server);
    expect(shown).toEqual(actual);

    expect(await runCli('sync', file, ...pruned)).toMatchObject({ code: 0 });
    expect(linesIn(file)).toEqual(recent.lines);
    const past64 = await sync(past, file, early);
    expect(past64).toMatchObject({ code: 1, stderr: expect.stringContaining('Name a new file') });
    expect(linesIn(file)).toEqual(recent.lines);
    expect(readdirSync(scratch())).toEqual([name]);
  });
}

describe('Hub v1', () => {
  const past = usePast(startV1World);
  syncsAndGoesOn(past, 'chain-sync', 'network.gz');

  async function exportSafes({ block, lines }: Moment) {
    const abi = Abi.from(['function userToToken(address) view returns (address)']);
    const hub = contractAt(past.world.evm, abi, past.world.source.hubAddress);
    const rows = lines.map((line) => line.split(' '));
    const safes = past.world.accounts.map(async (id) => {
      const of = (kind: string) => rows.filter((row) => row[0] === kind && row[1] === id);
      const incoming = of('trust').map(([, canSendToAddress, userAddress, limitPercentage]) => {
        return { canSendToAddress, userAddress, limitPercentage };
      });
      const balances = of('balance').map(async ([, , owner, amount]) => {
        return {
          amount,
          token: { id: await hub.read('userToToken', owner), owner: { id: owner } },
        };
      });
      const organization = of('organization').length > 0;
      return { id, organization, incoming, balances: await Promise.all(balances) };
    });
    return { blockNumber: `${block}`, safes: await Promise.all(safes) };
  }

  test('goes on from a safes JSON, and asks the Hub about a holder that it left out', async () => {
    const file = past.scratch('safes.json');
    const content = await exportSafes(past.early);
    writeFileSync(file, JSON.stringify(content));
    const balancesOf = (lines: string[]) => lines.filter((line) => line.startsWith('balance'));
    const { lines } = await goOnFrom(past, file);
    expect(balancesOf(lines)).toEqual(balancesOf(past.recent.lines));
    // Such a file has no trust in those who had not yet signed up.
    expect(past.recent.lines).toEqual(expect.arrayContaining(lines));

    for (const safe of content.safes) for (const balance of safe.balances) balance.amount = '1';
    writeFileSync(file, JSON.stringify(content));
    const own = `balance ${past.world.accounts[0]} ${past.world.accounts[0]}`;
    const mended = (await goOnFrom(past, file)).lines.find((line) => line.startsWith(own));
    expect(mended).toBe(past.recent.lines.find((line) => line.startsWith(own)));
  });

  test('refuses a safes JSON without its block or a token, and never replaces one', async () => {
    const file = past.scratch('unfit.json');
    const content = await exportSafes(past.early);
    writeFileSync(file, JSON.stringify({ ...content, blockNumber: '0' }));
    await expect(goOnFrom(past, file)).rejects.toThrow('it has no blockNumber');
    const isFirst = ({ token }: Json) => token.owner.id === past.world.accounts[0];
    for (const safe of content.safes) safe.balances = safe.balances.filter((one) => !isFirst(one));
    writeFileSync(file, JSON.stringify(content));
    await expect(goOnFrom(past, file)).rejects.toThrow('of sign-up 1');
    const outcome = await sync(past, file, past.recent);
    expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining('is left alone') });
    expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(content);
  });

  test.each([...ADDRESS_LIMITS, { message: 'Nein.' }])(
    'a limit on addresses: $message',
    (refusal) =>
      past.expectOvercome(
        ({ params, refuse }) => params[0]?.address?.length > 3 && refuse(refusal),
        past.settled,
      ),
  );

  test("a stranger's transfers of nothing make no accounts", async () => {
    const { evm, actions } = past.world;
    await actions["a stranger's zero transfer"]({ between: () => 0 } as never);
    const { saved } = await past.read([evm.url], {
      ...past.recent,
      block: (await evm.head()).number,
    });
    expect(Buffer.from(saved.addresses).toString('hex')).not.toMatch(/(51){20}|(52){20}/);
  });
});

describe('Hub v2', () => {
  const past = usePast(startV2World);
  syncsAndGoesOn(past, 'v2-json', 'network.json');

  test('says that history is missing, and writes nothing', async () => {
    const file = past.scratch('nothing.json');
    const outcome = await runCli('sync', file, ...flagsFor(past.world, await prunedNode(past)));
    expect(outcome).toMatchObject({ code: 1, stderr: expect.stringMatching(/is missing.*--load/) });
    expect(existsSync(file)).toBe(false);
  });

  test('goes on from a file whose amounts were discounted for it, to the wei', async () => {
    const file = past.scratch('discounted.json');
    await sync(past, file, past.early);
    const network = JSON.parse(readFileSync(file, 'utf8'));
    const today = dayOf(network.timestamp);
    const isStatic = (token: string) =>
      network.wrappers.find((one: Json) => one.address === token)?.static;
    expect(network.balances.some(({ day }: Json) => day < today)).toBe(true);
    const balances = network.balances.map(({ holder, token, amount, day = today }: Json) => {
      return {
        holder,
        token,
        amount: `${discount(BigInt(amount), isStatic(token) ? 0 : today - day)}`,
      };
    });
    writeFileSync(file, JSON.stringify({ ...network, balances, sync: undefined }));
    expect((await goOnFrom(past, file)).lines).toEqual(past.recent.lines);
  });

  test('refuses a file of another Hub', async () => {
    const file = past.scratch('other.json');
    await sync(past, file, past.early);
    const outcome = await sync(past, file, past.recent, '--hub=v1');
    expect(outcome).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('for --hub v2, not v1'),
    });
  });
});
