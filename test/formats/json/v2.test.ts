import { expect, test } from 'vitest';
import { formatAddress } from '../../../src/core/address.js';
import { MAX_BALANCE } from '../../../src/models/v2/demurrage.js';
import { generateV2Network } from '../../../src/synthetic/v2/network.js';
import { A, B, C, read, write } from '../tables.js';

const [D, E, F] = ['d4', 'e5', 'f6'].map((byte) => `0x${byte.repeat(20)}`);
const TODAY = 2055;

/** As we write it. */
const NETWORK = {
  circles: 2,
  version: 1,
  hub: F,
  block: 7,
  timestamp: 1_780_315_200,
  humans: [A],
  organizations: [B],
  consenting: [A],
  groups: [{ address: C, router: B }, { address: D }],
  wrappers: [{ address: E, avatar: A, static: true }],
  trusts: [
    { truster: A, trustee: C },
    { truster: B, trustee: F, expiry: 1_900_000_000 },
  ],
  balances: [
    { holder: A, token: A, amount: String(MAX_BALANCE), day: 2000 },
    { holder: A, token: E, amount: '50021574074074073296' },
  ],
  approvals: [{ router: B, operator: A }],
};
const PRETTY = JSON.stringify(NETWORK, null, 2);

const changed = (changes: object) => JSON.stringify({ ...NETWORK, ...changes });
const rewritten = (content: string | Buffer) =>
  JSON.parse(write(read(content), 'v2-json').toString());
const reversed = (_: string, value: unknown) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;

test('reads the columns', () => {
  const table = read(PRETTY);
  if (table.kind !== 'v2') throw new Error('expected v2');
  const names = (column: Int32Array) =>
    Array.from(column, (i) => (i < 0 ? i : formatAddress(table.addresses, i).toLowerCase()));
  expect(table.block).toEqual({ number: 7, timestamp: NETWORK.timestamp });
  expect(table.hub?.toLowerCase()).toBe(F);
  expect(names(table.groups.router)).toEqual([B, -1]);
  expect(names(table.trusts.trustee)).toEqual([C, F]);
  expect([...table.trusts.expiry]).toEqual([Infinity, 1_900_000_000]);
  expect([...table.balances.day]).toEqual([2000, TODAY]);
  expect(table.balances.amount.get(0)).toBe(MAX_BALANCE);
});

test.each(
  Object.entries({
    'keys in another order': JSON.stringify(NETWORK, reversed),
    'its marks far from the start': JSON.stringify({ note: 'x'.repeat(100_000), ...NETWORK }),
    'bare numbers': PRETTY.replace(/"(\d+)"/g, '$1'),
    'numbers as strings': PRETTY.replace(/: (\d+)/g, ': "$1"'),
    'numbers in hex': PRETTY.replace(/: "?(\d+)\b(?!x)"?/g, (all, digits) =>
      digits === '0' ? all : `: "0x${BigInt(digits).toString(16)}"`,
    ),
    'UTF-16 and CR': Buffer.from(`\ufeff${PRETTY.replaceAll('\n', '\r')}`, 'utf16le'),
    'addresses in capitals, with no 0x': PRETTY.replace(/0x(\w+)/g, (_, hex) => hex.toUpperCase()),
    'null for what is left out': changed({
      groups: [NETWORK.groups[0], { address: D, router: null }],
    }),
    "the Hub's for ever": PRETTY.replace(`"trustee": "${C}"`, `$&, "expiry": ${2n ** 96n - 1n}`),
    'for ever, rounded': PRETTY.replace(`"trustee": "${C}"`, `$&, "expiry": ${2 ** 96}`),
    'rows that are overridden or removed': changed({
      humans: [A, A],
      groups: [{ address: D, router: B }, ...NETWORK.groups],
      trusts: [
        { truster: A, trustee: B },
        { truster: A, trustee: B, expiry: 0 },
        ...NETWORK.trusts,
      ],
      balances: [
        { holder: A, token: A, amount: 1 },
        { holder: B, token: A, amount: 0 },
        ...NETWORK.balances,
      ],
      approvals: [
        { router: B, operator: A, approved: false },
        { router: B, operator: A, approved: true },
        { router: B, operator: C },
        { router: B, operator: C, approved: false },
      ],
    }),
  }),
)('reads a file with %s', (_, content) => {
  expect(rewritten(content)).toEqual(NETWORK);
});

test('lists may be left out', () => {
  expect(rewritten('{"circles":2,"version":1,"timestamp":1780315200}')).toMatchObject({
    block: 0,
    humans: [],
    trusts: [],
  });
});

test.each(
  Object.entries({
    'line 3: version is above 1, so the file needs a newer Pathfinder': PRETTY.replace(
      '"version": 1',
      '"version": 2',
    ),
    'line 1: not valid JSON': `\`\`\`json\n${PRETTY}\n\`\`\``,
    'line 1: version is missing': changed({ version: undefined }),
    'line 1: circles is missing': changed({ circles: undefined }),
    'line 1: circles must be 2': changed({ circles: 1 }),
    'line 1: timestamp is missing': changed({ timestamp: undefined }),
    'line 6: timestamp must be whole seconds': PRETTY.replace('1780315200', '1780315200000'),
    'line 1: block must be a whole number': changed({ block: 1.5 }),
    'line 1: hub must be an address': changed({ hub: 'gnosis' }),
    'line 18: groups[0].address cannot be a group: it is a human on line 8': PRETTY.replace(C, A),
    'line 1: organizations[0] cannot be an organization: it is a human': changed({
      organizations: [A],
    }),
    'line 27: wrappers[0].address cannot be a wrapper: it is a group on line 22': PRETTY.replace(
      E,
      D,
    ),
    'line 1: humans[0] cannot be a human: it is a wrapper': JSON.stringify(
      { ...NETWORK, humans: [E] },
      reversed,
    ),
    'line 1: wrappers[0].avatar cannot be the avatar of a wrapper: it is a wrapper': changed({
      wrappers: [{ address: E, avatar: E, static: false }],
    }),
    'line 1: wrappers[0].static is missing': changed({ wrappers: [{ address: E, avatar: A }] }),
    'line 29: wrappers[0].static must be true or false': PRETTY.replace('true', '"true"'),
    'line 47: balances[0].amount must be at most 2^192 - 1': PRETTY.replace(
      `${MAX_BALANCE}`,
      `${MAX_BALANCE + 1n}`,
    ),
    "line 48: balances[0].day is after the day of the file's timestamp": PRETTY.replace(
      ': 2000',
      `: ${TODAY + 1}`,
    ),
    'line 40: trusts[1].expiry must be whole seconds': PRETTY.replace('1900000000', '"2030-01-01"'),
    'line 40: trusts[1].expiry is misspelt': PRETTY.replace('expiry', 'Expiry'),
    'line 10: organizations is misspelt': PRETTY.replace('organizations', 'organisations'),
    'line 1: trusts must be a list': changed({ trusts: {} }),
  }),
)('says %s', (message, content) => {
  expect(() => read(content)).toThrow(`as a Circles v2 network: ${message}`);
});

test('a network has one spelling, which survives being read', () => {
  const file = write(generateV2Network({ avatars: 300, seed: 3 }), 'v2-json');
  const shuffled = JSON.stringify(JSON.parse(file.toString()), (_, value) =>
    Array.isArray(value) ? value.toReversed() : value,
  );
  expect(write(read(shuffled), 'v2-json').equals(file)).toBe(true);
});
