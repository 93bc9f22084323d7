// JSON values that are as costly to read as their size allows.
import type { Random } from '../../src/core/random.js';

/** Gives a value of at most this many bytes, and nearly as many. */
export type Shape = (bytes: number, random: Random) => string;

export const randomAddress = (random: Random) =>
  `"0x${Array.from({ length: 5 }, () =>
    random
      .between(0, 2 ** 32)
      .toString(16)
      .padStart(8, '0'),
  ).join('')}"`;

export const listOf =
  (item: (random: Random, index: number) => string, brackets = '[]'): Shape =>
  (bytes, random) => {
    const items: string[] = [];
    for (let size = 2; ;) {
      const next = item(random, items.length);
      size += next.length + 1;
      if (size > bytes) return brackets[0] + items.join() + brackets[1];
      items.push(next);
    }
  };

/** What `listOf` gives for one item, without building millions of them. */
const repeated =
  (item: string): Shape =>
  (bytes) =>
    `[${item}${`,${item}`.repeat(Math.floor((bytes - 2) / (item.length + 1)) - 1)}]`;

export const SHAPES: Record<string, Shape> = {
  'empty objects': repeated('{}'),
  'nested lists': repeated('['.repeat(25) + ']'.repeat(25)),
  zeros: repeated('0'),
  'numbers that keep their text': listOf((random) => `1.${random.between(0, 10)}`),
  addresses: listOf(randomAddress),
  keys: listOf((random, at) => `"V${random.between(0, 10)}_${at.toString(36)}":0`, '{}'),
  brackets: (bytes) => '['.repeat(bytes >> 1) + ']'.repeat(bytes >> 1),
  'a long number': (bytes) => '9'.repeat(bytes),
  'a long exponent': (bytes) => `1e${'9'.repeat(bytes - 2)}`,
  'a long text of digits': (bytes) => `"${'9'.repeat(bytes - 3)}x"`,
  escapes: (bytes) => `"${'\\n'.repeat((bytes >> 1) - 1)}"`,
};
