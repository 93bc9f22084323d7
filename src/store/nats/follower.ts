// Applies the stream's entries to the engine, in order. It asks for each entry by its position, so
// there is no consumer whose state a restart of NATS could lose, and a gap cannot go unnoticed.
//
// A loss changes neither the graph nor the position. Each turn looks afresh, so a replica goes on
// by itself if the log comes back whole.
import { now } from '../../engine/clock.js';
import type { PathfinderError } from '../../core/errors.js';
import type { Snapshot } from '../../models/build-snapshot.js';
import { applyStored, type LogHost } from '../change-log.js';
import { type AnyChange, fromStored } from '../../formats/json/change.js';
import { continuityOf, type Continuity, type Mark } from './continuity.js';
import { coveredBy, isHearsay, isRefuted, newStamp, originOf } from './entry.js';
import type { Entry, Origin, StoredEntry, StoredImage, StoredUpdate } from './entry.js';
import { Ledger } from './leftovers.js';
import type { Objects } from './objects.js';
import type { EntryStream } from './stream.js';

/** Every load keeps all other replicas busy for a moment, and they must not all turn unready. */
const TOLERATED_LAG_MS = 5000;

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

/**
 * `mendable`: the log is stopped by a loss that is hearsay, and this replica has applied every entry
 * before it. A checkpoint of its graph lets all go on.
 */
export type Standing = 'following' | 'lost' | 'mendable';

/** The caller runs one method at a time. */
export class Follower {
  standing: Standing = 'following';
  ledger = new Ledger();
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
    if (this.standing === 'following') return;
    const cure = this.standing === 'lost' ? 'only a load can mend it' : 'is being mended';
    throw new Error(`the log has lost changes, and ${cure}`);
  }

  /** What a checkpoint of the engine's present graph says, and the base that it must follow. */
  placeOfGraph(): { through: number; origin?: Origin; lastBase: number } {
    if (this.standing !== 'mendable') this.checkOnTrack();
    const through = this.#position + (this.standing === 'mendable' ? 1 : 0);
    return { through, origin: this.origin, lastBase: this.#lastBasePosition };
  }

  /** Applies everything that the stream held when this was called. */
  async catchUp(storage: Storage): Promise<void> {
    const { stream } = storage;
    const askedAt = now();
    const state = await stream.state(this.#mark?.position);
    const continuity = this.#mark && (await continuityOf(stream, state, this.#mark, this.origin));
    let stop: Standing | undefined;
    if (continuity && continuity !== 'continued') stop = await this.#rejoin(storage, continuity);
    else if (this.#position === 0 && (await isLostFromStart(stream))) stop = 'lost';
    if (this.#position < state.last_seq && !stop) {
      this.#behindSince = Math.min(this.#behindSince, askedAt);
    }
    while (this.#position < state.last_seq && !stop) {
      stop = await this.#advance(storage).catch((error: unknown) =>
        this.#getPast(storage, state.first_seq, error),
      );
    }
    this.standing = stop ?? 'following';
    // After a long turn, what was stored during it may be overdue already.
    const isStillBehind =
      !stop && this.isBehind && (await stream.state()).last_seq > this.#position;
    this.#behindSince = isStillBehind ? askedAt : Infinity;
  }

  /** Takes up a load that is newer than the graph's own. With none, puts the loss on record. */
  async #rejoin(storage: Storage, continuity: Continuity): Promise<Standing | undefined> {
    const { origin } = this;
    const { image, loss, lastPosition } = await storage.stream.bases();
    if (loss && !isHearsay(loss)) return 'lost';
    if (image && (originOf(image)?.loadedAt ?? 0) > (origin?.loadedAt ?? 0)) {
      this.ledger = new Ledger();
      await this.#restore(image, storage);
      return undefined;
    }
    const endsBefore = continuity === 'short' ? this.#mark?.position : undefined;
    const entry: Entry = { ...newStamp(), kind: 'loss', origin, endsBefore };
    await storage.stream.appendIfLastBase(entry, lastPosition);
    const recorded = (await storage.stream.bases()).loss;
    if (recorded && !isHearsay(recorded)) return 'lost';
    throw new Error('NATS gave an outdated view of the log');
  }

  async #advance(storage: Storage): Promise<undefined> {
    const entry = await storage.stream.at(this.#position + 1);
    if (!entry) throw new Error(`entry ${this.#position + 1} of the log is missing`);
    if (entry.kind === 'update') await this.#apply(entry, storage);
    else if (entry.kind === 'load') await this.#restore(entry, storage);
    else if (entry.kind === 'checkpoint') this.ledger.noteImage(entry);
    else if (!isRefuted(entry)) throw new Error(`entry ${entry.position} records a loss`);
    this.#position = entry.position;
    if (entry.position > (this.#mark?.position ?? 0)) this.#markAt(entry);
  }

  /** Whatever stands in the way does not matter if a later image supersedes it, or a loss follows. */
  async #getPast(
    storage: Storage,
    first: number,
    obstacle: unknown,
  ): Promise<Standing | undefined> {
    const { origin } = this;
    const { image, loss, lastPosition } = await storage.stream.bases();
    if (image && coveredBy(image) > this.#position && (!loss || isHearsay(loss))) {
      await this.#restore(image, storage);
      return undefined;
    }
    if (!loss) throw obstacle;
    const isNext = loss.position === this.#position + 1;
    if (isHearsay(loss) && !isNext && first <= this.#position + 1) throw obstacle;
    const isOfThisGraph = origin !== undefined && origin.id === loss.origin?.id;
    if (origin && !isOfThisGraph && origin.loadedAt === undefined) this.isFragment = true;
    if (!isHearsay(loss) || !isNext || !isOfThisGraph) return 'lost';
    this.#lastBasePosition = lastPosition;
    return 'mendable';
  }

  async #apply(update: StoredUpdate, { objects }: Storage): Promise<void> {
    const inline = update.change ?? update.edges;
    const change: AnyChange = inline
      ? fromStored(inline)
      : { kind: 'packed', json: await objects.get(update.id) };
    const objectBytes = change.kind === 'packed' ? change.json.length : undefined;
    const outcome = await applyStored(this.#host, change, update.changedAt);
    if (this.ownChange?.id === update.id) this.ownChange.outcome = outcome;
    this.ledger.noteUpdate(update, objectBytes);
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
    this.ledger.noteImage(image);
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
  const { image, loss } = await stream.bases();
  if (!loss) return false;
  const start = isHearsay(loss) ? (image ?? (await stream.at(1))) : undefined;
  return !start || start.kind === 'loss' || originOf(start)?.id !== loss.origin?.id;
}
