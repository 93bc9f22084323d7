// A ledger on disk, replaced whole. An older copy stays beside it, for a fault that the newer shares.
import { rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Logger } from '../../core/logger.js';
import { messageOf } from '../../core/service-error.js';
import { DraftFile, syncFolder } from '../../files/draft-file.js';
import { writeSyncFile } from '../../formats/sync/sync-file.js';
import type { BlockRef, SavedLedger } from '../../models/ledger/saved-ledger.js';

const OLDER_COPY_MS = 3_600_000;

export interface CheckpointPaths {
  readonly newest: string;
  readonly older?: string;
}

export class Checkpoints {
  /** Of the newest one on disk. */
  block: number | undefined;
  /** Why the last one could not be stored. */
  failure: string | undefined;
  readonly #paths: CheckpointPaths;
  readonly #logger: Logger;
  #writing: Promise<void> | undefined;
  #lastHash: string | undefined;
  #begunAt = performance.now();

  constructor(paths: CheckpointPaths, logger: Logger, block: number | undefined) {
    this.block = block;
    this.#paths = paths;
    this.#logger = logger;
  }

  isBehind({ number }: BlockRef): boolean {
    return number > (this.block ?? 0);
  }

  isDue(block: BlockRef, intervalMs: number): boolean {
    if (block.hash !== undefined && block.hash === this.#lastHash && !this.failure) return false;
    return !this.#writing && performance.now() - this.#begunAt >= intervalMs;
  }

  /** Writes in the background, after any write that is under way. A failure is logged. */
  store(saved: SavedLedger): void {
    this.#begunAt = performance.now();
    this.#lastHash = saved.block.hash;
    const writing = this.settled().then(async () => {
      await this.#tryToWrite(saved);
      if (this.#writing === writing) this.#writing = undefined;
    });
    this.#writing = writing;
  }

  settled(): Promise<void> {
    return this.#writing ?? Promise.resolve();
  }

  async #tryToWrite(saved: SavedLedger): Promise<void> {
    const { newest } = this.#paths;
    try {
      const draft = await DraftFile.write(`${newest}.tmp`, writeSyncFile(saved));
      await draft.replace(newest, () => this.#keepOlderCopy());
      await draft.handle.close();
      await syncFolder(dirname(newest));
      [this.block, this.failure] = [saved.block.number, undefined];
      this.#logger.info({ block: this.block }, 'checkpoint stored');
    } catch (error) {
      this.failure = `could not store a checkpoint (${(error as NodeJS.ErrnoException).code})`;
      this.#logger.error({ error: messageOf(error) }, 'could not store a checkpoint');
    }
  }

  /** The two are read in the order of their blocks, so a crash after this rename loses nothing. */
  async #keepOlderCopy(): Promise<void> {
    const { newest, older } = this.#paths;
    if (older === undefined) return;
    const [newer, kept] = await Promise.all(
      [newest, older].map((path) => stat(path).catch(() => undefined)),
    );
    if (newer && newer.mtimeMs - (kept?.mtimeMs ?? 0) > OLDER_COPY_MS) await rename(newest, older);
  }
}
