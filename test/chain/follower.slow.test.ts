// A long random history on each compiled Hub, with a server following and a file kept in step.
import { describe, expect, onTestFinished, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { readGraphFile } from '../../src/files/graph-file.js';
import { linesOfTable } from '../support/chain/rows.js';
import { act, flagsFor, pick, until, untilReadyAt } from '../support/chain/world.js';
import { startV1World } from '../support/chain/world-v1.js';
import { startV2World } from '../support/chain/world-v2.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { startEvm } from '../support/evm.js';
import { startServer } from '../support/server.js';

const scratch = scratchFolder();
const SEED = Number(process.env.CHAIN_SEED ?? 1);
const DAY = 86_400;
/** The server can undo 64 blocks here, and up to 32 more until it next asks what is final. */
const DEEP = 100;

const STOPS = [
  ...['plain', 'reorg', 'plain', 'kill', 'reorg', 'reorg while down', 'plain', 'stop'],
  ...['reorg', 'deep reorg', 'plain', 'reorg while down', 'reorg', 'plain'],
];

describe.each([
  ['v1', startV1World],
  ['v2', startV2World],
])('Hub %s', (name, startWorld) => {
  test('at every stop the rows are the contract’s, and the answers are paid', async () => {
    const evm = await startEvm({ history: DEEP + 10 });
    onTestFinished(() => evm.stop());
    const world = await startWorld(evm);
    const random = new Random(SEED);
    const tally = new Map<string, number>();
    const chain = flagsFor(world, evm.url);
    const intervals = ['--poll', '30ms', '--checkpoint-every', '300ms', '--audit-every', '200ms'];
    const start = () => startServer([...chain, ...intervals, '--state-dir', scratch(name)]);
    let server = await start();
    onTestFinished(async () => void (await server.stop()));
    let clock = (await evm.head()).timestamp;
    let [paid, longest] = [0, 0];

    for (const stop of STOPS) {
      await act(world, random, 9, tally);
      await evm.setTime((clock += pick(random, [4000, DAY, 3 * DAY, 40 * DAY])));
      await act(world, random, 9, tally);
      const before = await untilReadyAt(server, evm);
      const isDown = ['kill', 'stop', 'reorg while down'].includes(stop);
      if (isDown) await server.stop(stop === 'stop' ? 'SIGTERM' : 'SIGKILL');
      if (stop.includes('reorg')) {
        await evm.rollBack(stop === 'deep reorg' ? DEEP : random.between(1, 15));
        await evm.setTime(++clock);
        await act(world, random, 8, tally);
        // Past the old head, so that the block's number tells the branches apart.
        const missing = before.chain.block + 1 - (await evm.head()).number;
        if (missing > 0) await evm.rpc('anvil_mine', missing);
      }
      if (isDown) server = await start();

      const status = await untilReadyAt(server, evm);
      // The count comes a moment after the block. A checkpoint may be older than the fork.
      if (stop.includes('reorg') && !isDown) {
        const reorgs = async () => (await server.call('get_status')).chain.reorgs;
        await until(async () => (await reorgs()) > before.chain.reorgs, server);
      }
      expect(status.chain.mismatches).toBe(0);
      expect(server.logs()).not.toMatch(/left out a log|could not|does not let/);
      if (isDown) expect(server.logs()).toMatch(/chain.checkpoint.*following the chain/);
      if (stop === 'deep reorg') expect(server.logs()).toMatch(/reading the chain again/);
      const { shown, actual } = await world.compareWith(server);
      expect(shown, stop).toEqual(actual);
      const file = scratch(`${name}.synced`);
      expect(await runCli('sync', file, ...chain)).toMatchObject({ code: 0 });
      expect(linesOfTable(readGraphFile(file)), stop).toEqual(await world.lines());

      for (let [tries, payments] = [0, 0]; tries < 80 && payments < 3; tries++) {
        const [from, to] = [pick(random, world.accounts), pick(random, world.accounts)];
        if (from === to) continue;
        const answer = await server.call('compute_transfer', { from, to, calldata: true });
        expect(answer.graphBlock).toBe((await evm.head()).number);
        if (answer.maxFlowValue === '0') continue;
        expect(await world.pay(from, to, answer)).toBe(BigInt(answer.maxFlowValue));
        longest = Math.max(longest, answer.transferSteps.length);
        [paid, payments] = [paid + 1, payments + 1];
        await untilReadyAt(server, evm);
      }
    }

    expect(Object.keys(world.actions).filter((action) => !tally.has(action))).toEqual([]);
    expect(paid).toBeGreaterThan(25);
    expect(longest).toBeGreaterThan(4);
    const metrics = await (await server.get('/metrics')).text();
    expect(metrics).toMatch(/^pathfinder_chain_checked_rows_total [1-9]/m);
  });
});
