// What the main thread and a query worker say to each other through shared memory, since a worker
// takes no message while it searches.

const [CANCELLED, BEGUN] = [0, 1];

export class QueryFlags {
  readonly words: Int32Array;

  /** With the `words` of flags on another thread, these are the same flags. */
  constructor(words: Int32Array = new Int32Array(new SharedArrayBuffer(8))) {
    this.words = words;
  }

  get isCancelled(): boolean {
    return Atomics.load(this.words, CANCELLED) !== 0;
  }

  /** Until then, the worker is still replaying the changes that came before the query. */
  get hasBegun(): boolean {
    return Atomics.load(this.words, BEGUN) !== 0;
  }

  cancel(): void {
    Atomics.store(this.words, CANCELLED, 1);
  }

  begin(): void {
    Atomics.store(this.words, BEGUN, 1);
  }

  clear(): void {
    Atomics.store(this.words, CANCELLED, 0);
    Atomics.store(this.words, BEGUN, 0);
  }
}
