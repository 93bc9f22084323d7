// A finished history on anvil, to be read again and again through a proxy that misbehaves.
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import type { ChainOptions } from '../../../src/chain/options.js';
import { Random } from '../../../src/core/random.js';
import { scratchFolder } from '../cli.js';
import { type Evm, startEvm } from '../evm.js';
import { type Fault, startProxy } from './proxy.js';
import { syncHere } from './rows.js';
import { act, type World } from './world.js';

/** Blocks further back than this are read by ranges, and newer ones one by one. */
const RECENT_BLOCKS = 64;

export interface Moment {
  readonly block: number;
  readonly lines: string[];
}

export function usePast(startWorld: (evm: Evm) => Promise<World>) {
  const scratch = scratchFolder();
  const past = {} as { world: World; early: Moment; settled: Moment; recent: Moment };
  let evm: Evm;
  beforeAll(async () => {
    evm = await startEvm({ history: 2 * RECENT_BLOCKS });
    const world = (past.world = await startWorld(evm));
    const random = new Random(7);
    const live = async (days: number, actions: number): Promise<Moment> => {
      for (let day = 0; day < days; day++) {
        await evm.setTime((await evm.head()).timestamp + 100_000);
        await act(world, random, actions);
      }
      return { block: (await evm.head()).number, lines: await world.lines() };
    };
    past.early = await live(2, 12);
    past.settled = await live(3, 12);
    past.recent = await live(1, 14);
    await evm.rpc('anvil_mine', past.settled.block + RECENT_BLOCKS - past.recent.block);
  });
  afterAll(() => evm.stop());

  async function proxyWith(fault?: Fault) {
    const proxy = await startProxy(evm.url, fault);
    onTestFinished(() => proxy.close());
    return proxy;
  }

  const read = (urls: string[], { block }: Moment, options?: Partial<ChainOptions>) =>
    syncHere(
      { urls, source: past.world.source, ...options },
      { block, partial: scratch('partial') },
    );

  /** Reads through a fault, which must have struck, and must have changed nothing. */
  async function expectOvercome(fault: Fault, moment: Moment, options?: Partial<ChainOptions>) {
    const proxy = await proxyWith(fault);
    const { lines, log } = await read([proxy.url], moment, options);
    expect(lines).toEqual(moment.lines);
    expect(proxy.meddled).toBeGreaterThan(0);
    expect(log.join('\n')).not.toContain('is mended');
    return { log, calls: proxy.calls, ranges: proxy.calls.flatMap(({ range }) => range ?? []) };
  }

  return Object.assign(past, { scratch, proxyWith, read, expectOvercome });
}
