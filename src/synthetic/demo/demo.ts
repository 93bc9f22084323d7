import type { Snapshot } from '../../models/build-snapshot.js';
import type { Example } from '../../transfer/examples.js';

/** The first example is the one that the server prints when it starts. */
export interface Demo {
  readonly snapshot: Snapshot;
  readonly examples: readonly Example[];
}
