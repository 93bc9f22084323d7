import { expect, test } from 'vitest';
import { formatAddress } from '../../../src/core/address.js';
import { decodeImage, encodeImage } from '../../../src/formats/binary/graph-image.js';
import { buildSnapshot } from '../../../src/models/build-snapshot.js';
import { Graph } from '../../../src/models/graph.js';
import { listEdges } from '../../../src/models/v1/list-edges.js';
import { generateNetwork } from '../../../src/synthetic/v1.js';
import { generateV2Network } from '../../../src/synthetic/v2/network.js';
import { A } from '../../support/server-fixtures.js';

const safes = generateNetwork({ safes: 101, seed: 3 });
const graph = new Graph(buildSnapshot(safes));
const safe = formatAddress(safes.addresses, 0);
graph.update({
  kind: 'edges',
  edges: [{ from: safe, to: A, tokenOwner: safe, capacity: 2n ** 256n - 1n }],
});

test.each([
  safes,
  { ...safes, block: { number: 7, timestamp: 9 } },
  listEdges(safes, buildSnapshot(safes).edgeCount),
  graph.toTable(),
  { ...generateV2Network({ avatars: 51, seed: 1 }), hub: A },
])('a $kind table comes back', (table) => {
  expect(buildSnapshot(decodeImage(encodeImage(table)))).toEqual(buildSnapshot(table));
});

test('a change to any byte, and any shortening, is refused', () => {
  const image = encodeImage(generateNetwork({ safes: 10, seed: 1 }));
  for (let at = 0; at < image.length; at++) {
    expect(() => decodeImage(image.with(at, image[at] ^ 1))).toThrow(/the stored graph/);
    expect(() => decodeImage(image.subarray(0, at))).toThrow(/the stored graph/);
  }
  expect(() => decodeImage(image.with(4, 3))).toThrow(/version 3/);
});

test('damage in the version is not taken for another layout, and the checksum comes first', () => {
  const image = encodeImage(generateNetwork({ safes: 10, seed: 1 }));
  expect(() => decodeImage(image.with(4, 1))).toThrow('has a damaged header');
  expect(() => decodeImage(image.with(4, 3).with(40, image[40] ^ 1))).toThrow('its checksum');
});
