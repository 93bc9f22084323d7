// Advice is held against the network: the trust is really given, and the payment computed again.
import { expect, test } from 'vitest';
import { formatAddress } from '../../src/core/address.js';
import { parseCrc } from '../../src/formats/io/amount-text.js';
import { buildSnapshot } from '../../src/models/build-snapshot.js';
import { Graph } from '../../src/models/graph.js';
import { generateNetwork } from '../../src/synthetic/v1.js';
import { generateV2Network } from '../../src/synthetic/v2/network.js';
import { computeTransfer } from '../../src/transfer/compute-transfer.js';
import { accountToJson } from '../../src/transfer/json/account.js';
import { advise } from '../../web/advice.js';
import { roundedCrc } from '../../web/text.js';
import { type AccountPage, parseWire, type TransferParams } from '../../web/wire.js';

const answer = (graph: Graph, { from, to, ...params }: TransferParams) =>
  computeTransfer(graph, {
    from,
    to,
    withWrap: params.with_wrap,
    toTokens: params.to_tokens,
    simulatedTrusts: params.simulated_trusts,
  });

async function adviceFor(graph: Graph, params: TransferParams) {
  const [payer, payee] = [params.from, params.to].map(
    (address) =>
      parseWire(accountToJson(graph.describe(address), { offset: 0, limit: 1000 })) as AccountPage,
  );
  const transfer = answer(graph, params);
  const pay = async (trial: TransferParams) => answer(graph, trial).maxFlowValue;
  const advice = await advise({ kind: graph.kind, params, transfer, payer, payee }, pay);
  return { text: '', ...advice, paid: transfer.maxFlowValue, balance: payer.balance };
}

test('on v1, the trust brings at least what the advice says', async () => {
  const table = generateNetwork({ safes: 300, seed: 4 });
  const snapshot = buildSnapshot(table);
  let checked = 0;
  for (let account = 0; account < 150; account++) {
    const [from, to] = [account, 299 - account].map((at) => formatAddress(table.addresses, at));
    const graph = new Graph(snapshot);
    const { text, paid, balance } = await adviceFor(graph, { from, to });
    expect(text.includes('spends all')).toBe(paid > 0n && paid === balance);
    const promise = /^Ask (\w+) to trust (\w+)’s token at 100%\. At least (\S+) CRC/.exec(text);
    if (!promise) continue;
    const [, truster, tokenOwner, gain] = promise;
    graph.update({ kind: 'v1', trusts: [{ truster, tokenOwner, percent: 100 }] });
    expect(answer(graph, { from, to }).maxFlowValue - paid).toBeGreaterThanOrEqual(
      parseCrc(gain.replaceAll(',', ''), 'gain'),
    );
    checked++;
  }
  expect(checked).toBeGreaterThan(40);
});

test('on v2, payments and swaps get the very amount that the advice says', async () => {
  const table = generateV2Network({ avatars: 300, seed: 4 });
  const snapshot = buildSnapshot(table);
  const humans = Array.from(table.humans, (human) => formatAddress(table.addresses, human));
  const kinds = new Set<string>();
  for (const [at, from] of humans.slice(0, 50).entries()) {
    for (const params of [
      { from, to: humans[at + 50] },
      { from, to: from, to_tokens: [from] },
    ]) {
      const graph = new Graph(snapshot);
      const { text, trial, paid } = await adviceFor(graph, params);
      if (!trial) continue;
      if ('trust' in trial) graph.update({ kind: 'v2', trusts: [trial.trust] });
      const now = answer(graph, { ...params, with_wrap: 'withWrap' in trial }).maxFlowValue;
      expect(now).toBeGreaterThan(paid);
      expect(text).toContain(`Then ${roundedCrc(now)} CRC could be paid`);
      kinds.add('trust' in trial ? (params.to_tokens ? 'swap' : 'payment') : 'wrap');
    }
  }
  expect(kinds).toEqual(new Set(['payment', 'swap', 'wrap']));
});
