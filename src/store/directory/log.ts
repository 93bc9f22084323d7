// The log as one file in a folder. An update is appended to it. A load, or a compaction, writes a new
// file beside it and renames that over it, so at every instant the folder holds one whole state.
import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { PathfinderError } from '../../core/errors.js';
import { Limiter } from '../../core/limiter.js';
import { messageOf, ServiceError } from '../../core/service-error.js';
import type { GraphFile } from '../../engine/build-graph.js';
import { syncFolder } from '../../files/draft-file.js';
import type { AnyChange } from '../../formats/json/change.js';
import type { ChangeLog, LogHost, LogStatus } from '../change-log.js';
import { lockFolder } from './folder-lock.js';
import { type StateDraft, StateFile } from './state-file.js';

const STATE_NAME = 'graph.state';
const LOAD_DRAFT_NAME = 'load.tmp';
const COMPACTION_DRAFT_NAME = 'compaction.tmp';

export class DirectoryLog implements ChangeLog {
  readonly #folder: string;
  readonly #host: LogHost;
  readonly #unlock: () => Promise<void>;
  /** Keeps the last step of a compaction apart from changes. */
  readonly #writes = new Limiter();
  #state: StateFile;
  #compaction: Promise<void> | undefined;
  /** Until the folder is synced after a rename, a power cut could bring the old file back. */
  #isNameSafe = false;

  private constructor(
    folder: string,
    host: LogHost,
    unlock: () => Promise<void>,
    state: StateFile,
  ) {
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
    const draft = await this.#storing(StateFile.draft(path, bytes, changedAt));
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
      const state = this.#state;
      const sizeBefore = state.size;
      const changedAt = Date.now();
      await this.#storing(this.#secureName());
      await this.#storing(state.append({ change, changedAt }));
      try {
        const edgeCount = await this.#host.engine.update(change, changedAt);
        this.#compactIfDue(changedAt);
        return edgeCount;
      } catch (error) {
        await state.truncate(sizeBefore);
        throw error;
      }
    });
  }

  status(): LogStatus {
    return { kind: 'directory', connected: true, behind: false };
  }

  async close(): Promise<void> {
    await this.#compaction;
    await this.#storing(this.#state.seal()).catch(() => undefined);
    await this.#state.close();
    await this.#unlock();
  }

  #compactIfDue(changedAt: number): void {
    if (this.#compaction || !this.#state.claimCompaction()) return;
    this.#compaction = this.#compact(changedAt)
      .catch((err: unknown) => this.#host.logger.error({ err }, 'could not compact the state'))
      .finally(() => (this.#compaction = undefined));
  }

  /** Starts a new file from the present graph. Updates go on meanwhile, and are copied over last. */
  async #compact(changedAt: number): Promise<void> {
    const old = this.#state;
    const takenIn = old.size;
    const image = await this.#host.engine.toImage();
    const next = await StateFile.draft(join(this.#folder, COMPACTION_DRAFT_NAME), image, changedAt);
    await this.#writes.run(async () => {
      if (this.#state !== old) return next.draft.discard();
      await this.#adopt(next, () => next.state.copyUpdates(old, takenIn));
    });
  }

  /** Makes the draft the state, once `prepare` is done. */
  async #adopt({ draft, state }: StateDraft, prepare?: () => Promise<void>): Promise<void> {
    const old = this.#state;
    await draft.replace(join(this.#folder, STATE_NAME), prepare);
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

async function recover(folder: string, host: LogHost): Promise<StateFile> {
  for (const name of [LOAD_DRAFT_NAME, COMPACTION_DRAFT_NAME]) {
    await rm(join(folder, name), { force: true });
  }
  const path = join(folder, STATE_NAME);
  if (existsSync(path)) return StateFile.open(path, host);
  const { draft, state } = await StateFile.draft(
    join(folder, LOAD_DRAFT_NAME),
    new Uint8Array(),
    0,
  );
  await draft.replace(path);
  return state;
}

async function naming<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw new PathfinderError('INVALID_FILE', `Cannot use ${path}: ${messageOf(cause)}`, { cause });
  }
}
