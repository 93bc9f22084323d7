// The log as one file in a folder. An update is appended to it. A load, or a compaction, writes a new
// file beside it and renames that over it, so at every instant the folder holds one whole state.
import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { Limiter } from '../../core/limiter.js';
import type { GraphFile } from '../../engine/build-graph.js';
import { messageOf, ServiceError } from '../../core/service-error.js';
import { PathfinderError } from '../../core/errors.js';
import type { AnyChange } from '../../formats/json/change.js';
import { DraftFile, syncFolder } from '../../files/draft-file.js';
import { AppendFile } from './append-file.js';
import { applyStored, isDueForCompaction } from '../change-log.js';
import type { ChangeLog, LogHost, LogStatus } from '../change-log.js';
import { lockFolder } from './folder-lock.js';
import { decodeHeader, decodeUpdates, encodeHeader, encodeUpdate } from './state-format.js';
import { checkLength, HEADER_BYTES, VERSION } from './state-format.js';

const STATE_NAME = 'graph.state';
const LOAD_DRAFT_NAME = 'load.tmp';
const COMPACTION_DRAFT_NAME = 'compaction.tmp';

interface State {
  readonly file: AppendFile;
  /** Raised with the first update, so that until then the release that wrote the file can read it. */
  version: number;
  /** Where the updates begin that no compaction has tried to take in. */
  updatesFrom: number;
  readonly imageBytes: number;
  /** Of the image. */
  readonly changedAt: number;
}

/** A state that is whole, and not yet the folder's. */
interface Draft {
  readonly file: DraftFile;
  readonly state: State;
}

export class DirectoryLog implements ChangeLog {
  readonly #folder: string;
  readonly #host: LogHost;
  readonly #unlock: () => Promise<void>;
  /** Keeps the last step of a compaction apart from changes. */
  readonly #writes = new Limiter();
  #state: State;
  #compaction: Promise<void> | undefined;
  /** Until the folder is synced after a rename, a power cut could bring the old file back. */
  #isNameSafe = false;

  private constructor(folder: string, host: LogHost, unlock: () => Promise<void>, state: State) {
    this.#folder = folder;
    this.#host = host;
    this.#unlock = unlock;
    this.#state = state;
  }

  /** Locks the folder, and brings the engine to the state in it. */
  static async open(folder: string, host: LogHost): Promise<DirectoryLog> {
    const unlock = await naming(folder, async () => {
      if (await mkdir(folder, { recursive: true })) await syncFolder(dirname(resolve(folder)));
      return lockFolder(folder);
    });
    try {
      const state = await naming(join(folder, STATE_NAME), () => recover(folder, host));
      return new DirectoryLog(folder, host, unlock, state);
    } catch (error) {
      await unlock();
      throw error;
    }
  }

  async load(file: GraphFile): Promise<number> {
    const { engine } = this.#host;
    const { snapshot, bytes } = await engine.readFileWithImage(file);
    const changedAt = Date.now();
    const path = join(this.#folder, LOAD_DRAFT_NAME);
    const draft = await this.#storing(writeDraft(path, bytes, changedAt));
    return this.#writes.run(async () => {
      await this.#storing(this.#adopt(draft));
      const edgeCount = await engine.install(snapshot, changedAt);
      await this.#storing(this.#secureName());
      return edgeCount;
    });
  }

  update(change: AnyChange): Promise<number> {
    return this.#writes.run(async () => {
      await this.#host.engine.admit(change);
      const { file } = this.#state;
      const sizeBefore = file.size;
      const changedAt = Date.now();
      await this.#storing(this.#secureName());
      this.#state.version = VERSION;
      await this.#storing(append(this.#state, encodeUpdate({ change, changedAt }), sizeBefore));
      try {
        const edgeCount = await this.#host.engine.update(change, changedAt);
        this.#compactIfDue(changedAt);
        return edgeCount;
      } catch (error) {
        await file.truncate(sizeBefore);
        throw error;
      }
    });
  }

  status(): LogStatus {
    return { kind: 'directory', connected: true, behind: false };
  }

  async close(): Promise<void> {
    await this.#compaction;
    const { file } = this.#state;
    // No write is under way, so from now on a fault in the last update is damage too.
    await this.#storing(append(this.#state, [], file.size)).catch(() => undefined);
    await file.close();
    await this.#unlock();
  }

  #compactIfDue(changedAt: number): void {
    const { file, updatesFrom, imageBytes } = this.#state;
    if (this.#compaction || !isDueForCompaction(file.size - updatesFrom, imageBytes)) return;
    this.#compaction = this.#compact(changedAt)
      .catch((err: unknown) => this.#host.logger.error({ err }, 'could not compact the state'))
      .finally(() => (this.#compaction = undefined));
  }

  /** Starts a new file from the present graph. Updates go on meanwhile, and are copied over last. */
  async #compact(changedAt: number): Promise<void> {
    const old = this.#state;
    const takenIn = (old.updatesFrom = old.file.size);
    const image = await this.#host.engine.toImage();
    const draft = await writeDraft(join(this.#folder, COMPACTION_DRAFT_NAME), image, changedAt);
    await this.#writes.run(async () => {
      if (this.#state !== old) return draft.file.discard();
      await this.#adopt(draft, takenIn);
    });
  }

  /** Makes the draft the state, with the present file's updates from byte `keptFrom` on. */
  async #adopt({ file, state }: Draft, keptFrom?: number): Promise<void> {
    const old = this.#state.file;
    await file.replace(join(this.#folder, STATE_NAME), async () => {
      if (keptFrom === undefined) return;
      const kept = await old.read(keptFrom);
      await append(state, [kept], state.file.size + kept.length);
    });
    this.#state = state;
    this.#isNameSafe = false;
    await old.close().catch(() => undefined);
  }

  async #secureName(): Promise<void> {
    if (!this.#isNameSafe) await syncFolder(this.#folder);
    this.#isNameSafe = true;
  }

  #storing<T>(step: Promise<T>): Promise<T> {
    return step.catch((cause: unknown) => {
      this.#host.logger.error({ err: cause }, 'could not write to the state folder');
      const message = `The change could not be stored: ${messageOf(cause)}`;
      throw new ServiceError('STORE_FAILED', message, { cause });
    });
  }
}

async function writeDraft(path: string, image: Uint8Array, changedAt: number): Promise<Draft> {
  const facts = { version: VERSION, imageBytes: image.length, changedAt };
  const size = HEADER_BYTES + image.length;
  const file = await DraftFile.write(path, [
    encodeHeader({ ...facts, committedBytes: size }),
    image,
  ]);
  return { file, state: { file: new AppendFile(file.handle, size), updatesFrom: size, ...facts } };
}

function append(state: State, lines: readonly Uint8Array[], committedBytes: number): Promise<void> {
  const { file, version, imageBytes, changedAt } = state;
  return file.append(lines, encodeHeader({ version, imageBytes, changedAt, committedBytes }));
}

async function recover(folder: string, host: LogHost): Promise<State> {
  for (const name of [LOAD_DRAFT_NAME, COMPACTION_DRAFT_NAME]) {
    await rm(join(folder, name), { force: true });
  }
  const path = join(folder, STATE_NAME);
  if (!existsSync(path)) {
    const draft = await writeDraft(join(folder, LOAD_DRAFT_NAME), new Uint8Array(), 0);
    await draft.file.replace(path);
    return draft.state;
  }
  const file = await AppendFile.open(path);
  try {
    return await replay(file, host);
  } catch (error) {
    await file.close();
    throw error;
  }
}

async function replay(file: AppendFile, host: LogHost): Promise<State> {
  const { engine, logger } = host;
  const header = decodeHeader(await file.read(0, HEADER_BYTES));
  const { version, imageBytes, committedBytes } = header;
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
  return { file, version, updatesFrom, imageBytes, changedAt: header.changedAt };
}

async function naming<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw new PathfinderError('INVALID_FILE', `Cannot use ${path}: ${messageOf(cause)}`, { cause });
  }
}
