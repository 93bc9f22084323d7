import { type FileHandle, open } from 'node:fs/promises';

/** Below the most that one system call moves. */
const MAX_TRANSFER_BYTES = 2 ** 30;

/** A file with a header, which grows at its end. Every change is on disk when its promise resolves. */
export class AppendFile {
  readonly #handle: FileHandle;
  #size: number;
  /** Bytes beyond `size` may be left from a write that failed. */
  #hasLeftovers = false;

  constructor(handle: FileHandle, size: number) {
    this.#handle = handle;
    this.#size = size;
  }

  static async open(path: string): Promise<AppendFile> {
    const handle = await open(path, 'r+');
    return new AppendFile(handle, (await handle.stat()).size);
  }

  get size(): number {
    return this.#size;
  }

  /** The bytes are in a buffer of their own. */
  async read(start: number, end = this.#size): Promise<Buffer> {
    const bytes = Buffer.alloc(Math.min(end, this.#size) - start);
    for (let at = 0; at < bytes.length;) {
      const length = Math.min(bytes.length - at, MAX_TRANSFER_BYTES);
      const { bytesRead } = await this.#handle.read(bytes, at, length, start + at);
      if (bytesRead === 0) throw new Error(`it ends early, at byte ${start + at}`);
      at += bytesRead;
    }
    return bytes;
  }

  /** All of the parts or none. A `header` overwrites the file's start, under the same sync. */
  async append(parts: readonly Uint8Array[], header?: Uint8Array): Promise<void> {
    if (this.#hasLeftovers) await this.truncate(this.#size);
    try {
      let end = this.#size;
      for (const part of parts) end = await this.#write(part, end);
      if (header) await this.#write(header, 0);
      await this.#handle.datasync();
      this.#size = end;
    } catch (error) {
      await this.truncate(this.#size).catch(() => undefined);
      throw error;
    }
  }

  async truncate(size: number): Promise<void> {
    this.#size = size;
    this.#hasLeftovers = true;
    await this.#handle.truncate(size);
    await this.#handle.datasync();
    this.#hasLeftovers = false;
  }

  close(): Promise<void> {
    return this.#handle.close();
  }

  async #write(bytes: Uint8Array, start: number): Promise<number> {
    for (let at = 0; at < bytes.length;) {
      const length = Math.min(bytes.length - at, MAX_TRANSFER_BYTES);
      at += (await this.#handle.write(bytes, at, length, start + at)).bytesWritten;
    }
    return start + bytes.length;
  }
}
