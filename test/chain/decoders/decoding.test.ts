// Our slicing of logs, held against a general ABI library.
import fc from 'fast-check';
import { AbiEvent, AbiParameters, Bloom, ContractAddress, Hex } from 'ox';
import { expect, test } from 'vitest';
import { createdAddress } from '../../../src/chain/decoders/abi.js';
import { Ledger } from '../../../src/chain/ledger/ledger.js';
import { explainsBloom, hintsOf } from '../../../src/chain/node/bloom.js';
import type { Header, Log } from '../../../src/chain/node/replies.js';
import { GNOSIS } from '../../../src/chain/options.js';
import { networkOf } from '../../../src/models/ledger/conversions.js';
import { DAY_ZERO } from '../../../src/models/v2/demurrage.js';
import { linesOfTable } from '../../support/chain/rows.js';

const { source } = GNOSIS.v2;
const NOBODY = `0x${'00'.repeat(20)}`;
const HOLDER = `0x${'a1'.repeat(20)}`;
const BATCH = AbiEvent.from(
  'event TransferBatch(address indexed, address indexed, address indexed, uint256[], uint256[])',
);
const address = fc.bigInt(1n, 2n ** 160n - 1n).map((value) => Hex.fromNumber(value, { size: 20 }));
const seeded = { seed: 1, numRuns: 60 };

function batchLog(data: string, to = HOLDER): Log {
  const parties = [NOBODY, NOBODY, to].map((one) => Hex.padLeft(one as Hex.Hex));
  const topics = [AbiEvent.getSelector(BATCH), ...parties];
  const place = { block: 1, transaction: 0, index: 0, timestamp: DAY_ZERO, isUnordered: false };
  return { address: source.hubAddress, topics, data, ...place };
}

/** As after an import, so that the tokens need no registration. */
function newLedger() {
  const rows = { addresses: new Uint8Array(), tables: new Map() };
  return new Ledger({
    source,
    block: { number: 0, timestamp: 0 },
    isImported: true,
    undo: [],
    ...rows,
  });
}

const encodeBatch = (rows: (readonly [string, bigint])[]) =>
  AbiParameters.encode(AbiParameters.from('uint256[], uint256[]'), [
    rows.map(([token]) => BigInt(token)),
    rows.map(([, amount]) => amount),
  ]);

test('a batch is booked as it was encoded', () => {
  const row = fc.tuple(address, fc.bigInt(1n, 2n ** 192n - 1n));
  const batch = fc.uniqueArray(row, { selector: ([token]) => token });
  const isBooked = fc.property(batch, (rows) => {
    const ledger = newLedger();
    ledger.addRange({ to: 1, logs: [batchLog(encodeBatch(rows))] });
    const lines = rows.map(([token, amount]) => `balance ${HOLDER} ${token} ${amount} 0`);
    expect(linesOfTable(networkOf(ledger.save()))).toEqual(lines.sort());
  });
  fc.assert(isBooked, seeded);
});

const sound = encodeBatch([[HOLDER, 5n]]);

test.each([
  ['data that is too short', batchLog(sound.slice(0, -2))],
  ['data that is too short', batchLog(sound.replace(/0{62}40/, 'f'.repeat(64)))],
  ['data that is not hex', batchLog(`${sound.slice(0, -1)}g`)],
  [
    'a log with malformed topics',
    { ...batchLog(sound), topics: batchLog(sound).topics.slice(0, 3) },
  ],
  ['a log with a malformed address', batchLog(sound, `0x${'zz'.repeat(20)}`)],
  ['a transfer of more than there can be', batchLog(encodeBatch([[HOLDER, 2n ** 255n]]))],
])('a range with %s is refused whole', (problem, log) => {
  const ledger = newLedger();
  expect(() => ledger.addRange({ to: 1, logs: [batchLog(sound), log] })).toThrow(problem);
  expect([ledger.block.number, linesOfTable(networkOf(ledger.save()))]).toEqual([0, []]);
});

test("a token's address follows from the Hub's nonce", () => {
  const from = GNOSIS.v1.source.hubAddress as Hex.Hex;
  for (const nonce of [1, 11, 127, 128, 255, 256, 65_535, 65_536, 130_000, 2 ** 24]) {
    const expected = ContractAddress.fromCreate({ from, nonce: BigInt(nonce) }).toLowerCase();
    expect(createdAddress(from, nonce)).toBe(expected);
  }
});

test('a bloom is read as the standard has it', () => {
  const bloom = fc.bigInt(0n, 2n ** 2048n - 1n).map((bits) => Hex.fromNumber(bits, { size: 256 }));
  const agrees = fc.property(bloom, address, (logsBloom, item) => {
    expect(hintsOf({ logsBloom } as Header)(item)).toBe(Bloom.contains(logsBloom, item));
  });
  fc.assert(agrees, { ...seeded, numRuns: 200 });
  const logsBloom = `0x${'0'.repeat(511)}1`;
  expect(explainsBloom([batchLog(sound)], { logsBloom } as Header)).toBe(false);
});
