// What version 2 of the logs and of the graph image held, as written by the release 9dd3eae. Each
// sample is there as a state file and as NATS streams, and answers.json has what that release answered.
//
// The "updates" samples are a load, then updates with every kind of row that the network takes. In NATS
// the last of "v1-updates" is large enough to be an object. In the "checkpoint" samples an image
// follows the same updates, and one more update follows that. "never-loaded" has updates and no image.
// "upgraded" began as version 1, so its image has tokens that follow the rules of an edge list.
import { readFileSync } from 'node:fs';
import type { TestServer } from '../../support/server.js';
import { account } from '../../support/server-fixtures.js';

export const SAMPLES = [
  ...['edges', 'v1', 'v2'].flatMap((kind) => [`${kind}-updates`, `${kind}-checkpoint`]),
  'never-loaded',
  'upgraded',
];

export const sampleUrl = (name: string) => new URL(name, import.meta.url);

export function releasedAnswers(name: string, store: 'state' | 'nats') {
  const { changedAt, ...answers } = JSON.parse(readFileSync(sampleUrl('answers.json'), 'utf8'))[
    name
  ];
  return { ...answers, changedAt: changedAt[store] };
}

/** Every account's rows, and the most that each can pay each other. */
export async function answersOf(server: TestServer, name: string) {
  const numbers =
    name === 'upgraded' ? [11, 12, 14, 21, 24, 31, 34, 41, 44] : [1, 2, 3, 4, 5, 6, 7, 8];
  const addresses = numbers.map(account);
  const { edges, kind, block, changedAt } = (await server.call('get_status')).graph;
  const [accounts, maxima, hubs] = [[], [], new Set()];
  for (const from of addresses) {
    accounts.push((await server.send('get_account', { address: from })).result ?? null);
    for (const to of addresses.filter((other) => other !== from)) {
      const more = kind === 'v2' ? { with_wrap: true, calldata: true } : {};
      const { maxFlowValue, transactions = [] } = await server.call('compute_transfer', {
        from,
        to,
        ...more,
      });
      maxima.push(maxFlowValue);
      for (const call of transactions) if (call.purpose === 'pay') hubs.add(call.to);
    }
  }
  return { edges, kind, block: block ?? null, changedAt, accounts, maxima, hubs: [...hubs] };
}
