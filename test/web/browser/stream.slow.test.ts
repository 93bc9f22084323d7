import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startServer, type TestServer } from '../../support/server.js';
import { eventually, textsOf, useBrowser } from './browser.js';
import { startGate } from './gate.js';
import { alice, dave, edges, erin, frank, hub, shop } from './network.js';

const open = useBrowser();

let server: TestServer;
beforeAll(async () => {
  server = await startServer();
  await server.call('update_edges', edges);
});
afterAll(() => server.stop());

async function heldSearch(query: Record<string, string> = { from: alice, to: dave }) {
  const gate = await startGate(server);
  onTestFinished(gate.stop);
  const page = await open(gate.url, query);
  async function nextStream() {
    await eventually(() => gate.streams.length).toBe(1);
    return gate.streams.pop()!;
  }
  const cancel = () => page.getByRole('button', { name: 'Cancel' }).click();
  const heading = () => textsOf(page.locator('.summary h2, .notice h2'));
  return { gate, page, nextStream, cancel, heading, stream: await nextStream() };
}

test('the diagram grows line by line, even where a line arrives in pieces', async () => {
  const { page, stream, heading } = await heldSearch();
  await heading().toEqual(['Searching…']);

  const [first, last] = [stream.lines[0], stream.lines.at(-1)].map((line) => JSON.stringify(line));
  stream.response.write(`${first}\n${last.slice(0, 100)}`);
  await heading().toEqual([expect.stringContaining('Searching for better')]);
  expect(await page.locator('.ribbon').count()).toBe(2);

  stream.response.end(`${last.slice(100)}\n`);
  await heading().toEqual(['42.50 CRC The most possible']);
  expect(await page.locator('.ribbon').count()).toBe(4);
});

test("cancel names the request, and shows the server's final line", async () => {
  const { gate, stream, cancel, heading } = await heldSearch();
  const [first] = stream.lines;
  gate.findsCancelled = true;
  stream.send(first);
  await heading().toEqual([expect.stringContaining('Searching for better')]);
  await cancel();
  await eventually(() => gate.calls.find(({ method }) => method === 'cancel')).toMatchObject({
    method: 'cancel',
    params: { id: stream.id },
  });
  stream.send({ ...first, result: { ...first.result, final: true, limitedBy: 'cancel' } });
  await heading().toEqual([expect.stringMatching(/CRC Cancelled$/)]);
});

test('cancel hangs up and keeps the best answer if the server finds no such request', async () => {
  const { page, stream, cancel, heading } = await heldSearch();
  stream.send(stream.lines[0]);
  await heading().toEqual([expect.stringContaining('Searching for better')]);
  await cancel();
  await heading().toEqual([expect.stringMatching(/CRC Cancelled$/)]);
  await eventually(() => stream.response.closed).toBe(true);
  expect(await page.locator('.ribbon').count()).toBe(2);
});

test('cancel before the first answer is no error', async () => {
  const { gate, stream, cancel, heading } = await heldSearch();
  gate.findsCancelled = true;
  await cancel();
  stream.send({ id: stream.id, error: { code: -32800, message: 'cancelled' } });
  await heading().toEqual(['Cancelled']);
});

test('a stream that breaks off is not taken for the final answer', async () => {
  const { stream, heading } = await heldSearch();
  stream.send(stream.lines[0]);
  stream.response.end();
  await heading().toEqual(['The search failed']);
});

test('a new query ends the one before, whose late lines change nothing', async () => {
  const { page, stream: stale, nextStream, heading } = await heldSearch();
  stale.send(stale.lines[0]);
  await heading().toEqual([expect.stringContaining('Searching for better')]);
  await page.locator('#from').fill(erin);
  await page.locator('#to').fill(frank);
  await page.keyboard.press('Enter');
  await heading().toEqual(['Searching…']);

  const fresh = await nextStream();
  fresh.lines.forEach(fresh.send);
  stale.lines.forEach(stale.send);
  await eventually(() => stale.response.closed).toBe(true);
  await heading().toEqual(['5.00 CRC The most possible']);
});

test('the chart asks for one point at a time, after the answer, and for none twice', async () => {
  const { gate, page, stream, nextStream } = await heldSearch({ from: hub, to: shop, steps: '30' });
  const chartLimits = () =>
    gate.calls.flatMap(({ params }) => (params.iterative ? [] : (params.max_transfers ?? [])));
  stream.send(stream.lines[0]);
  await page.locator('.ribbon').first().waitFor();
  expect(chartLimits()).toEqual([]);

  stream.send(stream.lines.at(-1));
  await page.locator('.chart[aria-busy=false]').waitFor();
  await page.getByRole('button', { name: /^17 steps/ }).click();
  const second = await nextStream();
  second.lines.forEach(second.send);
  await page.locator('.chart[aria-busy=false] [aria-pressed=true][title^="17 steps"]').waitFor();

  expect(chartLimits()).toEqual([1, 3, 5, 10, 17, 30, 100, 300]);
  expect(gate.mostAtOnce).toBe(1);
});
