// A file, the library and `update_rows` agree on which rows make a network.
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { graphFromEdges, graphFromSafes, graphFromV2, loadGraph } from '../../src/index.js';
import { buildSnapshot } from '../../src/models/build-snapshot.js';
import { Graph } from '../../src/models/graph.js';
import { DAY_ZERO } from '../../src/models/v2/demurrage.js';
import { v2TableOf } from '../../src/models/v2/read-rows.js';
import { edgeChangeOf } from '../../src/server/rpc/updates/edge-params.js';
import { account } from '../support/server-fixtures.js';
import { FRIEND, NETWORK, PAYER, STRANGER, WRAPPER, jsonOf } from '../support/v2-fixture.js';
import { TIMESTAMP, TODAY } from '../support/v2-fixture.js';

const wrapper = (address: string, avatar: string) => ({ address, avatar, static: false });
const openFile = (network: object) =>
  loadGraph(Buffer.from(jsonOf({ circles: 2, version: 1, ...network })));

function passes(work: () => unknown) {
  try {
    work();
    return true;
  } catch (error) {
    expect(error).toMatchObject({ code: expect.stringMatching(/^INVALID_/) });
    return false;
  }
}

test('an update passes just if a file may hold its rows, and the network that it leaves', () => {
  const random = new Random(1);
  const anyone = () => account(random.between(1, 7));
  const few = <Row>(make: () => Row) => Array.from({ length: random.between(0, 3) }, make);
  const outcomes = { taken: 0, badAlone: 0, badTogether: 0 };
  for (let run = 0; run < 40; run++) {
    const graph = graphFromV2({ block: 1, timestamp: DAY_ZERO });
    let avatars = new Map<string, string>();
    let balances = new Map<string, object>();
    for (let step = 0; step < 20; step++) {
      const day = random.between(-1, 6);
      const timestamp = DAY_ZERO + 86_400 * day;
      const rows = {
        block: 1,
        timestamp,
        humans: random.chance(0.3) ? [anyone()] : [],
        wrappers: few(() => wrapper(anyone(), anyone())),
        balances: few(() => ({ holder: account(1), token: anyone(), amount: 5n, day })),
      };
      const unregistered = few(anyone);
      const [nextAvatars, nextBalances] = [new Map(avatars), new Map(balances)];
      for (const address of [...unregistered, ...rows.humans]) nextAvatars.delete(address);
      for (const { address, avatar } of rows.wrappers) nextAvatars.set(address, avatar);
      for (const row of rows.balances) nextBalances.set(row.token, row);
      // As in a file, a row must be sound even if a later one overrides it.
      const standing = Array.from(nextAvatars, ([address, avatar]) => wrapper(address, avatar));
      const wrappers = [...rows.wrappers, ...standing];

      const isSoundAlone = passes(() => openFile(rows));
      const after = { timestamp, wrappers, balances: [...nextBalances.values()] };
      const isSound = isSoundAlone && passes(() => openFile(after));
      expect(passes(() => graphFromV2(rows))).toBe(isSoundAlone);
      expect(passes(() => graph.updateRows({ ...rows, unregistered }))).toBe(isSound);
      if (isSound) [avatars, balances] = [nextAvatars, nextBalances];
      outcomes[isSound ? 'taken' : isSoundAlone ? 'badTogether' : 'badAlone']++;
    }
  }
  for (const count of Object.values(outcomes)) expect(count).toBeGreaterThan(100);
});

test.each([
  [{ wrappers: [wrapper(STRANGER, WRAPPER)] }, `wrappers[0].avatar cannot be the avatar of`],
  [{ wrappers: [wrapper(PAYER, FRIEND)] }, `cannot be a wrapper: it is the avatar of ${WRAPPER}`],
  [{ timestamp: DAY_ZERO - 1 }, `timestamp must be a whole number from ${DAY_ZERO}`],
  [{ timestamp: TIMESTAMP - 86_400 }, `is of day ${TODAY}: set every later balance`],
  [{ trusts: [{ truster: PAYER, trustee: FRIEND, Expiry: 0 }] }, 'did you mean "expiry"'],
  [{ approvals: [{ router: PAYER, operator: FRIEND, aproved: false }] }, 'mean "approved"'],
  [{ blockNumber: 5 }, 'did you mean "block"'],
  [{ edges: [{}] }, 'use updateEdges'],
  [[{}], 'use updateEdges'],
])('update %# is refused with its place, and changes nothing', (rows, message) => {
  const graph = graphFromV2(NETWORK);
  const before = graph.getAccount(PAYER);
  expect(() => graph.updateRows(rows as never)).toThrow(message);
  expect(graph.getAccount(PAYER)).toEqual(before);
  expect(graph.getAccount(STRANGER)).toBeUndefined();
});

test('a whole network with a misspelt key is refused', () => {
  const groups = [{ address: STRANGER, Router: FRIEND }];
  expect(() => graphFromV2({ ...NETWORK, groups })).toThrow('"groups[0].Router"');
  expect(() => graphFromV2({ ...NETWORK, hubAddress: FRIEND } as never)).toThrow('mean "hub"');
});

test('null counts as left out, as in a file', () => {
  const network = {
    ...NETWORK,
    hub: null,
    consenting: null,
    groups: [{ address: STRANGER, router: null }],
    trusts: [{ truster: FRIEND, trustee: PAYER, expiry: null }],
    balances: [{ holder: PAYER, token: PAYER, amount: 5n, day: null }],
  };
  const graph = graphFromV2(network as never);
  graph.updateRows({ ...network, block: null, timestamp: null } as never);
  expect(graph.getAccount(PAYER)).toEqual(openFile(network).getAccount(PAYER));
});

test("update_edges reads a row's owner as a file does", () => {
  const row = { from: PAYER, to: FRIEND, token: STRANGER, tokenOwner: PAYER, capacity: '1' };
  expect(edgeChangeOf([row]).edges[0].tokenOwner).toBe(PAYER);
});

test('the chain and the logs are not held to these rules, and their faults block no update', () => {
  const graph = new Graph(buildSnapshot(v2TableOf(NETWORK, { number: 1, timestamp: TIMESTAMP })));
  const block = { timestamp: TIMESTAMP - 86_400 };
  graph.update({ kind: 'v2', block, wrappers: [wrapper(STRANGER, WRAPPER)] });
  expect(graph.describe(STRANGER)?.type).toBe('wrapper');
  const later = { kind: 'v2', block, wrappers: [wrapper(account(1), FRIEND)] } as const;
  expect(() => graph.admit(later)).not.toThrow();
});

describe('a length is checked before any row', () => {
  const tooLong = expect.objectContaining({ code: 'LIMIT_EXCEEDED' });
  const holes = (length: number) => Object.assign([], { length });

  test('of a network', () => {
    const rows = holes(60_000_001);
    expect(() => graphFromEdges(rows)).toThrow(tooLong);
    expect(() => graphFromSafes({ trusts: rows, balances: [] })).toThrow(tooLong);
    expect(() => graphFromV2({ ...NETWORK, humans: ['bad'], trusts: rows })).toThrow(tooLong);
  });

  test('of an update', () => {
    const trusts = holes(2 ** 26 / 8);
    const safes = graphFromSafes({ trusts: [], balances: [] });
    expect(() => safes.updateEdges(trusts)).toThrow(tooLong);
    expect(() => safes.updateRows({ trusts })).toThrow(tooLong);
    expect(() => graphFromV2(NETWORK).updateRows({ trusts })).toThrow(tooLong);
  });
});
