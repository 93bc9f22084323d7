import type { Hub } from './hub.js';
import type { Options } from './options.js';

/** The price of an invitation. */
export const QUANTUM = 96n * 10n ** 18n;

/** What one request lets the payer spend and the payee receive. */
export class Terms {
  readonly payer: number;
  readonly payee: number;
  readonly options: Options;
  readonly #hub: Hub;
  readonly #from: ReadonlySet<number>;
  readonly #to: ReadonlySet<number>;
  readonly #notFrom: ReadonlySet<number>;
  readonly #notTo: ReadonlySet<number>;

  constructor(hub: Hub, payer: number, payee: number, options: Options) {
    this.payer = payer;
    this.payee = payee;
    this.options = options;
    this.#hub = hub;
    this.#from = new Set(options.fromTokens);
    this.#to = new Set(options.toTokens);
    this.#notFrom = new Set(options.excludedFromTokens);
    this.#notTo = new Set(options.excludedToTokens);
  }

  get isSwap(): boolean {
    return this.payer === this.payee;
  }

  /** In a list, an avatar also stands for its wrappers, and a wrapper for itself alone. */
  maySpend(token: number): boolean {
    const avatar = this.#hub.rows.avatarOf(token);
    const isIn = (list: ReadonlySet<number>): boolean => list.has(token) || list.has(avatar);
    return (
      this.#hub.hasToken(avatar) &&
      (token === avatar || (this.options.withWrap && !this.#hub.isExcluded(token))) &&
      (this.#from.size === 0 || isIn(this.#from)) &&
      !isIn(this.#notFrom) &&
      !(this.isSwap && isIn(this.#to))
    );
  }

  /** For an avatar's token: nothing arrives wrapped. */
  mayReceive(token: number): boolean {
    return (this.#to.size === 0 || this.#to.has(token)) && !this.#notTo.has(token);
  }

  /** A mint moves the collateral in the name of the payer, so the router must have approved it. */
  isApprovedBy(router: number): boolean {
    return this.#hub.rows.approvals.get(router, this.payer) === true;
  }
}
