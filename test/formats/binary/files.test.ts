import { describe, expect, test } from 'vitest';
import { readGraph } from '../../../src/formats/read-graph.js';
import { generateNetwork } from '../../../src/synthetic/v1.js';
import { A, B, edgeRows, read, safesRows, write } from '../tables.js';

const hex = (...fields: string[]) => Buffer.from(fields.join('').replace(/0x| /g, ''), 'hex');
const ADDRESSES = `00000002 ${A} ${B}`;

describe('edges binary', () => {
  const file = hex(
    ADDRESSES,
    '00000003',
    '00000000 00000001 00000000 020100',
    '00000001 00000001 00000001 00',
    `00000000 00000001 00000000 20${'ff'.repeat(32)}`,
  );

  test('keeps zero, self and repeated rows, and writes the same bytes back', () => {
    expect(edgeRows(read(file))).toEqual([
      [A, B, A, 256n],
      [B, B, B, 0n],
      [A, B, A, 2n ** 256n - 1n],
    ]);
    expect(write(read(file), 'edges-binary')).toEqual(file);
  });

  test('is refused with a byte offset wherever it is cut', () => {
    for (let length = 0; length < file.length; length++) {
      expect(() => read(file.subarray(0, length), 'edges-binary')).toThrow(/byte offset \d+/);
    }
  });

  test.each([
    [`00000002 ${A} ${A} 00000000`, 'byte offset 24: address 1 repeats address 0'],
    ['ffffffff 00000000', 'byte offset 0: the count of addresses is more than'],
    [`${ADDRESSES} ffffffff`, 'byte offset 44: the count of edges is more than'],
    [`${ADDRESSES} 00000001 00000000 00000002 00000000 00`, 'byte offset 52: an address index'],
    [`${ADDRESSES} 00000001 80000000 00000001 00000000 00`, 'byte offset 48: an address index'],
    [`${ADDRESSES} 00000001 ${'00'.repeat(12)} 21${'01'.repeat(33)}`, 'offset 60: an amount is'],
    [`${ADDRESSES} 00000000 0000`, 'byte offset 48: the last row ends here, but 2 more'],
  ])('names the fault in file %#', (bytes, message) => {
    expect(() => read(hex(bytes), 'edges-binary')).toThrow(message);
  });

  test('refuses a count past the row limit, even if the file could hold it', () => {
    const head = hex('00000000 10000000');
    const source = {
      size: 2 ** 33,
      read(position: number, target: Uint8Array) {
        target.fill(0).set(head.subarray(position, position + target.length));
        return target.length;
      },
    };
    expect(() => readGraph(source, 'edges-binary')).toThrow('more edges than the limit');
  });
});

describe('safes binary', () => {
  const withPercent = (percent: string) =>
    hex(
      ADDRESSES,
      '00000001 00000001',
      `00000001 00000000 00000001 ${percent}`,
      '00000002 00000001 00000000 0107 00000000 00000000 00',
    );

  test('reads organizations, trusts and balances, and writes the same bytes back', () => {
    const file = withPercent('32');
    expect(safesRows(read(file))).toEqual({
      organizations: [B],
      trusts: [`${A} ${B} 50`],
      balances: [`${A} ${A} 0`, `${B} ${A} 7`],
    });
    expect(write(read(file), 'safes-binary')).toEqual(file);
  });

  test('refuses a percentage above 100', () => {
    expect(() => read(withPercent('65'))).toThrow(
      'byte offset 64: a trust percentage is above 100',
    );
  });

  test('reads a file many times the size of its window', () => {
    const network = generateNetwork({ safes: 3000, seed: 4 });
    expect(safesRows(read(write(network, 'safes-binary')))).toEqual(safesRows(network));
  });
});
