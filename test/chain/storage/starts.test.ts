import { readFileSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { WrongSetUp } from '../../../src/chain/errors.js';
import { Starts } from '../../../src/chain/storage/starts.js';
import { sourceOfBytes } from '../../../src/formats/io/byte-source.js';
import { readSyncFile } from '../../../src/formats/sync/sync-file.js';
import { scratchFolder } from '../../support/cli.js';

const scratch = scratchFolder();
const sound = readFileSync(new URL('samples/version-1.v2.checkpoint', import.meta.url));
const { source } = readSyncFile(sourceOfBytes(sound));
const options = { urls: [], source, firstBlock: 0, requests: 1, requestTimeoutMs: 1 };

function startBeside(newest: Uint8Array) {
  const paths = [scratch('newest'), scratch('older')];
  writeFileSync(paths[0], newest);
  writeFileSync(paths[1], sound);
  const logger = { debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() };
  return { ...new Starts(options, paths, [], logger).first(), errors: logger.error.mock.calls };
}

const recordVersionAt = sound.indexOf('"version":1') + '"version":'.length;

test('damage anywhere in the head of a checkpoint leads to the older one', () => {
  for (let at = 0; at <= recordVersionAt; at++) {
    const { path, errors } = startBeside(sound.with(at, sound[at] ^ 3));
    expect(path).toBe(scratch('older'));
    expect(errors).toHaveLength(1);
  }
});

test.each([
  ['file', 7],
  ['record', recordVersionAt],
])('a sound checkpoint whose %s has a later version stops the start', (_, at) => {
  const newer = Buffer.from(sound.with(at, sound[at] + 1));
  newer.writeUInt32LE(crc32(newer.subarray(0, -4)), newer.length - 4);
  expect(() => startBeside(newer)).toThrow(WrongSetUp);
});
