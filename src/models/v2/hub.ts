// The v2 Hub's rules for one moment: who may take part, what each holds, and whom they trust.
import { minAmount } from '../../core/amount.js';
import { addTo, append } from '../../core/maps.js';
import { pairKey, pairOf } from '../../network/nodes.js';
import { MAX_BALANCE, dayOf, discount, unitsWorth } from './demurrage.js';
import type { Options } from './options.js';
import { GROUP, HUMAN, ORGANIZATION, type Rows, STATIC_WRAPPER, WRAPPER } from './rows.js';
import { NO_ROUTER } from './schema.js';

/** The operator's settings, with accounts for addresses. */
export interface Policy {
  /** Replaced when a change brings new accounts, which may be among the excluded addresses. */
  excluded: ReadonlySet<number>;
  readonly lookAheadSeconds: number;
}

export class Hub {
  readonly rows: Rows;
  readonly #policy: Policy;

  constructor(rows: Rows, policy: Policy) {
    this.rows = rows;
    this.#policy = policy;
  }

  /** A payment must be payable until this time. Balances only fall and trusts only end. */
  get horizon(): number {
    return this.rows.block.timestamp + this.#policy.lookAheadSeconds;
  }

  get today(): number {
    return dayOf(this.horizon);
  }

  isExcluded(account: number): boolean {
    return this.#policy.excluded.has(account);
  }

  /** Whether a flow matrix may name the account. */
  isAvatar(account: number): boolean {
    const type = this.rows.typeOf(account);
    return type >= HUMAN && type <= GROUP && !this.isExcluded(account);
  }

  hasToken(account: number): boolean {
    return this.isAvatar(account) && this.rows.typeOf(account) !== ORGANIZATION;
  }

  /** Whether it can pay, be paid and pass tokens on. Groups and routers only take part in mints. */
  isParty(account: number): boolean {
    return (
      this.isAvatar(account) &&
      this.rows.typeOf(account) !== GROUP &&
      !this.rows.groupsByRouter.has(account)
    );
  }

  /** Whether the account is a group that mints along paths. */
  mints(account: number): boolean {
    return (
      this.rows.routerOf(account) !== NO_ROUTER && this.isAvatar(account) && !this.consents(account)
    );
  }

  consents(account: number): boolean {
    return this.rows.consents(account);
  }

  /** The Hub lets a trust last through the second of its expiry, but the payment comes later. */
  trusts(truster: number, trustee: number): boolean {
    if (truster === trustee) return this.rows.typeOf(truster) === HUMAN;
    return (this.rows.trusts.get(truster, trustee) ?? 0) > this.horizon;
  }

  /** Whether the group takes the token by way of its router, for a payer that the router approves. */
  takesByRouter(group: number, token: number): boolean {
    const router = this.rows.routerOf(group);
    return (
      this.mints(group) &&
      this.isAvatar(router) &&
      this.rows.typeOf(router) !== GROUP &&
      !this.consents(router) &&
      this.trusts(group, token) &&
      this.trusts(router, token)
    );
  }

  /** In today's wei. For a wrapper, what can be unwrapped. */
  balanceOf(holder: number, token: number): bigint {
    const row = this.rows.balances.get(holder, token);
    if (!row) return 0n;
    const type = this.rows.typeOf(token);
    if (type === STATIC_WRAPPER) return discount(this.staticUnitsOf(holder, token), this.today);
    const amount = discount(row.amount, this.today - row.day);
    return type === WRAPPER ? this.#payable(amount, token, this.today) : amount;
  }

  /** The units of a static wrapper that can be unwrapped, on whichever day the payment is mined. */
  staticUnitsOf(holder: number, wrapper: number): bigint {
    let units = this.rows.balances.get(holder, wrapper)?.amount ?? 0n;
    for (const day of [dayOf(this.rows.block.timestamp), this.today]) {
      const payable = this.#payable(discount(units, day), wrapper, day);
      if (payable < discount(units, day)) units = unitsWorth(payable, day);
    }
    return units;
  }

  /**
   * How much of what it owes a wrapper can pay out, if the network has the wrapper's own balance.
   * That is rounded down more often than an idle holder's, and can fall some wei short. One wei then
   * stays behind: without the row, the holder's last few wei would look payable.
   */
  #payable(owed: bigint, wrapper: number, day: number): bigint {
    const row = this.rows.balances.get(wrapper, this.rows.avatarOf(wrapper));
    const reserve = row ? discount(row.amount, day - row.day) : owed;
    if (owed <= reserve) return owed;
    return reserve > 0n ? reserve - 1n : 0n;
  }

  tokensOf(holder: number): number[] {
    return this.rows.balances.keysOf(holder);
  }

  /** With those whose trust has expired. */
  trusteesOf(truster: number): number[] {
    return [truster, ...this.rows.trusts.keysOf(truster)];
  }

  /** The others who trust the account, among those that are `wanted`. */
  trustersOf(trustee: number, isWanted: (truster: number) => boolean): number[] {
    return this.rows.trusts
      .ownersOf(trustee, isWanted)
      .filter((truster) => this.trusts(truster, trustee));
  }
}

/** The Hub with a request's simulated balances, trusts and consent added. */
export class SimulatedHub extends Hub {
  readonly #balances = new Map<number, bigint>();
  readonly #trusts = new Set<number>();
  readonly #consenting: ReadonlySet<number>;
  readonly #tokens = new Map<number, number[]>();
  readonly #trustees = new Map<number, number[]>();
  readonly #trusters = new Map<number, number[]>();

  constructor(rows: Rows, policy: Policy, options: Options) {
    super(rows, policy);
    for (const { holder, token, amount } of options.simulatedBalances) {
      if (holder < 0 || token < 0) continue;
      addTo(this.#balances, pairKey(holder, token), amount);
      append(this.#tokens, holder, token);
    }
    for (const { truster, trustee } of options.simulatedTrusts) {
      if (truster < 0 || trustee < 0 || truster === trustee) continue;
      this.#trusts.add(pairKey(truster, trustee));
      append(this.#trustees, truster, trustee);
      append(this.#trusters, trustee, truster);
    }
    this.#consenting = new Set(options.simulatedConsent);
  }

  /** The pairs of account and token that have a simulated balance or trust. */
  pairs(): [account: number, token: number][] {
    return [...this.#balances.keys(), ...this.#trusts].map(pairOf);
  }

  override consents(account: number): boolean {
    return super.consents(account) || this.#consenting.has(account);
  }

  override trusts(truster: number, trustee: number): boolean {
    return super.trusts(truster, trustee) || this.#trusts.has(pairKey(truster, trustee));
  }

  override balanceOf(holder: number, token: number): bigint {
    const added = this.#balances.get(pairKey(holder, token)) ?? 0n;
    return minAmount(super.balanceOf(holder, token) + added, MAX_BALANCE);
  }

  override tokensOf(holder: number): number[] {
    return union(super.tokensOf(holder), this.#tokens.get(holder));
  }

  override trusteesOf(truster: number): number[] {
    return union(super.trusteesOf(truster), this.#trustees.get(truster));
  }

  override trustersOf(trustee: number, isWanted: (truster: number) => boolean): number[] {
    return union(
      super.trustersOf(trustee, isWanted),
      this.#trusters.get(trustee)?.filter(isWanted),
    );
  }
}

function union(real: number[], simulated: readonly number[] | undefined): number[] {
  return simulated ? [...new Set([...real, ...simulated])] : real;
}
