// Nodes that refuse: each limit stands in a proxy before anvil.
import { describe, expect, test } from 'vitest';
import type { Refusal } from '../../support/chain/json-rpc-server.js';
import { usePast } from '../../support/chain/past.js';
import { type Fault, together, without } from '../../support/chain/proxy.js';
import * as refusals from '../../support/chain/refusals.js';
import { startV2World } from '../../support/chain/world-v2.js';

const past = usePast(startV2World);
const { expectOvercome } = past;

const rangeLimit =
  (most: number, refusal: Refusal): Fault =>
  ({ range, refuse }) =>
    range && range.blocks > most && refuse(refusal);

const resultLimit =
  (most: number, refusal: Refusal): Fault =>
  async ({ method, ask, refuse }) =>
    method === 'eth_getLogs' && (await ask()).length > most && refuse(refusal);

describe('a limit', () => {
  test.each([...refusals.RANGE_LIMITS, ...refusals.UNHEARD_OF])(
    'on range: $status $message',
    (refusal) => expectOvercome(rangeLimit(20, refusal), past.early),
  );

  test.each([...refusals.RESULT_LIMITS, refusals.UNHEARD_OF[0]])(
    'on results: $message',
    (refusal) => expectOvercome(resultLimit(30, refusal), past.early),
  );

  test('on results that one block is past, which its receipts make up for', async () => {
    const limit = resultLimit(5, refusals.RESULT_LIMITS[0]);
    await expectOvercome(limit, past.early);
    await expectOvercome(together(limit, without('eth_getBlockReceipts')), past.recent);
  });

  test('of one block', () => expectOvercome(rangeLimit(1, refusals.RANGE_LIMITS[0]), past.early));

  test.each([413, 502, 504])('that a gateway tells in HTML, with status %i', (status) =>
    expectOvercome(({ range, response }) => {
      if (range && range.blocks > 20) response.writeHead(status).end('<html>No</html>');
    }, past.early),
  );

  test('that passes lets the ranges grow back', async () => {
    let left = 5;
    const { ranges } = await expectOvercome(({ range, refuse }) => {
      if (range && left-- > 0) refuse(refusals.RANGE_LIMITS[0]);
    }, past.settled);
    const sizes = ranges.slice(5).map(({ blocks }) => blocks);
    expect(sizes[0]).toBeLessThan(4);
    expect(Math.max(...sizes)).toBeGreaterThanOrEqual(8 * sizes[0]);
  });
});

describe('a limit on the rate', () => {
  test.each([...refusals.RATE_LIMITS, refusals.UNHEARD_OF[0]])(
    'is waited out, with ranges as large as before: $status $message',
    async (refusal) => {
      let count = 0;
      const { ranges } = await expectOvercome(({ method, refuse }) => {
        if (method !== 'eth_call' && ++count % 4 === 0) refuse(refusal);
      }, past.settled);
      expect(new Set(ranges.map(({ to }) => to))).toEqual(new Set([past.settled.block]));
    },
  );

  test.each([
    ['seconds', () => '1'],
    ['a date', () => new Date(Date.now() + 2000).toUTCString()],
  ])('with Retry-After in %s gets no request until then', async (_, header) => {
    const times: number[] = [];
    await expectOvercome(({ range, refuse }) => {
      if (!range && times.length === 0) return;
      if (times.push(Date.now()) > 1) return;
      refuse({ ...refusals.RATE_LIMITS[0], headers: { 'retry-after': header() } });
    }, past.early);
    expect(times[1] - times[0]).toBeGreaterThanOrEqual(990);
  });
});

test.each(refusals.NOT_THERE_YET)('a node that is behind is asked again: $message', (refusal) => {
  let count = 0;
  return expectOvercome(
    ({ method, refuse }) => method === 'eth_getLogs' && ++count <= 2 && refuse(refusal),
    past.early,
  );
});

describe('missing history is named, with the way round it', () => {
  const expectNamed = async (fault: Fault) => {
    const reading = past.read([(await past.proxyWith(fault)).url], past.settled);
    await expect(reading).rejects.toThrow(/history at block \d is missing.*--load/);
  };

  test.each(refusals.PRUNED)('$message', (refusal) =>
    expectNamed(({ range, refuse }) => range && range.from < 10 && refuse(refusal)),
  );

  test('when the node has no old receipts, and finds no old logs', () =>
    expectNamed(({ method, send }) => {
      if (method === 'eth_getBlockReceipts') send(null);
      if (method === 'eth_getLogs') send([]);
    }));

  test('unless the node has the logs, and only keeps the receipts back', () =>
    expectOvercome(
      ({ method, send }) => method === 'eth_getBlockReceipts' && send(null),
      past.early,
    ));

  test('unless another node has it', async () => {
    const pruned = await past.proxyWith(({ range, refuse }) => range && refuse(refusals.PRUNED[0]));
    const { lines } = await past.read([pruned.url, past.world.evm.url], past.early);
    expect([lines, pruned.meddled > 0]).toEqual([past.early.lines, true]);
  });
});
