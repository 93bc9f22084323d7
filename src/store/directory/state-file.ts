// An open state file, whose header is kept in step with the updates after it.
import { DraftFile } from '../../files/draft-file.js';
import { type LogHost, applyStored, isDueForCompaction } from '../change-log.js';
import { AppendFile } from './append-file.js';
import type { Header, UpdateRecord } from './state-format.js';
import { decodeHeader, decodeUpdates, encodeHeader, encodeUpdate } from './state-format.js';
import { HEADER_BYTES, VERSION, checkLength } from './state-format.js';

/** A state that is whole, and not yet the folder's. */
export interface StateDraft {
  readonly draft: DraftFile;
  readonly state: StateFile;
}

export class StateFile {
  readonly #file: AppendFile;
  #header: Header;
  /** Where the updates begin that no compaction has tried to take in. */
  #uncompactedFrom: number;

  private constructor(file: AppendFile, header: Header) {
    this.#file = file;
    this.#header = header;
    this.#uncompactedFrom = HEADER_BYTES + header.imageBytes;
  }

  static async draft(path: string, image: Uint8Array, changedAt: number): Promise<StateDraft> {
    const size = HEADER_BYTES + image.length;
    const header = { version: VERSION, imageBytes: image.length, changedAt, committedBytes: size };
    const draft = await DraftFile.write(path, [encodeHeader(header), image]);
    return { draft, state: new StateFile(new AppendFile(draft.handle, size), header) };
  }

  /** Brings the engine to the state in the file. */
  static async open(path: string, host: LogHost): Promise<StateFile> {
    const file = await AppendFile.open(path);
    try {
      return new StateFile(file, await replay(file, host));
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  get size(): number {
    return this.#file.size;
  }

  /** True at most once for each stretch of updates, so that a compaction that fails does not spin. */
  claimCompaction(): boolean {
    const isDue = isDueForCompaction(this.size - this.#uncompactedFrom, this.#header.imageBytes);
    if (isDue) this.#uncompactedFrom = this.size;
    return isDue;
  }

  /** Until its first update, a file keeps its version, so that the release that wrote it can read it. */
  append(update: UpdateRecord): Promise<void> {
    this.#header = { ...this.#header, version: VERSION };
    return this.#write(encodeUpdate(update), this.size);
  }

  /** Appends the updates that another file has from byte `start` on. */
  async copyUpdates(source: StateFile, start: number): Promise<void> {
    const lines = await source.#file.read(start);
    await this.#write([lines], this.size + lines.length);
  }

  truncate(size: number): Promise<void> {
    return this.#file.truncate(size);
  }

  /** Records that no write is under way, so that a fault in the last update is damage too. */
  seal(): Promise<void> {
    return this.#write([], this.size);
  }

  close(): Promise<void> {
    return this.#file.close();
  }

  #write(lines: readonly Uint8Array[], committedBytes: number): Promise<void> {
    return this.#file.append(lines, encodeHeader({ ...this.#header, committedBytes }));
  }
}

async function replay(file: AppendFile, host: LogHost): Promise<Header> {
  const { engine, logger } = host;
  const header = decodeHeader(await file.read(0, HEADER_BYTES));
  const { imageBytes, committedBytes } = header;
  const updatesFrom = HEADER_BYTES + imageBytes;
  checkLength(header, file.size);
  if (imageBytes > 0) {
    const snapshot = await engine.readImage(await file.read(HEADER_BYTES, updatesFrom));
    await engine.install(snapshot, header.changedAt);
  }
  const { updates, end } = decodeUpdates(await file.read(updatesFrom), updatesFrom, committedBytes);
  for (const { change, changedAt } of updates) await applyStored(host, change, changedAt);
  if (end < file.size) {
    logger.warn({ bytes: file.size - end }, 'dropped an update whose write was cut short');
  }
  // Also syncs a last update that a killed process wrote, before a header calls it committed.
  await file.truncate(end);
  return header;
}
