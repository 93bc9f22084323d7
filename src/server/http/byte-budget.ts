// Bounds the memory that all connections together make the server hold. When it runs short, the
// clients that keep the server waiting lose their connections, so they cannot starve the others.

/** Even a client that reads at once leaves a write pending for a moment. */
const STALLED_AFTER_MS = 100;
/** To close a connection for less than this would gain next to nothing. */
const SMALL_BYTES = 16 * 2 ** 10;

/** A connection, as far as a budget knows it. */
export interface Holder {
  /** For how long it has neither taken what is written to it nor finished what it is sending. */
  stalledMs(): number;
  disconnect(): void;
}

/** What one connection holds of a budget. */
export interface Share {
  readonly bytes: number;
  /** For bytes that exist already. It may cost any client its connection, this one included. */
  hold(bytes: number): void;
  /** Holds nothing and gives false if there is no room. A small share always has room. */
  tryHold(bytes: number): boolean;
  release(bytes: number): void;
  /** Releases all. Later calls change nothing. */
  close(): void;
}

interface Usage {
  readonly holder: Holder;
  bytes: number;
}

export class ByteBudget {
  bytes = 0;
  /** Connections that were closed to make room. */
  evictions = 0;
  readonly #limit: number;
  readonly #usages = new Set<Usage>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** `onChange` is called whenever the share grows or shrinks. */
  shareFor(holder: Holder, onChange?: () => void): Share {
    const usage: Usage = { holder, bytes: 0 };
    this.#usages.add(usage);
    const add = (bytes: number): void => {
      if (!this.#usages.has(usage)) return;
      usage.bytes += bytes;
      this.bytes += bytes;
      onChange?.();
    };
    return {
      get bytes() {
        return usage.bytes;
      },
      hold: (bytes) => {
        add(bytes);
        this.#evictWhileOver(() => this.#longestStalled() ?? this.#largest());
      },
      tryHold: (bytes) => {
        add(bytes);
        if (usage.bytes <= SMALL_BYTES) return true;
        this.#evictWhileOver(() => this.#longestStalled(usage));
        if (this.bytes <= this.#limit) return true;
        add(-bytes);
        return false;
      },
      release: (bytes) => add(-bytes),
      close: () => this.#remove(usage),
    };
  }

  #evictWhileOver(choose: () => Usage | undefined): void {
    while (this.bytes > this.#limit) {
      const usage = choose();
      if (!usage) return;
      this.evictions++;
      this.#remove(usage);
      usage.holder.disconnect();
    }
  }

  #longestStalled(except?: Usage): Usage | undefined {
    const stalledMs = (usage: Usage): number =>
      usage !== except && usage.bytes > SMALL_BYTES ? usage.holder.stalledMs() : 0;
    return this.#highest(stalledMs, STALLED_AFTER_MS);
  }

  #largest(): Usage | undefined {
    return this.#highest(({ bytes }) => bytes, 0);
  }

  #highest(scoreOf: (usage: Usage) => number, above: number): Usage | undefined {
    let found: Usage | undefined;
    let highest = above;
    for (const usage of this.#usages) {
      const score = scoreOf(usage);
      if (score <= highest) continue;
      found = usage;
      highest = score;
    }
    return found;
  }

  #remove(usage: Usage): void {
    if (this.#usages.delete(usage)) this.bytes -= usage.bytes;
  }
}
