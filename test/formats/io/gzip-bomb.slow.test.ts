import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { read } from '../tables.js';

test('a small archive of endless white space is refused at the limit', () => {
  const spaces = gzipSync(Buffer.alloc(2 ** 24, ' '));
  const archive = Buffer.concat([gzipSync('{"edges":['), ...Array(40).fill(spaces)]);
  expect(() => read(archive)).toThrow(
    expect.objectContaining({
      code: 'LIMIT_EXCEEDED',
      message: 'the gzip archive unpacks to more than the limit of 200 times its size',
    }),
  );
});
