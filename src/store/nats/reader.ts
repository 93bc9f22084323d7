// Applies the stream's entries to the engine, in order. It asks for each entry by its position, so
// there is no consumer whose state a restart of NATS could lose, and a gap cannot go unnoticed.
//
// A loss changes neither the graph nor the position. Each turn looks afresh, so a replica goes on
// by itself if the log comes back whole.
import type { StreamState } from '@nats-io/jetstream';
import type { PathfinderError } from '../../core/errors.js';
import { now } from '../../engine/clock.js';
import type { AnyChange } from '../../formats/json/change.js';
import type { Snapshot } from '../../models/build-snapshot.js';
import { applyStored, type LogHost } from '../change-log.js';
import { isBarredFromStart, stopAtBarrier } from './barrier.js';
import { continuityOf, type Continuity, type Mark } from './continuity.js';
import { coveredBy, isRefuted, newStamp, originOf } from './entry.js';
import type { Entry, Origin, StoredEntry, StoredImage, StoredUpdate } from './entry.js';
import { StorageUsage } from './leftovers.js';
import type { Objects } from './objects.js';
import { type CheckpointPlace, type Stop, stopError } from './stop.js';
import type { EntryStream } from './stream.js';

/** Every load keeps all other replicas busy for a moment, and they must not all turn unready. */
const TOLERATED_LAG_MS = 5000;
const UNTIL_LOAD: Stop = {};

export interface Storage {
  readonly stream: EntryStream;
  readonly objects: Objects;
}

/** A change that this replica is storing. */
export interface OwnChange {
  readonly id: string;
  /** Saves downloading and building a load again. */
  readonly snapshot?: Snapshot;
  /** Set when it has had its turn: the new number of edges, or an update's refusal. */
  outcome?: number | PathfinderError;
}

/** The caller runs one method at a time. */
export class LogReader {
  /** Where the last turn ended, if it could not reach the end of the log. */
  stop: Stop | undefined;
  usage = new StorageUsage();
  ownChange: OwnChange | undefined;
  /** Of the engine's graph. */
  origin: Origin | undefined;
  /** Of the load that the engine's graph was built from, or 0 if it was not built from one. */
  loadPosition = 0;
  /** The engine's graph is only the updates that came between a loss and its discovery. */
  isFragment = false;

  readonly #host: LogHost;
  /** Of the last entry that the engine's graph includes. */
  #position = 0;
  #mark: Mark | undefined;
  #lastBasePosition = 0;
  #behindSince = -Infinity;

  constructor(host: LogHost) {
    this.#host = host;
  }

  get isBehind(): boolean {
    return now() - this.#behindSince > TOLERATED_LAG_MS;
  }

  checkOnTrack(): void {
    if (this.stop) throw stopError(this.stop);
  }

  /** For a checkpoint of the engine's present graph. */
  checkpointPlace(): CheckpointPlace {
    if (this.stop?.checkpoint) return this.stop.checkpoint;
    this.checkOnTrack();
    return { through: this.#position, origin: this.origin, lastBase: this.#lastBasePosition };
  }

  /** Applies everything that the stream held when this was called. */
  async catchUp(storage: Storage): Promise<void> {
    const { stream } = storage;
    const askedAt = now();
    const state = await stream.state(this.#mark?.position);
    let stop = await this.#findPlace(storage, state);
    while (!stop && this.#position < state.last_seq) {
      this.#behindSince = Math.min(this.#behindSince, askedAt);
      stop = await this.#advance(storage).catch((obstacle: unknown) =>
        this.#getPast(storage, state, obstacle),
      );
    }
    this.stop = stop;
    // After a long turn, what was stored during it may be overdue already.
    const isStillBehind =
      !stop && this.isBehind && (await stream.state()).last_seq > this.#position;
    this.#behindSince = isStillBehind ? askedAt : Infinity;
  }

  /** Makes sure that the entries after this replica's position belong to its graph. */
  async #findPlace(storage: Storage, state: StreamState): Promise<Stop | undefined> {
    const { stream } = storage;
    const continuity = this.#mark && (await continuityOf(stream, state, this.#mark, this.origin));
    if (continuity && continuity !== 'continued') return this.#rejoin(storage, continuity);
    return this.#position === 0 && (await isLostFromStart(stream)) ? UNTIL_LOAD : undefined;
  }

  /** Takes up a load that is newer than the graph's own. With none, puts the loss on record. */
  async #rejoin(storage: Storage, continuity: Continuity): Promise<Stop | undefined> {
    const { origin } = this;
    const { image, loss, lastPosition } = await storage.stream.bases();
    if (loss) return UNTIL_LOAD;
    if (image && (originOf(image)?.loadedAt ?? 0) > (origin?.loadedAt ?? 0)) {
      this.usage = new StorageUsage();
      await this.#restore(image, storage);
      return undefined;
    }
    const endsBefore = continuity === 'short' ? this.#mark?.position : undefined;
    const entry: Entry = { ...newStamp(), kind: 'loss', origin, endsBefore };
    await storage.stream.appendIfLastBase(entry, lastPosition);
    if ((await storage.stream.bases()).loss) return UNTIL_LOAD;
    throw new Error('NATS gave an outdated view of the log');
  }

  async #advance(storage: Storage): Promise<undefined> {
    const entry = await storage.stream.at(this.#position + 1);
    if (!entry) throw new Error(`entry ${this.#position + 1} of the log is missing`);
    if (entry.kind === 'update') await this.#apply(entry, storage);
    else if (entry.kind === 'load') await this.#restore(entry, storage);
    else if (entry.kind === 'checkpoint') this.usage.noteImage(entry);
    else if (!isRefuted(entry)) throw new Error(`entry ${entry.position} records a loss`);
    this.#position = entry.position;
    if (entry.position > (this.#mark?.position ?? 0)) this.#markAt(entry);
  }

  /** What stands in the way does not matter if a later image supersedes it, or the log is stopped. */
  async #getPast(
    storage: Storage,
    state: StreamState,
    obstacle: unknown,
  ): Promise<Stop | undefined> {
    const bases = await storage.stream.bases();
    const { image, loss } = bases;
    if (!loss && image && coveredBy(image) > this.#position) {
      await this.#restore(image, storage);
      return undefined;
    }
    const place = { position: this.#position, origin: this.origin, firstPosition: state.first_seq };
    const stop = loss ? { lostOrigin: loss.origin } : stopAtBarrier(bases, place);
    if (!stop) throw obstacle;
    this.isFragment ||= beganAfterLoss(this.origin, stop);
    return stop;
  }

  async #apply(update: StoredUpdate, { objects }: Storage): Promise<void> {
    const change: AnyChange = update.change ?? {
      kind: 'packed',
      json: await objects.get(update.id),
    };
    const objectBytes = change.kind === 'packed' ? change.json.length : undefined;
    const outcome = await applyStored(this.#host, change, update.changedAt);
    if (this.ownChange?.id === update.id) this.ownChange.outcome = outcome;
    this.usage.noteUpdate(update, objectBytes);
    this.origin ??= originOf(update);
  }

  async #restore(image: StoredImage, { objects }: Storage): Promise<void> {
    const { engine } = this.#host;
    const own = this.ownChange?.id === image.id ? this.ownChange : undefined;
    const snapshot = own?.snapshot ?? (await engine.readImage(await objects.get(image.id)));
    const edgeCount = await engine.install(snapshot, image.changedAt);
    if (own) own.outcome = edgeCount;
    this.origin = originOf(image);
    this.loadPosition = image.kind === 'load' ? image.position : 0;
    this.isFragment = false;
    this.usage.noteImage(image);
    this.#position = coveredBy(image);
    this.#markAt(image);
  }

  #markAt({ position, id, kind }: StoredEntry): void {
    this.#mark = { position, id };
    if (kind !== 'update') this.#lastBasePosition = position;
  }
}

/** Whether a replica with no graph must not take one from the log, since it would lack changes. */
async function isLostFromStart(stream: EntryStream): Promise<boolean> {
  const bases = await stream.bases();
  return bases.loss !== undefined || isBarredFromStart(stream, bases);
}

/** Whether a graph descends from a mere update, and is not the one that was lost. */
function beganAfterLoss(origin: Origin | undefined, { lostOrigin }: Stop): boolean {
  return origin !== undefined && origin.loadedAt === undefined && origin.id !== lostOrigin?.id;
}
