import { expect, test } from 'vitest';
import { formatAddress } from '../../src/core/address.js';
import { addTo } from '../../src/core/maps.js';
import { buildSnapshot } from '../../src/models/build-snapshot.js';
import { Graph } from '../../src/models/graph.js';
import type { TransferStep } from '../../src/models/types.js';
import { generateV2Network } from '../../src/synthetic/v2/network.js';
import { computeTransfer } from '../../src/transfer/compute-transfer.js';
import { flowOf } from '../../web/diagram/links.js';
import { splitIntoSheets } from '../../web/diagram/sheets.js';

/** No cycles, every step whole, and all but payer and payee even. Gives the places' roles. */
function checkedRoles(steps: readonly TransferStep[], amount: bigint) {
  const { places, links } = flowOf(steps);
  const [held, senders] = [new Map<string, bigint>(), new Set<string>()];
  const carried = steps.map(() => 0n);
  for (const { stepIndex, from, to, value, isWrapped } of links) {
    expect(senders.add(from).has(to)).toBe(false);
    addTo(held, from, -value);
    addTo(held, to, value);
    if (!isWrapped) carried[stepIndex] += value;
  }
  expect(carried).toEqual(steps.map(({ value }) => value));
  const uneven = [...held]
    .filter(([, net]) => net)
    .map(([key, net]) => [places.get(key)!.role, net]);
  expect(Object.fromEntries(uneven)).toEqual({ payer: -amount, payee: amount });
  expect(splitIntoSheets(links).reduce((sum, sheet) => sum + sheet.amount, 0n)).toBe(amount);
  return [...places.values()].map(({ role }) => role).sort();
}

test('a swap through two mints of one router, fed by one step, has no cycle', () => {
  const step = (from: string, to: string, tokenOwner: string, value: bigint, more = {}) => ({
    from,
    to,
    tokenOwner,
    value,
    ...more,
  });
  const steps = [
    step('me', 'ann', 'wrapper', 10n, { unwrapsTo: 'me' }),
    step('ann', 'router', 'red', 10n, { mint: 'router' }),
    step('router', 'first', 'red', 4n, { mint: 'collateral' }),
    step('first', 'bob', 'first', 4n, { mint: 'minted' }),
    step('bob', 'router', 'red', 4n, { mint: 'router' }),
    step('router', 'second', 'red', 10n, { mint: 'collateral' }),
    step('second', 'me', 'second', 10n, { mint: 'minted' }),
  ];
  expect(checkedRoles(steps, 10n).join(' ')).toBe(
    'account account mint mint payee payer router router unwrap',
  );
});

test('the largest payments and swaps of a v2 network can all be drawn', () => {
  const table = generateV2Network({ avatars: 300, seed: 3 });
  const graph = new Graph(buildSnapshot(table));
  const humans = Array.from(table.humans, (human) => formatAddress(table.addresses, human));
  const roles = humans.slice(0, 60).flatMap((from, at) =>
    [{ to: humans[at + 60] }, { to: from, toTokens: [from] }].flatMap((request) => {
      const answer = computeTransfer(graph, { from, withWrap: true, ...request });
      return answer.maxFlowValue ? checkedRoles(answer.transferSteps, answer.maxFlowValue) : [];
    }),
  );
  expect(new Set(roles).size).toBe(6);
});
