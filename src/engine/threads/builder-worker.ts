// The thread that does the heavy part of a change, so that changes and queries never wait for each other.
import { availableParallelism } from 'node:os';
import { workerData } from 'node:worker_threads';
import type { Change } from '../../models/change.js';
import type { Graph } from '../../models/graph.js';
import type { Settings } from '../../models/model.js';
import { type AnyChange, unpackChange } from '../../formats/json/change.js';
import { type AccountColumns, fillChecksums } from '../../network/accounts.js';
import type { NetworkSnapshot } from '../../network/snapshot.js';
import { markLandmarks } from '../../network/landmarks.js';
import { decodeImage, encodeImage } from '../../formats/binary/graph-image.js';
import { allowSecondThread } from '../../network/second-thread.js';
import { type GraphFile, buildFrom, readTable } from '../build-graph.js';
import { findHelperThread } from './helper-thread.js';
import { serveCalls } from './serve-calls.js';

/** The requests that come with a load's reply go first. */
const PREPARATION_DELAY_MS = 100;

let preparation: Generator<void> | undefined;
let preparedAccounts: AccountColumns | undefined;
/** Saves parsing a large change a second time when its update follows. */
let admitted: { json: Uint8Array; unpacked: Change } | undefined;
const settings = workerData as Settings;

const calls = {
  readFile: (_: Graph, file: GraphFile) => buildFrom(() => readTable(file), settings),

  // One reading serves both: by the time of a second, the file may have been overwritten.
  readFileWithImage(_: Graph, file: GraphFile) {
    let bytes: Uint8Array = new Uint8Array();
    const snapshot = buildFrom(() => {
      const table = readTable(file);
      bytes = encodeImage(table);
      return table;
    }, settings);
    return { bytes, snapshot };
  },

  readImage: (_: Graph, { bytes }: { bytes: Uint8Array }) =>
    buildFrom(() => decodeImage(bytes), settings),

  admit(graph: Graph, change: AnyChange) {
    const unpacked = unpackChange(change);
    graph.admit(unpacked);
    admitted = change.kind === 'packed' ? { json: change.json, unpacked } : undefined;
    return {};
  },

  /** A change that is too large for an overlay comes back as a new snapshot. */
  update(graph: Graph, change: AnyChange) {
    const [before, sizeBefore] = [graph.snapshot, graph.overlaySize];
    graph.update(takeAdmitted(change) ?? unpackChange(change));
    const { edgeCount, accountCount, kind, block, shouldFold, snapshot } = graph;
    return {
      facts: { kind, edgeCount, accountCount, block },
      shouldFold,
      cost: graph.overlaySize - sizeBefore,
      snapshot: snapshot === before ? undefined : snapshot,
    };
  },

  fold: (graph: Graph) => graph.fold(),

  /** Returns at once, and goes on between other calls until it is called for another snapshot. */
  prepareAhead(graph: Graph) {
    const work = (preparation = prepare(graph.snapshot.network));
    const goOn = (): void => void (preparation === work && !work.next().done && setImmediate(goOn));
    setTimeout(goOn, PREPARATION_DELAY_MS);
    return {};
  },

  toImage: (graph: Graph) => ({ bytes: encodeImage(graph.toTable()) }),
};

function takeAdmitted(change: AnyChange): Change | undefined {
  const last = admitted;
  admitted = undefined;
  if (!last || change.kind !== 'packed') return undefined;
  return Buffer.compare(last.json, change.json) === 0 ? last.unpacked : undefined;
}

/** What makes queries quicker, and is not worth making a load wait for. */
function* prepare({ landmarks, outgoing, incoming, accounts }: NetworkSnapshot): Generator<void> {
  yield* markLandmarks(landmarks, outgoing, incoming);
  yield* fillChecksums(accounts, preparedAccounts);
  preparedAccounts = accounts;
}

export type BuilderCalls = typeof calls;

if (availableParallelism() > 1) allowSecondThread(findHelperThread);
serveCalls(calls);
