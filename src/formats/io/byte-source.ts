/** Bytes that can be read in pieces, so that a large file is never in memory whole. */
export interface ByteSource {
  /** For the content of an archive, which is known only once it is read, the most that it can be. */
  readonly size: number;
  /** Set only for the content of an archive: what that says of its size, which may be wrong. */
  readonly likelySize?: number;
  /** Fills `target` from `position` on and returns the count, which is short only at the end. */
  read(position: number, target: Uint8Array): number;
}

/** How much readers and writers hold at a time: small enough to stay in the processor's cache. */
export const CHUNK_BYTES = 1 << 16;

export function sourceOfBytes(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read(position, target) {
      const piece = bytes.subarray(position, position + target.length);
      target.set(piece);
      return piece.length;
    },
  };
}

/** Up to `length` bytes from `position` on. */
export function peek(source: ByteSource, position: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  return bytes.subarray(0, source.read(position, bytes));
}
