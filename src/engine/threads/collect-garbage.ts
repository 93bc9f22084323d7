// A shared buffer is freed only when every thread that saw it has collected it. V8 does not count its
// size as a reason to collect, and an idle thread has no other. After 12 loads of 130,000 safes, 162 MB
// are resident with `collectSoon`, and 763 MB without.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Snapshot } from '../../models/build-snapshot.js';

/** Twice the growth of plain buffers at which V8 starts a collection. */
const BALLAST_BYTES = 2 ** 27;
const PATIENCE_MS = 2000;

/** Sees to it that this thread collects a snapshot which it has just stopped using. */
export function collectSoon(snapshot: Snapshot): void {
  // Not the snapshot itself, whose columns may outlive it in work that has yet to end.
  const leftover = new WeakRef(snapshot.network.outgoing.arc.buffer);
  // A buffer that is never touched takes no memory, but V8 counts it and collects in its usual way.
  setImmediate(() => void new ArrayBuffer(BALLAST_BYTES));
  setTimeout(() => leftover.deref() && setImmediate(forceCollection), PATIENCE_MS).unref();
}

/** The last resort, since it also throws away the compiled code of every hot loop. */
export function forceCollection(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}
