import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { shortAddress } from '../../../web/text.js';
import { startProxy } from '../../support/chain/proxy.js';
import { startSyntheticNode, syntheticFlags } from '../../support/chain/synthetic-node.js';
import { startServer, type TestServer } from '../../support/server.js';
import { account, serverForTest } from '../../support/server-fixtures.js';
import { balances, CRC, FRIEND, GROUP, loadV2, NETWORK, PAYER } from '../../support/v2-fixture.js';
import { ROUTER, SHOP, STRANGER, trusts, WRAPPER } from '../../support/v2-fixture.js';
import { eventually, textsOf, useBrowser } from './browser.js';

const open = useBrowser();
const [friend, group, router, wrapper] = [FRIEND, GROUP, ROUTER, WRAPPER].map(shortAddress);
const [RICH, MARKET] = [account(1), account(2)];
const crowd = Array.from({ length: 300 }, (_, index) => account(100 + index));

let server: TestServer;
beforeAll(async () => {
  server = await startServer();
});
beforeEach(async () => {
  await loadV2(server, {
    humans: [...NETWORK.humans, STRANGER, RICH, MARKET, ...crowd],
    consenting: [STRANGER],
    trusts: [
      ...NETWORK.trusts,
      { truster: PAYER, trustee: GROUP, expiry: 1_893_456_000 },
      ...crowd.flatMap((other) => trusts([MARKET, other])),
    ],
    balances: [...NETWORK.balances, ...crowd.flatMap((other) => balances([RICH, other, CRC]))],
  });
});
afterAll(() => server.stop());

test('an unwrap and a mint are shown as such, and the transactions can be copied', async () => {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await open(server.url, { from: PAYER, to: SHOP }, { permissions });
  await textsOf(page.locator('.balance')).toEqual([
    '50.00 CRC is the payer’s balance, with 6.00 wrapped',
  ]);
  await textsOf(page.locator('.network')).toEqual([
    expect.stringMatching(/^Circles v2 .* block 46,500,000, \d+ \w+ old$/),
  ]);
  await page.getByRole('button', { name: 'Use wrapped balances' }).click();
  await textsOf(page.locator('.steps tbody tr')).toEqual([
    `1 Payer ${friend} Payer Unwrapped 6.00`,
    `2 Payer ${friend} Payer 44.00`,
    `3 ${friend} ${router} ${friend} To router 50.00`,
    `4 ${router} ${group} ${friend} Collateral 50.00`,
    `5 ${group} Payee ${group} Minted 50.00`,
  ]);
  expect(await page.locator('.bar text').allTextContents()).toEqual([
    'Payer',
    'Unwrap',
    friend,
    'Router',
    'Mint 0x4444',
    'Payee',
  ]);
  expect(await page.getByRole('checkbox').isChecked()).toBe(true);

  await page.getByRole('button', { name: 'Copy transactions' }).click();
  const params = { from: PAYER, to: SHOP, with_wrap: true, prune: true, calldata: true };
  const { transactions } = await server.call('compute_transfer', params);
  expect(transactions).toHaveLength(3);
  await eventually(() => page.evaluate<string>('navigator.clipboard.readText()')).toBe(
    JSON.stringify(transactions, null, 2),
  );
});

test('a swap ends at the payer, whose account shows wrappers and expiries', async () => {
  const page = await open(server.url, { from: PAYER, to: PAYER });
  await textsOf(page.locator('.notice')).toEqual([expect.stringContaining('A swap needs')]);
  await page.getByLabel('Receive only the token of').fill(GROUP);
  await page.keyboard.press('Enter');
  await textsOf(page.locator('.columns button')).toEqual(['0 1', '0 3', '44 5', '44 None']);
  await page.getByRole('button', { name: `Payee ${PAYER}` }).press('Enter');
  const rows = page.locator('dialog tbody tr');
  await textsOf(rows).toEqual(['Payer 44.00', `Payer Wrapped in ${wrapper} 6.00`]);
  await page.getByRole('button', { name: 'Accepts 1' }).click();
  await textsOf(rows).toEqual([`${group} Jan 1, 2030`]);
  await rows.getByRole('button').click();
  await textsOf(page.locator('.drawer > p')).toEqual([
    expect.stringContaining(`A group. It mints by way of the router ${router}.`),
  ]);
});

test('the suggested trust can be tried as a what-if, which offers nothing to send', async () => {
  const page = await open(server.url, { from: PAYER, to: STRANGER });
  await textsOf(page.locator('.help p')).toEqual([
    'Ask the payee to trust the payer’s token. Then 44.00 CRC could be paid.',
  ]);
  await page.getByRole('button', { name: 'Try it as a what-if' }).click();
  await textsOf(page.locator('.summary h2')).toEqual(['44.00 CRC The most possible What-if']);
  await textsOf(page.locator('.banner p')).toEqual([
    expect.stringContaining('assumes that the payee trusts the payer’s token'),
  ]);
  expect(await page.getByRole('button', { name: /Copy (calldata|transactions)/ }).count()).toBe(0);
  expect(page.url()).toContain(`trust=${STRANGER}-${PAYER}`);

  await page.getByRole('button', { name: 'Back to the real network' }).click();
  await textsOf(page.locator('.notice h2, .banner')).toEqual(['No route']);
  await page.locator('.notice .account').last().click();
  await textsOf(page.locator('.drawer > p')).toEqual([
    expect.stringContaining('A human. Consented flow is on'),
  ]);
});

test('a payment past the gas of one transaction has a warning', async () => {
  const page = await open(server.url, { from: RICH, to: MARKET });
  await textsOf(page.getByRole('alert')).toEqual([expect.stringContaining('more gas than')]);
});

test('a server that follows a chain shows its first sync, its block and its last error', async () => {
  const history = { hub: 'v2', people: 40, wrappers: 2, trusts: 4, payees: 3 } as const;
  const node = await startSyntheticNode({ ...history, logs: 2000, logsPerBlock: 0.05 });
  onTestFinished(() => node.close());
  let goOn = () => {};
  const released = new Promise<void>((resolve) => (goOn = resolve));
  let isBroken = false;
  const proxy = await startProxy(node.url, async ({ range, refuse }) => {
    if (isBroken) refuse({ code: -32000, message: 'the <b>disk</b> is full' });
    else if (range && range.to > 30_000) await released;
  });
  onTestFinished(() => proxy.close());
  const follower = await serverForTest(syntheticFlags(proxy.url, history));
  const page = await open(follower.url, {});
  const banner = () => textsOf(page.locator('.banner'));
  await banner().toEqual([
    expect.stringMatching(/^Reading the chain: \d+% Block [\d,]+ of 40,9\d\d/),
  ]);

  goOn();
  await textsOf(page.locator('.network')).toEqual([
    expect.stringMatching(/^Following the chain .* block 40,999, \d+ \w+ old$/),
  ]);
  await page.locator('.examples button').first().waitFor();
  isBroken = true;
  await banner().toEqual([expect.stringMatching(/Last error .* the <b>disk<\/b> is full/)]);
});
