// The thread that does the heavy part of a change, so that changes and queries never wait for each other.
import { workerData } from 'node:worker_threads';
import { readGraphFile } from '../../files/graph-file.js';
import { decodeImage, encodeImage } from '../../formats/binary/graph-image.js';
import { type AnyChange, unpackChange } from '../../formats/json/change.js';
import type { Snapshot } from '../../models/build-snapshot.js';
import type { Change } from '../../models/change.js';
import type { Settings } from '../../models/model.js';
import { type GraphFile, buildGraph } from '../build-graph.js';
import type { GraphFacts } from '../graph-state.js';
import { Preparation } from '../preparation.js';
import { connectToParent } from './channel.js';
import { GraphCopy } from './graph-copy.js';

interface ApplyResult {
  readonly facts: GraphFacts;
  readonly cost: number;
  readonly shouldFold: boolean;
  /** For a change that is too large for an overlay. */
  readonly snapshot?: Snapshot;
}

const settings = workerData as Settings;
const copy = new GraphCopy();
const preparation = new Preparation();
/** Saves parsing a large change a second time when it is applied. */
let admitted: { json: Uint8Array; unpacked: Change } | undefined;

const handlers = {
  readFile: ({ path, format }: GraphFile) =>
    buildGraph(() => readGraphFile(path, format), settings),
  readFileWithImage,
  readImage: (image: Uint8Array) => buildGraph(() => decodeImage(image), settings),
  toImage: () => encodeImage(copy.graph.toTable()),
  admit,
  apply,
  fold: () => copy.graph.fold(),
  prepare: () => preparation.start(copy.graph.snapshot.network),
};

export type BuilderHandlers = typeof handlers;

connectToParent({ ...copy.handlers, ...handlers });

/** One reading serves both: by the time of a second, the file may have been overwritten. */
async function readFileWithImage(
  file: GraphFile,
): Promise<{ snapshot: Snapshot; bytes: Uint8Array }> {
  let bytes: Uint8Array = new Uint8Array();
  const snapshot = await buildGraph(() => {
    const table = readGraphFile(file.path, file.format);
    bytes = encodeImage(table);
    return table;
  }, settings);
  return { snapshot, bytes };
}

function admit(change: AnyChange): void {
  const unpacked = unpackChange(change);
  copy.graph.admit(unpacked);
  admitted = change.kind === 'packed' ? { json: change.json, unpacked } : undefined;
}

function apply(change: AnyChange): ApplyResult {
  const { graph } = copy;
  const { snapshot: snapshotBefore, overlaySize: sizeBefore } = graph;
  graph.update(takeAdmitted(change) ?? unpackChange(change));
  const { kind, edgeCount, accountCount, block, shouldFold, snapshot } = graph;
  return {
    facts: { kind, edgeCount, accountCount, block },
    cost: graph.overlaySize - sizeBefore,
    shouldFold,
    snapshot: snapshot === snapshotBefore ? undefined : snapshot,
  };
}

function takeAdmitted(change: AnyChange): Change | undefined {
  const last = admitted;
  admitted = undefined;
  if (!last || change.kind !== 'packed') return undefined;
  return Buffer.compare(last.json, change.json) === 0 ? last.unpacked : undefined;
}
