// Decides that a reorg is deep: that it has dropped a block which we cannot undo.
// recovery.ts says what follows.
import { setTimeout as sleep } from 'node:timers/promises';
import type { BlockRef } from '../models/ledger/saved-ledger.js';
import { DeepReorg } from './errors.js';
import { isCanonical } from './node/canonical.js';
import type { Eth } from './node/eth.js';

/** Starting over is costly, so the nodes must stand by their word. */
const [CHECKS, PAUSE_MS] = [3, 200];

/** For such a block that has failed one check. Throws a `DeepReorg` if it fails the others too. */
export async function checkForDeepReorg(eth: Eth, block: BlockRef): Promise<void> {
  for (let check = 1; check < CHECKS; check++) {
    eth.client.switchNode();
    await sleep(PAUSE_MS, undefined, { signal: eth.signal });
    if (await isCanonical(eth, block)) return;
  }
  throw new DeepReorg(block);
}
