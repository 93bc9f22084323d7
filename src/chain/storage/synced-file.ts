// The file of `pathfinder sync`: for v2 the network file, and for v1, which has none that keeps
// enough, the ledger itself.
import { PathfinderError } from '../../core/errors.js';
import { withFileSource } from '../../files/graph-file.js';
import { packGzip } from '../../formats/io/gzip.js';
import { writeV2Json } from '../../formats/json/v2-writer.js';
import { recogniseFormat } from '../../formats/read-graph.js';
import { writeSyncFile } from '../../formats/sync/sync-file.js';
import { syncRecordText } from '../../formats/sync/sync-record.js';
import { networkOf } from '../../models/ledger/conversions.js';
import type { SavedLedger } from '../../models/ledger/saved-ledger.js';
import type { V2Table } from '../../models/v2/table.js';

export function syncedFileBytes(path: string, ledger: SavedLedger): Iterable<Uint8Array> {
  const chunks =
    ledger.source.hubVersion === 'v1'
      ? writeSyncFile(ledger)
      : writeV2Json(networkOf(ledger) as V2Table, syncRecordText(ledger));
  return /\.gz$/i.test(path) ? packGzip(chunks) : chunks;
}

/** A file of another kind is somebody's data. */
export function checkReplaceable(path: string): void {
  withFileSource(path, (file) => {
    const format = recogniseFormat(file);
    if (format === 'chain-sync' || format === 'v2-json') return;
    const advice = format === 'safes-json' ? ', and give this one with --load' : '';
    const message = `it is not a file of pathfinder sync, and is left alone. Name a new file${advice}`;
    throw new PathfinderError('INVALID_FILE', message);
  });
}
