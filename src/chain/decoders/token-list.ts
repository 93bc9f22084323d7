import type { Log } from '../node/replies.js';
import type { Decoder } from './decoder.js';

/**
 * The tokens to ask about. Ranges and blocks are read side by side, and each needs the tokens that
 * it or any earlier one announces. A few more do no harm.
 */
export class TokenList {
  readonly #decoder: Decoder;
  readonly #booked: () => string[];
  readonly #announced: string[] = [];
  #all: Set<string> | undefined;
  #earlier: Promise<unknown> = Promise.resolve();

  constructor(decoder: Decoder, booked: () => string[]) {
    this.#decoder = decoder;
    this.#booked = booked;
  }

  /** Call it for each in turn. The list is made only if asked for: a block seldom needs it. */
  after(reading: Promise<readonly Log[]>): () => Promise<string[]> {
    const noted = Promise.all([reading, this.#earlier]).then(([logs]) => {
      for (const log of logs) {
        const token = this.#decoder.tokenAnnouncedBy(log);
        if (token) this.#announced.push(token);
      }
    });
    (this.#earlier = noted).catch(() => undefined);
    return async () => {
      await noted;
      this.#all ??= new Set(this.#booked());
      for (const token of this.#announced.splice(0)) this.#all.add(token);
      return [...this.#all];
    };
  }
}
