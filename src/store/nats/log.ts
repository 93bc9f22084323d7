// The log in NATS JetStream, which replicas share. A replica stores its change and then applies it
// like anyone else's, by following the stream. So the stream's order is the only order.
import { randomUUID } from 'node:crypto';
import { Limiter } from '../../core/limiter.js';
import { messageOf, ServiceError } from '../../core/service-error.js';
import type { GraphFile } from '../../engine/build-graph.js';
import { now } from '../../engine/clock.js';
import { type AnyChange, packChange, unpackChange } from '../../formats/json/change.js';
import type { ChangeLog, LogHost, LogStatus } from '../change-log.js';
import { Connection, type NatsOptions } from './connection.js';
import { newStamp, type Entry } from './entry.js';
import { removeLeftovers } from './leftovers.js';
import { Objects } from './objects.js';
import { LogReader, type OwnChange, type Storage } from './reader.js';
import { EntryStream } from './stream.js';

/** A writer wakes the others. This is for a wake-up that was lost, and for trying again. */
const POLL_INTERVAL_MS = 1000;
/** Only a replica that has the request replies to a cancel, so silence for this long means no. */
const CANCEL_TIMEOUT_MS = 250;
/** A larger update goes to the object store, since NATS limits the size of a message. */
const MAX_INLINE_BYTES = 32 * 1024;
/** Each try uploads an image. */
const MEND_INTERVAL_MS = 10_000;

interface Link extends Storage {
  readonly connection: Connection;
}

export class NatsLog implements ChangeLog {
  readonly #options: NatsOptions;
  readonly #host: LogHost;
  readonly #reader: LogReader;
  readonly #following = new Limiter();
  readonly #upkeep = new Limiter();
  readonly #poll = setInterval(() => this.#wake(), POLL_INTERVAL_MS);
  #link: Link | undefined;
  #lastComplaint: string | undefined;
  #mendedAt = -Infinity;
  #isClosed = false;

  /** Connects and catches up in the background. Until then the replica is behind. */
  constructor(options: NatsOptions, host: LogHost) {
    this.#options = options;
    this.#host = host;
    this.#reader = new LogReader(host);
    this.#wake();
  }

  async load(file: GraphFile): Promise<number> {
    // A load supersedes all before it, so it is also the way out of a log that cannot be followed.
    const link = await beforeStoring(async () => {
      const link = this.#link ?? (await this.#follow());
      link.connection.checkUp();
      await link.stream.state();
      return link;
    });
    const { snapshot, bytes } = await this.#host.engine.readFileWithImage(file);
    const entry: Entry = { ...newStamp(), kind: 'load', imageBytes: bytes.length };
    await beforeStoring(() => link.objects.put(entry.id, bytes));
    return this.#store(link, entry, { id: entry.id, snapshot });
  }

  async update(change: AnyChange): Promise<number> {
    const { json } = packChange(change);
    const stamp = newStamp();
    const link = await beforeStoring(async () => {
      const link = await this.#follow();
      this.#reader.checkOnTrack();
      return link;
    });
    // Not when it is applied: a replica of an earlier release would not refuse it alike.
    await this.#host.engine.admit(change);
    const isInline = await beforeStoring(async () => {
      const isInline = json.length <= Math.min(MAX_INLINE_BYTES, link.connection.maxContentBytes);
      if (!isInline) await link.objects.put(stamp.id, json);
      return isInline;
    });
    const entry: Entry = {
      ...stamp,
      kind: 'update',
      change: isInline ? unpackChange(change) : undefined,
    };
    try {
      return await this.#store(link, entry, { id: entry.id });
    } finally {
      // Refused updates fill the log too.
      if (this.#reader.usage.claimCompaction()) this.#inBackground(() => this.#compact(link));
    }
  }

  status(): LogStatus {
    const connected = this.#link?.connection.isUp ?? false;
    const { isBehind, isFragment, origin } = this.#reader;
    return {
      kind: 'nats',
      connected,
      behind: isBehind,
      fragment: isFragment,
      loadedAt: origin?.loadedAt,
    };
  }

  async cancelElsewhere(key: string): Promise<boolean> {
    if (!this.#link?.connection.isUp) return false;
    const { nats } = this.#link.connection;
    try {
      await nats.request(this.#subject('cancel'), key, { timeout: CANCEL_TIMEOUT_MS });
      return true;
    } catch {
      return false;
    }
  }

  async close(): Promise<void> {
    clearInterval(this.#poll);
    await this.#upkeep.settled();
    this.#isClosed = true;
    await this.#link?.connection.nats.close();
    await this.#following.settled();
  }

  /** Appends the entry, and follows the log up to it. Gives the new number of edges. */
  async #store({ connection, stream }: Link, entry: Entry, change: OwnChange): Promise<number> {
    const reader = this.#reader;
    reader.ownChange = change;
    try {
      const position = await stream.append(entry);
      connection.nats.publish(this.#subject('wake'));
      await this.#follow();
      change.outcome ??= this.#outcomeOfSkipped(position);
    } catch (cause) {
      const message = `NATS failed (${messageOf(cause)}), so the change may or may not take effect`;
      if (change.outcome === undefined) throw new ServiceError('STORE_FAILED', message, { cause });
    } finally {
      reader.ownChange = undefined;
    }
    if (change.outcome instanceof Error) throw change.outcome;
    return change.outcome;
  }

  /** A later load leaves nothing of a change. Anything else that hid it may hide a refusal too. */
  #outcomeOfSkipped(position: number): number {
    this.#reader.checkOnTrack();
    if (this.#reader.loadPosition <= position) throw new Error('its outcome could not be read');
    return this.#host.engine.status().graph?.edgeCount ?? 0;
  }

  async #follow(): Promise<Link> {
    // Checked before the wait too, since the turn ahead may be waiting for a reply that is lost.
    this.#link?.connection.checkUp();
    return this.#following.run(async () => {
      const link = (this.#link ??= await this.#connect());
      link.connection.checkUp();
      await this.#reader.catchUp(link);
      this.#keepUp(link);
      return link;
    });
  }

  /** Every replica does this, since the one that stored an image may have died. */
  #keepUp(link: Link): void {
    const { stop, usage } = this.#reader;
    if (!stop) {
      const leftovers = usage.takeLeftovers();
      if (leftovers)
        this.#inBackground(() => removeLeftovers(link.stream, link.objects, leftovers));
    } else if (stop.checkpoint && now() - this.#mendedAt > MEND_INTERVAL_MS) {
      this.#mendedAt = now();
      this.#host.logger.warn({}, 'the log is whole up to a loss of version 1, and will go on');
      this.#inBackground(() => this.#compact(link));
    }
  }

  #wake(): void {
    // A turn that is still waiting will see whatever caused this one.
    if (this.#following.size > 1 || this.#isClosed) return;
    this.#follow()
      .then(() => this.#reader.checkOnTrack())
      .then(
        () => this.#report(undefined),
        (error: unknown) => this.#report(messageOf(error)),
      );
  }

  #report(complaint: string | undefined): void {
    if (this.#isClosed || complaint === this.#lastComplaint) return;
    this.#lastComplaint = complaint;
    if (complaint === undefined) this.#host.logger.info({}, 'following the log in NATS again');
    else this.#host.logger.error({ error: complaint }, 'cannot follow the log in NATS');
  }

  async #connect(): Promise<Link> {
    if (this.#isClosed) throw new Error('the server is shutting down');
    const connection = await Connection.open(this.#options);
    const { nats } = connection;
    nats.subscribe(this.#subject('wake'), { callback: () => this.#wake() });
    nats.subscribe(this.#subject('cancel'), {
      callback: (error, message) => {
        if (!error && this.#host.cancel(message.string())) message.respond();
      },
    });
    void nats.closed().then(() => (this.#link = undefined));
    if (this.#isClosed) await nats.close();
    const stream = new EntryStream(connection, this.#options);
    return { connection, stream, objects: new Objects(connection, this.#options) };
  }

  /** Stores the present graph as an image, so that the updates before it can go. */
  async #compact(link: Link): Promise<void> {
    const { engine } = this.#host;
    // Noted between two turns of following, when the graph is exactly the one at that place.
    const { lastBase, image, ...facts } = await this.#following.run(() => ({
      ...this.#reader.checkpointPlace(),
      changedAt: engine.status().graph?.changedAt ?? 0,
      image: engine.toImage(),
    }));
    const bytes = await image;
    const id = randomUUID();
    await link.objects.put(id, bytes);
    const entry: Entry = { id, kind: 'checkpoint', imageBytes: bytes.length, ...facts };
    if (await link.stream.appendIfLastBase(entry, lastBase)) this.#wake();
    else await link.objects.remove(id);
  }

  #inBackground(task: () => Promise<void>): void {
    this.#upkeep.run(task).catch((err: unknown) => {
      if (!this.#isClosed) this.#host.logger.warn({ err }, 'could not compact the log in NATS');
    });
  }

  #subject(name: 'wake' | 'cancel'): string {
    return `${this.#options.name}.${name}`;
  }
}

/** For steps whose failure leaves the graph certainly unchanged. */
function beforeStoring<T>(step: () => T | Promise<T>): Promise<T> {
  return Promise.resolve()
    .then(step)
    .catch((cause: unknown) => {
      const message = `The change could not be stored in NATS: ${messageOf(cause)}`;
      throw new ServiceError('STORE_FAILED', message, { cause });
    });
}
