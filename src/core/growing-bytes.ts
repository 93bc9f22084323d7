/** Collects chunks in one buffer. A list of them would cost an object each, however small they are. */
export class GrowingBytes {
  length = 0;
  #buffer: Uint8Array<ArrayBuffer> = new Uint8Array(0);

  get bytes(): Uint8Array<ArrayBuffer> {
    return this.#buffer.subarray(0, this.length);
  }

  append(chunk: Uint8Array): void {
    const length = this.length + chunk.length;
    if (length > this.#buffer.length) this.reserve(Math.max(length, 2 * this.length));
    this.#buffer.set(chunk, this.length);
    this.length = length;
  }

  reserve(capacity: number): void {
    if (capacity <= this.#buffer.length) return;
    const larger = new Uint8Array(capacity);
    larger.set(this.bytes);
    this.#buffer = larger;
  }
}
