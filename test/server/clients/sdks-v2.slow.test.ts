// Today's wallets, end to end: an SDK knows only our server's URL, and the compiled Hub pays.
import { writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { WEI_PER_CRC } from '../../../src/core/amount.js';
import { dayOf, discount } from '../../../src/models/v2/demurrage.js';
import { scratchFolder } from '../../support/cli.js';
import { type Evm, startEvm } from '../../support/evm.js';
import { deployHubV2, type HubV2, TREASURY } from '../../support/hub-v2/index.js';
import {
  baker,
  club,
  demurraged,
  farmer,
  fixed,
  friend,
  group,
  market,
  payer,
  tailor,
} from '../../support/hub-v2/market.js';
import { projectWith } from '../../support/npm-tarball.js';
import { startServer } from '../../support/server.js';
import { mockCirclesRpc } from './circles-rpc.js';
import { buildPayments, SDKS } from './wallets.js';

const path = scratchFolder();
const crc = (amount: bigint) => amount * WEI_PER_CRC;

let evm: Evm;
let hub: HubV2;
beforeAll(async () => {
  SDKS.forEach(projectWith);
  evm = await startEvm();
  hub = await deployHubV2(evm);
  await hub.setUp(market, market.timestamp);
  const file = { circles: 2, version: 1, ...(await hub.network()) };
  const text = JSON.stringify(file, (_, value) => (typeof value === 'bigint' ? `${value}` : value));
  writeFileSync(path('market.json'), text);
});
afterAll(() => evm.stop());

test.each(SDKS)('%s pays plainly, by a mint, and from both kinds of wrapper', async (sdk) => {
  const upstream = await mockCirclesRpc(evm, hub, market);
  const server = await startServer(['--forward-to', upstream.url]);
  onTestFinished(async () => void (await server.stop()));
  await server.call('load_graph', { file: path('market.json') });

  const wallet = { url: server.url, payer, timestamp: market.timestamp };
  const [plain, minted, wrapped, allWrapped] = await buildPayments(sdk, wallet, [
    { to: baker },
    { to: club, amount: String(crc(12n)) },
    { to: tailor, amount: String(crc(25n)), useWrappedBalances: true },
    { to: tailor, useWrappedBalances: true },
  ]);
  expect(upstream.methodsAsked()).toContain('circles_getTokenBalances');
  expect(upstream.methodsAsked()).not.toContain('circlesV2_findPath');

  await evm.sandbox(async () => {
    await hub.sendAs(payer, plain);
    expect(await hub.balanceOf(baker, friend)).toBe(crc(44n));
    expect(await hub.balanceOf(payer, payer)).toBe(0n);
  });

  await evm.sandbox(async () => {
    await hub.sendAs(payer, minted);
    expect(await hub.balanceOf(club, group)).toBe(crc(12n));
    expect(await hub.balanceOf(TREASURY, friend)).toBe(crc(12n));
  });

  const wrappedWorth = async () =>
    (await hub.balanceOf(payer, demurraged)) +
    discount(await hub.balanceOf(payer, fixed), dayOf(market.timestamp));
  const worth = await wrappedWorth();
  const toSixDecimals = worth - (worth % 10n ** 12n);
  for (const [transactions, value] of [
    [wrapped, crc(25n)],
    [allWrapped, toSixDecimals],
  ] as const) {
    const called = transactions.map(({ to }) => to.toLowerCase());
    expect(called).toEqual(expect.arrayContaining([demurraged, fixed]));
    await evm.sandbox(async () => {
      await hub.sendAs(payer, transactions);
      expect(await hub.balanceOf(tailor, farmer)).toBe(value);
      // Wrapping the rest again loses some wei.
      expect(worth - value - (await wrappedWorth())).toBeLessThan(10_000n);
    });
  }
});
