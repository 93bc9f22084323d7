import { execSync } from 'node:child_process';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { shortAddress } from '../../../web/text.js';
import { startServer, type TestServer } from '../../support/server.js';
import { eventually, textsOf, useBrowser } from './browser.js';
import { alice, bob, carol, dave, edges, erin, frank, hub, shop, stranger } from './network.js';

const open = useBrowser();
const pair = { from: alice, to: dave };

let server: TestServer;
beforeAll(async () => {
  server = await startServer();
  await server.call('update_edges', edges);
});
afterAll(() => server.stop());

async function otherServer(...flags: string[]) {
  const other = await startServer(flags);
  onTestFinished(async () => void (await other.stop()));
  return other;
}

test('the demo opens with an example solved, and every example can be tried', async () => {
  const demo = await otherServer('--demo');
  const page = await open(demo.url, {});
  await page.locator('.ribbon').first().waitFor();
  expect(await page.locator('.examples [aria-pressed=true]').count()).toBe(1);

  const examples = await (await demo.get('/examples')).json();
  expect(examples.length).toBeGreaterThan(2);
  for (const { title, ...params } of examples) {
    await page.getByRole('button', { name: title }).click();
    const { transferSteps } = await demo.call('compute_transfer', { ...params, prune: true });
    const expected = transferSteps.length ? `${transferSteps.length} steps` : 'No route';
    await textsOf(page.locator('.summary p span:first-child, .notice h2')).toEqual([expected]);
  }
});

test('a loaded network offers examples of its own, and says how old it is', async () => {
  const page = await open(server.url, {});
  await page.getByRole('button', { name: 'The most in 30 steps' }).click();
  await page.locator('.ribbon').first().waitFor();
  await textsOf(page.locator('.network')).toEqual([
    expect.stringMatching(/^Edge list 508 accounts 1,005 edges loaded or updated \d+ \w+ ago$/),
  ]);
});

test('a payment typed in by keyboard is drawn, listed and explained', async () => {
  const page = await open(server.url, {});
  await textsOf(page.locator('.notice h2')).toEqual(['Who pays whom?']);
  await page.keyboard.press('Tab');
  await page.keyboard.type(` ${alice.slice(2).toLowerCase()}`);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.type(`${dave}\n`);

  await textsOf(page.locator('.summary h2')).toEqual(['42.50 CRC The most possible']);
  expect(await page.locator('.ribbon').count()).toBe(4);
  await textsOf(page.locator('.steps tbody tr')).toContainEqual(
    expect.stringContaining(`${shortAddress(carol)} Payee ${shortAddress(carol)} 12.50`),
  );
  await textsOf(page.locator('.why li')).toEqual([
    expect.stringMatching(/^The payer .* 30\.00 CRC of their own token/),
    expect.stringContaining('12.50 CRC'),
  ]);
  await textsOf(page.locator('.balance')).toEqual([
    '80.00 CRC is all that the payer’s edges allow',
  ]);
  await textsOf(page.locator('.help')).toEqual([expect.stringContaining('37.50 CRC of it left')]);
  await textsOf(page.locator('.columns button')).toEqual(['0 1', '30 3', '42.5 5', '42.5 None']);
});

test('a shared link gives the same payment, and the back button the one before', async () => {
  const page = await open(server.url, { ...pair, amount: '40', steps: '3' });
  await textsOf(page.locator('.summary h2')).toEqual(['30.00 CRC 10.00 CRC short']);
  await textsOf(page.locator('.why p')).toEqual([
    'The step limit holds this payment back. Without it, the most is 42.50 CRC.',
    'Allow 4 steps, and the whole amount can be paid.',
  ]);
  expect(await page.locator('.why li').count()).toBe(0);
  await page.getByRole('button', { name: 'Allow 4 steps' }).click();
  await textsOf(page.locator('.summary h2')).toEqual(['40.00 CRC The whole amount']);
  await page.goBack();

  await page.getByRole('button', { name: '5 steps: 42.50 CRC' }).click();
  await textsOf(page.locator('.summary h2')).toEqual(['40.00 CRC The whole amount']);
  expect(page.url()).toBe(`${server.url}/?from=${alice}&to=${dave}&amount=40&steps=5`);

  await page.goBack();
  await textsOf(page.locator('.summary h2')).toEqual(['30.00 CRC 10.00 CRC short']);
  expect(await page.getByLabel('Step limit', { exact: true }).inputValue()).toBe('3');
});

test('what is copied is exact to the wei, and the curl command runs', async () => {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await open(
    server.url,
    { ...pair, amount: '31.000000000000000001' },
    { permissions },
  );
  async function copy(name: string) {
    await page.getByRole('button', { name: `Copy ${name}` }).click();
    return async () => page.evaluate<string>('navigator.clipboard.readText()');
  }
  const options = { value: '31000000000000000001', prune: true, explain: true, calldata: true };
  const expected = await server.call('compute_transfer', { ...pair, ...options });

  await eventually(await copy('calldata')).toBe(expected.calldata);
  const json = await copy('JSON');
  await eventually(async () => JSON.parse(await json())).toEqual(expected);
  // As on a page served over plain HTTP from another machine.
  await page.evaluate('navigator.clipboard.writeText = undefined');
  const curl = await copy('curl');
  await eventually(curl).toMatch(/^curl /);
  const output = execSync(await curl(), { encoding: 'utf8', stdio: 'pipe' });
  expect(JSON.parse(output).result).toEqual(expected);
});

test('rows and ribbons mark each other', async () => {
  const page = await open(server.url, pair);
  await page.locator('.why').waitFor();
  await page.locator('.steps tbody tr').nth(2).hover();
  await page.locator('.ribbon.active[data-step="3"]').waitFor();
  await page.locator('.ribbon[data-step="1"]').hover();
  await textsOf(page.locator('tr.active th')).toEqual(['1']);
  await textsOf(page.locator('figcaption')).toEqual([expect.stringMatching(/^Step 1: the payer/)]);
});

test('an account opens by keyboard, shows its holdings and trusts, and gives the focus back', async () => {
  const page = await open(server.url, pair);
  await page.locator('.why').waitFor();
  await page.getByRole('button', { name: `Account ${bob}` }).press('Enter');
  const rows = page.locator('dialog tbody tr');
  await textsOf(rows).toEqual([`${shortAddress(bob)} 50.00`]);
  await page.getByRole('button', { name: 'Accepts 1' }).click();
  await textsOf(rows).toEqual(['Payer 30.00']);
  await page.keyboard.press('Escape');
  await page.locator(`.bar[aria-label="Account ${bob}"]:focus`).waitFor();
});

test('1,000 steps are drawn in parts, and long lists are paged', async () => {
  const page = await open(server.url, { from: hub, to: shop });
  await textsOf(page.locator('.summary h2')).toEqual(['12,525.00 CRC The most possible']);
  await textsOf(page.locator('.pager span')).toEqual(['Part 1 of 20', '1–50 of 1,000']);
  expect(await page.locator('.ribbon').count()).toBe(50);

  await page.getByRole('button', { name: 'Next steps' }).click();
  await page.getByRole('rowheader', { name: '60', exact: true }).hover();
  await page.locator('.ribbon.active[data-step="60"]').waitFor();

  await page.getByRole('button', { name: `Payer ${hub}` }).press('Enter');
  await page.getByRole('button', { name: 'Next page' }).click();
  await textsOf(page.locator('dialog .pager span')).toEqual(['26–50 of 500']);
  await textsOf(page.locator('dialog tbody tr:first-child .number')).toEqual(['47.50']);
});

test.each([
  [{ from: alice, to: frank }, /^No route .* no chain of trust connects/],
  [{ from: frank, to: dave }, /^No route The payer holds no tokens/],
  [{ from: alice, to: erin }, /^No route The payee cannot take any token/],
  [{ from: stranger, to: dave }, /^No route The payer is not in this network/],
  [{ from: alice, to: `0x${'aB'.repeat(20)}` }, /payee is not in this network.* looks mistyped/],
  [{ ...pair, steps: '1' }, /^No route in 1 step .* the most is 42\.50 CRC/],
])('no route says why (%#)', async (query, reason) => {
  const page = await open(server.url, query);
  await textsOf(page.locator('.notice')).toEqual([expect.stringMatching(reason)]);
});

test('a bad address is named at its field, which gets the focus', async () => {
  const page = await open(server.url, pair);
  await page.locator('.why').waitFor();
  await page.locator('#to').fill(dave.slice(0, -1));
  await page.getByRole('button', { name: 'Find payment' }).click();
  await textsOf(page.getByRole('alert')).toEqual([
    'The payee must be an address of 40 hex digits.',
  ]);
  await page.locator('#to[aria-invalid=true]:focus').waitFor();
  expect(await page.locator('.ribbon').count()).toBe(0);
});

test('markup in the URL stays text', async () => {
  const markup = '"><img id="planted" src="x"><b>bold</b>';
  const query = { from: markup, to: markup, amount: markup, steps: markup, receive: markup };
  const page = await open(server.url, { ...query, wrapped: markup, trust: markup });
  await textsOf(page.getByRole('alert')).toHaveLength(7);
  for (const field of Object.keys(query)) {
    expect(await page.locator(`#${field}`).inputValue()).toBe(markup);
  }
  expect(await page.locator('#planted, b').count()).toBe(0);
});

test("the server's errors are shown, and the search can be tried again", async () => {
  const empty = await otherServer();
  const page = await open(empty.url, pair);
  await textsOf(page.getByRole('alert')).toEqual([expect.stringMatching(/no graph loaded/i)]);
  await empty.call('update_edges', edges);
  await page.getByRole('button', { name: 'Try again' }).click();
  await textsOf(page.locator('.total')).toEqual(['42.50 CRC']);
  await empty.stop();
  await page.getByRole('button', { name: 'Find payment' }).click();
  await textsOf(page.getByRole('alert')).toEqual([expect.stringContaining('cannot be reached')]);
});

test('a small phone in dark mode gets a dark page and an upright diagram, and nothing scrolls sideways', async () => {
  const phone = { viewport: { width: 320, height: 640 }, colorScheme: 'dark' } as const;
  const page = await open(server.url, { from: hub, to: shop, steps: '30' }, phone);
  await page.locator('.chart[aria-busy=false]').waitFor();
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(320);
  expect(
    await page.locator('.frame').evaluate((frame) => frame.scrollWidth - frame.clientWidth),
  ).toBe(0);
  const payee = await page.locator('.bar.payee').boundingBox();
  expect(payee!.y).toBeGreaterThan((await page.locator('.bar.payer').boundingBox())!.y + 100);
  const background = 'getComputedStyle(document.documentElement).backgroundColor';
  expect(await page.evaluate(background)).toBe('rgb(15, 15, 22)');
});

test('the page has no administrative powers, even on loopback', async () => {
  const page = await open(server.url, {});
  const body = JSON.stringify({ id: 1, method: 'update_edges', params: [] });
  const reply = await page.evaluate(
    async (text) => (await fetch('/', { method: 'POST', body: text })).json(),
    body,
  );
  expect(reply.error.message).toMatch(/origin|web page/i);
});
