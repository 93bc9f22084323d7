// A file as a ledger to go on from.
import { PathfinderError } from '../../core/errors.js';
import { withFileSource } from '../../files/graph-file.js';
import type { ByteSource } from '../../formats/io/byte-source.js';
import { withUnpacked } from '../../formats/io/gzip.js';
import { readGraph, recogniseFormat } from '../../formats/read-graph.js';
import { readSyncFile } from '../../formats/sync/sync-file.js';
import { NewerSyncFile, readSyncKey } from '../../formats/sync/sync-record.js';
import type { ChainSource, SavedLedger } from '../../models/ledger/saved-ledger.js';
import type { V2Table } from '../../models/v2/table.js';
import { WrongSetUp } from '../errors.js';
import { type ChainOptions, GNOSIS } from '../options.js';
import { importSafes } from './import-safes.js';
import { importV2 } from './import-v2.js';

const FLAGS: Record<keyof ChainSource, string> = {
  hubVersion: '--hub',
  chainId: '--chain-id',
  hubAddress: '--hub-address',
  liftAddress: '--lift-address',
  policyAddress: '--policy-address',
  routerAddress: '--router-address',
};

/** Throws a `WrongSetUp` for a sound file that is not for these flags or this release. */
export function readStart(path: string, { source, firstBlock }: ChainOptions): SavedLedger {
  const expect = (made: Partial<ChainSource>): void => {
    for (const key of Object.keys(FLAGS) as (keyof ChainSource)[]) {
      if ((made[key] ?? source[key]) === source[key]) continue;
      throw new WrongSetUp(`${path} was made for ${FLAGS[key]} ${made[key]}, not ${source[key]}`);
    }
  };
  const saved = withFileSource(path, (file) => {
    try {
      return withUnpacked(file, (content) => readLedger(content, source, expect));
    } catch (error) {
      throw error instanceof NewerSyncFile ? new WrongSetUp(`${path}: ${error.message}`) : error;
    }
  });
  if (saved.block.hash === undefined && saved.block.number < Math.max(1, firstBlock)) {
    const problem = `its block ${saved.block.number} lies before the Hub's first`;
    throw new PathfinderError('INVALID_FILE', `${path}: ${problem}, so it is not of this chain`);
  }
  return saved;
}

function readLedger(
  file: ByteSource,
  source: ChainSource,
  expect: (made: Partial<ChainSource>) => void,
): SavedLedger {
  const format = recogniseFormat(file);
  if (format === 'chain-sync') {
    const saved = readSyncFile(file);
    expect(saved.source);
    return saved;
  }
  if (format === 'v2-json') {
    const table = readGraph(file, format) as V2Table;
    const key = readSyncKey(file);
    const record = key?.block.number === table.block.number ? key : undefined;
    const hubAddress = table.hub?.toLowerCase() ?? GNOSIS.v2.source.hubAddress;
    expect(record?.source ?? { hubVersion: 'v2', hubAddress });
    return importV2(table, source, record);
  }
  if (format === 'safes-json') {
    expect({ hubVersion: 'v1' });
    return importSafes(file, source);
  }
  const message = `a file in the format ${format} names no block, so the chain cannot be followed from it`;
  throw new PathfinderError('INVALID_FILE', message);
}
