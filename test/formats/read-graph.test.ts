import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PathfinderError } from '../../src/core/errors.js';
import { GRAPH_FORMATS } from '../../src/formats/detect-format.js';
import { sourceOfBytes } from '../../src/formats/io/byte-source.js';
import { recogniseFormat } from '../../src/formats/read-graph.js';
import { buildSnapshot } from '../../src/models/build-snapshot.js';
import { generateNetwork } from '../../src/synthetic/v1.js';
import { generateV2Network } from '../../src/synthetic/v2/network.js';
import { edgeRows, read, write } from './tables.js';

const NAMES = {
  'edges-binary': 'an edges binary',
  'edges-csv': 'an edges CSV',
  'edges-json': 'edges JSON',
  'v2-json': 'a Circles v2 network',
  'safes-binary': 'a safes binary',
  'safes-json': 'safes JSON',
};
const network = generateNetwork({ safes: 5, seed: 1 });

describe.each(GRAPH_FORMATS)('%s', (format) => {
  const networkOf = (size: number) =>
    format === 'v2-json'
      ? generateV2Network({ avatars: 19 + size, seed: size })
      : generateNetwork({ safes: size, seed: size });
  const file = write(format === 'v2-json' ? networkOf(1) : network, format);

  test('is recognised at every size', () => {
    for (const safes of [1, 2, 3, 10, 100, 500]) {
      const bytes = write(networkOf(safes), format);
      expect(recogniseFormat(sourceOfBytes(bytes))).toBe(format);
    }
  });

  test.each(GRAPH_FORMATS.filter((other) => other !== format))(
    'is named by the %s reader',
    (other) => {
      expect(() => read(file, other)).toThrow(`looks like ${NAMES[format]}, not ${NAMES[other]}`);
    },
  );

  test('is read from a gzip archive as from the file', () => {
    const bytes = write(networkOf(500), format);
    const archive = gzipSync(bytes);
    expect(recogniseFormat(sourceOfBytes(archive))).toBe(format);
    expect(write(read(archive), format).equals(write(read(bytes), format))).toBe(true);
  });

  test('gives a valid table or a typed error that names a place, whatever is done to it', () => {
    const byte = fc.oneof(
      fc.nat(255),
      fc.constantFrom(0, 255, ...Buffer.from('\n\r",;#\'{}[]\\:0e')),
    );
    const edit = fc.record({
      at: fc.noBias(fc.nat(file.length)),
      removed: fc.constantFrom(0, 1, 1, 1, 2, 4, 50, file.length),
      added: fc.array(byte, { maxLength: 2 }),
    });
    const outcomes = new Set();
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), fc.boolean(), (edits, isTold) => {
        const bytes = edits.reduce(
          (bytes, { at, removed, added }) =>
            Buffer.concat([
              bytes.subarray(0, at),
              Buffer.from(added),
              bytes.subarray(at + removed),
            ]),
          file,
        );
        try {
          expectValid(read(bytes, isTold ? format : undefined));
          outcomes.add('read');
        } catch (error) {
          if (!(error instanceof PathfinderError)) throw error;
          expect(error.code).toMatch(/INVALID_FILE|LIMIT_EXCEEDED/);
          expect(error.message).toMatch(/line \d|byte offset \d|an empty file/);
          expect(error.message).not.toMatch(/[\da-f]{12}/i);
          outcomes.add('refused');
        }
      }),
      { seed: 1, numRuns: 1500 },
    );
    expect(outcomes.size).toBe(2);
  });
});

function expectValid(table: ReturnType<typeof read>) {
  const addresses = Buffer.from(table.addresses).toString('hex').match(/.{40}/g) ?? [];
  expect(new Set(addresses).size).toBe(addresses.length);
  const indexes =
    table.kind === 'edges'
      ? [table.edges.from, table.edges.to, table.edges.token]
      : table.kind === 'v2'
        ? [
            table.humans,
            table.trusts.truster,
            table.trusts.trustee,
            table.balances.holder,
            table.balances.token,
          ]
        : [
            table.organizations,
            table.trusts.token,
            table.trusts.truster,
            table.balances.holder,
            table.balances.token,
          ];
  expect(indexes.every((column) => column.every((i) => i >= 0 && i < addresses.length))).toBe(true);
  expect(buildSnapshot(table).edgeCount).toBeGreaterThanOrEqual(0);
}

test('a count of addresses is not taken for a byte-order mark', () => {
  const bytes = Buffer.alloc(4 + 20 * 0xfeff + 4);
  bytes.writeUInt32BE(0xfeff);
  expect(recogniseFormat(sourceOfBytes(bytes))).toBe('edges-binary');
});

test.each(GRAPH_FORMATS.filter((format) => format !== 'v2-json'))(
  '%s has as many edges as the network',
  (format) => {
    expect(buildSnapshot(read(write(network, format))).edgeCount).toBe(
      buildSnapshot(network).edgeCount,
    );
  },
);

test('all edge formats hold the same rows', () => {
  const rows = edgeRows(read(write(network, 'edges-binary')));
  expect(rows.length).toBeGreaterThan(5);
  expect(edgeRows(read(write(network, 'edges-csv')))).toEqual(rows);
  expect(edgeRows(read(write(network, 'edges-json')))).toEqual(rows);
});

test.each(['edges-binary', 'safes-binary'] as const)('a truncated %s is called that', (format) => {
  const bytes = write(generateNetwork({ safes: 200, seed: 1 }), format).subarray(0, -500);
  expect(() => read(bytes)).toThrow(new RegExp(`read the file as ${NAMES[format]}: .*truncated`));
});

test.each([
  ['an empty file', ''],
  ['a gzip archive', gzipSync(gzipSync('x'))],
  ['a tar archive', gzipSync(`${'edges.csv'.padEnd(257, '\0')}ustar\0`)],
  ['an archive that is not gzip', 'BZh91AY&SY'],
  ['a spreadsheet workbook', 'PK\x03\x04'],
  ['a DIMACS max-flow problem', 'c a problem\np max 2 1\n'],
])('says that it got %s', (description, content) => {
  expect(() => read(content)).toThrow(description);
  expect(() => read(content, 'safes-binary')).toThrow(description);
});

test.each([undefined, ...GRAPH_FORMATS])(
  'the %s reader keeps a stranger’s file secret',
  (format) => {
    for (const content of [
      'password=hunter2',
      '{"safes":[hunter2]}',
      'from,to,token,capacity\nhunter2',
    ]) {
      expect(() => read(content, format)).toThrow(/^(?!.*hunter2)/s);
    }
  },
);
