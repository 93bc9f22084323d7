// The ordered stream of entries in JetStream. Images and losses are *bases*. They share a subject,
// whose last messages say where to start from and whether the log can be trusted.
import { JetStreamApiCodes, type StreamState } from '@nats-io/jetstream';
import type { Connection, NatsOptions } from './connection.js';
import { coveredBy, decodeEntry, encodeEntry, isImage, isRefuted } from './entry.js';
import type { Entry, StoredBarrier, StoredEntry, StoredImage, StoredLoss } from './entry.js';
import { hasCode, LeaderStream } from './leader-stream.js';

export interface Bases {
  readonly image?: StoredImage;
  /** Of these two, at most one is set: the last after that image which is not refuted. */
  readonly loss?: StoredLoss;
  readonly barrier?: StoredBarrier;
  /** Of the last base of any kind, or 0. */
  readonly lastPosition: number;
}

export function isStopped({ loss, barrier }: Bases): boolean {
  return loss !== undefined || barrier !== undefined;
}

export class EntryStream {
  readonly #connection: Connection;
  readonly #stream: LeaderStream;
  readonly #baseSubject: string;
  readonly #updateSubject: string;

  constructor(connection: Connection, { name, copies }: NatsOptions) {
    this.#connection = connection;
    this.#baseSubject = `${name}.log.base`;
    this.#updateSubject = `${name}.log.update`;
    const subjects = [this.#baseSubject, this.#updateSubject];
    this.#stream = new LeaderStream(connection, { name, subjects, num_replicas: copies });
  }

  /** Creates the stream if there is none. Asks twice if it does not reach the `known` position. */
  async state(known = 0): Promise<StreamState> {
    const state = await this.#stream.open();
    if (state.last_seq >= known || isStopped(await this.bases())) return state;
    await this.#connection.letLeaderSettle();
    return this.#stream.open();
  }

  /** Gives the entry's position. */
  append(entry: Entry): Promise<number> {
    const subject = entry.kind === 'update' ? this.#updateSubject : this.#baseSubject;
    return this.#stream.append(subject, encodeEntry(entry));
  }

  /** Appends a base unless one later than the one at `lastPosition` has come. */
  async appendIfLastBase(base: Entry, lastPosition: number): Promise<boolean> {
    try {
      await this.#stream.append(this.#baseSubject, encodeEntry(base), lastPosition);
      return true;
    } catch (error) {
      const { StreamWrongLastSequence, StreamWrongLastSequenceUnknown } = JetStreamApiCodes;
      if (hasCode(error, StreamWrongLastSequence, StreamWrongLastSequenceUnknown)) return false;
      throw error;
    }
  }

  async at(position: number): Promise<StoredEntry | undefined> {
    const message = await this.#stream.at(position);
    return message && decodeEntry(message);
  }

  async bases(): Promise<Bases> {
    const message = await this.#stream.lastOn(this.#baseSubject);
    if (!message) return { lastPosition: 0 };
    const last = decodeEntry(message);
    if (isImage(last)) return { image: last, lastPosition: last.position };
    let bases: Bases = { lastPosition: 0 };
    for await (const next of this.#stream.allOn(this.#baseSubject)) {
      bases = withBase(bases, decodeEntry(next));
    }
    return bases;
  }

  removeSupersededBy(image: StoredImage): Promise<void> {
    return this.#stream.removeBefore(coveredBy(image) + (image.kind === 'checkpoint' ? 1 : 0));
  }
}

function withBase(bases: Bases, base: StoredEntry): Bases {
  const lastPosition = base.position;
  if (isImage(base)) return { image: base, lastPosition };
  if (base.kind === 'update' || isRefuted(base)) return { ...bases, lastPosition };
  const { image } = bases;
  return base.kind === 'loss'
    ? { image, loss: base, lastPosition }
    : { image, barrier: base, lastPosition };
}
