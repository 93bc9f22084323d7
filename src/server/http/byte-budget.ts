// Bounds the memory that all connections together make the server hold. When it runs short, the
// clients that keep the server waiting lose their connections, so they cannot starve the others.

/** Even a client that reads at once leaves a write pending for a moment. */
const STALLED_AFTER_MS = 100;
/** To close a connection for less than this would gain next to nothing. */
const SMALL_BYTES = 16 * 2 ** 10;

export interface Client {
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

interface Holder {
  readonly client: Client;
  bytes: number;
}

export class ByteBudget {
  bytes = 0;
  /** Connections that were closed to make room. */
  evictions = 0;
  readonly #limit: number;
  readonly #holders = new Set<Holder>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  shareFor(client: Client, onChange?: () => void): Share {
    const holder: Holder = { client, bytes: 0 };
    this.#holders.add(holder);
    const add = (bytes: number): void => {
      if (!this.#holders.has(holder)) return;
      holder.bytes += bytes;
      this.bytes += bytes;
      onChange?.();
    };
    return {
      get bytes() {
        return holder.bytes;
      },
      hold: (bytes) => {
        add(bytes);
        this.#evictWhileOver(() => this.#longestStalled() ?? this.#largest());
      },
      tryHold: (bytes) => {
        add(bytes);
        if (holder.bytes <= SMALL_BYTES) return true;
        this.#evictWhileOver(() => this.#longestStalled(holder));
        if (this.bytes <= this.#limit) return true;
        add(-bytes);
        return false;
      },
      release: (bytes) => add(-bytes),
      close: () => this.#remove(holder),
    };
  }

  #evictWhileOver(choose: () => Holder | undefined): void {
    while (this.bytes > this.#limit) {
      const holder = choose();
      if (!holder) return;
      this.evictions++;
      this.#remove(holder);
      holder.client.disconnect();
    }
  }

  #longestStalled(except?: Holder): Holder | undefined {
    const stalledMs = (holder: Holder): number =>
      holder !== except && holder.bytes > SMALL_BYTES ? holder.client.stalledMs() : 0;
    return this.#highest(stalledMs, STALLED_AFTER_MS);
  }

  #largest(): Holder | undefined {
    return this.#highest(({ bytes }) => bytes, 0);
  }

  #highest(scoreOf: (holder: Holder) => number, above: number): Holder | undefined {
    let found: Holder | undefined;
    let highest = above;
    for (const holder of this.#holders) {
      const score = scoreOf(holder);
      if (score <= highest) continue;
      found = holder;
      highest = score;
    }
    return found;
  }

  #remove(holder: Holder): void {
    if (this.#holders.delete(holder)) this.bytes -= holder.bytes;
  }
}
