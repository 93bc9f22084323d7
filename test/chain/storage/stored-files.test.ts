// The samples were written by version 1 of each format, at block 1100 of the small synthetic chains.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { doubtsOf } from '../../../src/chain/ledger/doubts.js';
import { sourceOfBytes } from '../../../src/formats/io/byte-source.js';
import { readGraph } from '../../../src/formats/read-graph.js';
import { readSyncFile, writeSyncFile } from '../../../src/formats/sync/sync-file.js';
import { readSyncKey } from '../../../src/formats/sync/sync-record.js';
import { loadGraph } from '../../../src/index.js';
import { linesOfTable, syncHere } from '../../support/chain/rows.js';
import { accountOf } from '../../support/chain/synthetic-history.js';
import { SMALL_V1, SMALL_V2, syntheticChain } from '../../support/chain/synthetic-sync.js';
import { scratchFolder } from '../../support/cli.js';

const scratch = scratchFolder();
const SAMPLE_BLOCK = 1100;
const pathOf = (name: string) => fileURLToPath(new URL(`samples/${name}`, import.meta.url));
const read = (bytes: Uint8Array) => readGraph(sourceOfBytes(bytes));

describe.each([
  ['version-1.v1.sync', SMALL_V1],
  ['version-1.v2.checkpoint', SMALL_V2],
  ['version-1.v2.json', SMALL_V2],
])('%s', (name, shape) => {
  const bytes = readFileSync(pathOf(name));

  test('opens as a network, also when gzipped, and in the library', async () => {
    const { linesAt } = await syntheticChain(shape);
    expect(linesOfTable(read(bytes))).toEqual(linesAt(SAMPLE_BLOCK));
    expect(linesOfTable(read(gzipSync(bytes)))).toEqual(linesAt(SAMPLE_BLOCK));
    const answer = loadGraph(bytes).computeTransfer({ from: accountOf(0), to: accountOf(1) });
    expect(answer.graphBlock).toBe(SAMPLE_BLOCK);
  });

  test.each([SAMPLE_BLOCK - 3, SAMPLE_BLOCK + 5])('is taken to block %i', async (block) => {
    const { options, proxy, linesAt } = await syntheticChain(shape);
    const task = { block, files: [pathOf(name)], partial: scratch('partial') };
    expect((await syncHere(options, task)).lines).toEqual(linesAt(block));
    expect(proxy.calls.filter(({ range }) => range && range.from <= SAMPLE_BLOCK)).toEqual([]);
  });
});

describe('a sync file', () => {
  const bytes = readFileSync(pathOf('version-1.v1.sync'));

  test('is written as it was read', () => {
    expect(Buffer.concat([...writeSyncFile(readSyncFile(sourceOfBytes(bytes)))])).toEqual(bytes);
  });

  test('is refused when cut short or changed anywhere', () => {
    for (let at = 4; at < bytes.length; at += 97) {
      expect(() => read(bytes.subarray(0, at))).toThrow('may be truncated');
      const changed = bytes.map((byte, place) => (place === at ? byte ^ 1 : byte));
      expect(() => read(changed)).toThrow('checksum');
    }
  });
});

test('the key sync of a v2 file is read however the JSON is laid out, and is checked', () => {
  const content = JSON.parse(readFileSync(pathOf('version-1.v2.json'), 'utf8'));
  const keyOf = (json: object) =>
    readSyncKey(sourceOfBytes(Buffer.from(JSON.stringify(json, null, 2))));
  expect(keyOf(content)?.block.number).toBe(SAMPLE_BLOCK);
  expect(keyOf({ ...content, sync: undefined })).toBeUndefined();
  expect(() => keyOf({ sync: { ...content.sync, version: 2 } })).toThrow(
    'needs a newer Pathfinder',
  );
  expect(() => keyOf({ sync: { ...content.sync, undo: [{}] } })).toThrow('sync.undo[0].parent');

  const [{ parent, edits }] = content.sync.undo;
  const withSheet = (sheet: string) =>
    keyOf({ sync: { ...content.sync, undo: [{ parent, edits: [{ ...edits[0], sheet }] }] } });
  expect(withSheet(doubtsOf('trusts'))?.undo[0].edits[0].table).toBe('doubted trusts');
  expect(() => withSheet('Trusts')).toThrow('sync.undo[0].edits[0].sheet must be the name of');
});
