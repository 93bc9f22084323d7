import type { Logger } from '../core/logger.js';
import { wordingOf } from './node/faults.js';

/** An outage repeats itself several times a second. */
const REPEAT_MS = 60_000;
const MOST_REMEMBERED = 100;

/** What has gone wrong in following the chain, for the log and the status. */
export class ErrorLog {
  /** Undefined once the follower has got on again. */
  lastError: string | undefined;
  /** Milliseconds since 1970. */
  lastErrorAt: number | undefined;
  count = 0;
  readonly #logger: Logger;
  readonly #loggedAt = new Map<string, number>();
  #last: unknown;

  constructor(logger: Logger) {
    this.#logger = logger;
  }

  note(error: Error, level: 'warn' | 'error'): void {
    if (error === this.#last) return;
    this.#last = error;
    this.count++;
    this.lastError = error.message;
    this.lastErrorAt = Date.now();
    const wording = wordingOf(error);
    const now = performance.now();
    if (now - (this.#loggedAt.get(wording) ?? -Infinity) < REPEAT_MS) return;
    if (this.#loggedAt.size === MOST_REMEMBERED) this.#loggedAt.clear();
    this.#loggedAt.set(wording, now);
    this.#logger[level]({ error: error.message }, 'trouble following the chain');
  }

  clear(): void {
    this.lastError = undefined;
  }
}
