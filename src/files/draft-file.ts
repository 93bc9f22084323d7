// A file is replaced by writing a *draft* beside it and renaming that over it, so that no reader and
// no crash ever sees half of it.
import { type FileHandle, open, rename, rm } from 'node:fs/promises';

/** Whole and on disk, but not yet in its place. */
export class DraftFile {
  readonly handle: FileHandle;
  readonly #path: string;

  private constructor(handle: FileHandle, path: string) {
    this.handle = handle;
    this.#path = path;
  }

  /** Removes what an earlier try has left at `path`, and leaves nothing there if it fails itself. */
  static async write(
    path: string,
    chunks: Iterable<Uint8Array>,
    mode?: number,
  ): Promise<DraftFile> {
    await rm(path, { force: true });
    const draft = new DraftFile(await open(path, 'wx+'), path);
    await draft.#orDiscard(async () => {
      if (mode !== undefined) await draft.handle.chmod(mode);
      for (const chunk of chunks) await draft.handle.writeFile(chunk);
      await draft.handle.sync();
    });
    return draft;
  }

  /**
   * Takes the place of `target` once `prepare` is done, or is discarded. The handle stays open. A power
   * cut can bring the old file back until `syncFolder`.
   */
  replace(target: string, prepare?: () => Promise<void>): Promise<void> {
    return this.#orDiscard(async () => {
      await prepare?.();
      await rename(this.#path, target);
    });
  }

  async discard(): Promise<void> {
    await this.handle.close();
    await rm(this.#path, { force: true });
  }

  async #orDiscard(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      await this.discard().catch(() => undefined);
      throw error;
    }
  }
}

export async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}
