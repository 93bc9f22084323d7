// What makes queries quicker, and is not worth making a load wait for. No answer depends on it.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { type AccountColumns, fillChecksums } from '../network/accounts.js';
import { markLandmarks } from '../network/landmarks.js';
import type { NetworkSnapshot } from '../network/snapshot.js';

/** The requests that come with a load's reply go first. */
const DELAY_MS = 100;

export class Preparation {
  #steps: Generator<void> | undefined;
  /** Most of the next snapshot's checksums can be copied from these. */
  #preparedAccounts: AccountColumns | undefined;

  /** Returns at once, and goes on a step a turn until it is called for another snapshot. */
  start(network: NetworkSnapshot): void {
    void this.#run(this.#stepsFor(network));
  }

  async #run(steps: Generator<void>): Promise<void> {
    this.#steps = steps;
    await sleep(DELAY_MS);
    while (this.#steps === steps && !steps.next().done) await nextTurn();
  }

  *#stepsFor({ landmarks, outgoing, incoming, accounts }: NetworkSnapshot): Generator<void> {
    yield* markLandmarks(landmarks, outgoing, incoming);
    yield* fillChecksums(accounts, this.#preparedAccounts);
    this.#preparedAccounts = accounts;
  }
}
