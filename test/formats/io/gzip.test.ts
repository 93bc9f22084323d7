import { crc32 as nodeCrc32, gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { peek, sourceOfBytes } from '../../../src/formats/io/byte-source.js';
import { crc32 } from '../../../src/formats/io/crc32.js';
import { packGzip, withUnpacked } from '../../../src/formats/io/gzip.js';
import { loadGraph } from '../../../src/index.js';
import { generateNetwork } from '../../../src/synthetic/v1.js';
import { A, B, edgeRows, read, write } from '../tables.js';

const CSV = write(generateNetwork({ safes: 150, seed: 1 }), 'edges-csv');
const SMALL = gzipSync(`${A},${B},${A},5\n${B},${A},${B},70\n`);

const unpack = (archive: Uint8Array, length: number) =>
  Buffer.from(withUnpacked(sourceOfBytes(archive), (content) => peek(content, 0, length + 1)));

test('the checksum is zlib’s', () => {
  fc.assert(
    fc.property(
      fc.uint8Array({ minLength: 1 }),
      fc.nat(),
      (bytes, start) => crc32(bytes, start) === nodeCrc32(bytes, start),
    ),
    { seed: 1 },
  );
});

test('members of any size and level follow one another', () => {
  const member = fc.record({ length: fc.oneof(fc.nat(3), fc.nat(CSV.length)), level: fc.nat(9) });
  fc.assert(
    fc.property(fc.array(member, { minLength: 1, maxLength: 4 }), (members) => {
      const parts = members.map(({ length }) => CSV.subarray(0, length));
      const archive = Buffer.concat(parts.map((part, i) => gzipSync(part, members[i])));
      const whole = Buffer.concat(parts);
      return unpack(archive, whole.length).equals(whole);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('a piece of the archive may end anywhere between two members', () => {
  const random = new Random(1);
  const noise = new Uint8Array(2 ** 14).map(() => random.between(0, 256));
  for (let length = noise.length - 70; length <= noise.length; length++) {
    const first = noise.subarray(0, length);
    const archive = Buffer.concat([gzipSync(first), SMALL]);
    expect(unpack(archive, 2 ** 15).equals(gunzipSync(archive))).toBe(true);
  }
});

test('the last member does not limit the rows', () => {
  const archive = Buffer.concat([gzipSync(CSV), gzipSync('')]);
  expect(edgeRows(read(archive))).toEqual(edgeRows(read(CSV)));
});

test('an archive that is cut anywhere is refused as truncated', () => {
  for (let length = 2; length < SMALL.length; length++) {
    expect(() => read(SMALL.subarray(0, length))).toThrow(/gzip archive .*truncated/);
    expect(() => read(Buffer.concat([SMALL, SMALL.subarray(0, length)]))).toThrow(/gzip archive/);
  }
});

test('damage is blamed on the archive, not on the rows that it spoils', () => {
  for (const level of [0, 6]) {
    const archive = gzipSync(CSV, { level });
    for (let at = archive.length - 1; at > 20; at -= Math.ceil(archive.length / 12)) {
      const damaged = Buffer.from(archive);
      damaged[at] ^= 0x10;
      expect(() => read(damaged)).toThrow(/^before byte offset \d+: the gzip archive /);
      expect(() => read(Buffer.concat([damaged, SMALL]))).toThrow('the gzip archive ');
    }
  }
});

test('bytes after the archive are refused', () => {
  expect(() => read(Buffer.concat([SMALL, CSV]))).toThrow('other bytes follow its end');
});

test('any number of zeros may pad an archive, whatever its last member ends in', () => {
  const contents = [Buffer.alloc(0), Buffer.alloc(1), Buffer.alloc(256), CSV.subarray(0, 70_000)];
  const paddings = [1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13, 512, 2 ** 16 - 1, 2 ** 16, 2 ** 17 + 1];
  for (const content of contents) {
    for (const level of [0, 6]) {
      const archive = Buffer.concat([SMALL, gzipSync(content, { level })]);
      const whole = gunzipSync(archive);
      for (const zeros of paddings) {
        const padded = Buffer.concat([archive, Buffer.alloc(zeros)]);
        expect(unpack(padded, whole.length).equals(whole), `${zeros} zeros`).toBe(true);
      }
    }
  }
  expect(loadGraph(Buffer.concat([SMALL, Buffer.alloc(512)])).edgeCount).toBe(2);
});

test('zeros hide neither a cut nor what follows them', () => {
  const zeros = Buffer.alloc(512);
  // The last three bytes of so short an archive are zeros anyway.
  for (let length = 2; length < SMALL.length - 3; length++) {
    const cut = SMALL.subarray(0, length);
    expect(() => read(Buffer.concat([cut, zeros]))).toThrow('gzip archive');
    expect(() => read(Buffer.concat([SMALL, cut, zeros]))).toThrow('gzip archive');
  }
  const datedHeader = Buffer.of(0x1f, 0x8b, 8, 0, 1, 1, 1);
  expect(() => read(Buffer.concat([SMALL, datedHeader, zeros]))).toThrow('gzip archive');
  for (const rest of [SMALL, Buffer.of(1)]) {
    expect(() => read(Buffer.concat([SMALL, zeros, rest]))).toThrow('other bytes follow its end');
  }
});

test('a fault of the content has its place in the content', () => {
  expect(() => read(gzipSync(`${A},${B},${A},5\n${A},${B},${A},x\n`))).toThrow(
    /^once unpacked, cannot read the file as an edges CSV: line 2: capacity/,
  );
  expect(() => read(gzipSync('x'.repeat(2 ** 21)))).toThrow('line 1: longer than the limit');
  expect(() => read(gzipSync(''))).toThrow('an empty file');
  const binary = write(read(CSV), 'edges-binary');
  expect(() => read(gzipSync(binary.subarray(0, -9)))).toThrow('ends too early');
});

test('the library reads an archive', () => {
  expect(loadGraph(SMALL).edgeCount).toBe(2);
});

test('what we pack, zlib unpacks', () => {
  const archive = Buffer.concat([...packGzip([CSV.subarray(0, 99), CSV.subarray(99)])]);
  expect(gunzipSync(archive).equals(CSV)).toBe(true);
});
