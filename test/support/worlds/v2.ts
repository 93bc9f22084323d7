// The v2 Hub's rules, written plainly: every step that is allowed, and a replay.
import assert from 'node:assert/strict';
import type { Random } from '../../../src/core/random.js';
import {
  type LoadedGraph,
  type Transfer,
  type TransferRequest,
  type V2Update,
  graphFromV2,
} from '../../../src/index.js';
import {
  DAY_ZERO,
  SECONDS_PER_DAY,
  discount,
  unitsWorth,
} from '../../../src/models/v2/demurrage.js';
import type {
  V2Approval,
  V2Balance,
  V2Group,
  V2Trust,
  V2Wrapper,
} from '../../../src/models/v2/schema.js';
import { type Arc, MAX_UINT256, Sums, plainMaxFlow } from '../model.js';
import { account, shuffled } from '../random-networks.js';
import type { MakeWorld, World } from './world.js';

const CRC = 10n ** 18n;
const START = DAY_ZERO + 1900 * SECONDS_PER_DAY;

type Registration =
  | { type: 'human' | 'organization'; address: string }
  | ({ type: 'group' } & V2Group)
  | ({ type: 'wrapper' } & V2Wrapper);

export class V2World implements World {
  timestamp = START;
  readonly registered = new Map<string, Registration>();
  readonly consenting = new Set<string>();
  readonly trusts = new Map<string, V2Trust>();
  readonly balances = new Map<string, Required<V2Balance>>();
  readonly approvals = new Map<string, V2Approval>();
  readonly addresses: string[];

  /** The last few addresses are a router, two groups and two wrappers, until a change says otherwise. */
  constructor(
    readonly random: Random,
    readonly size: number,
  ) {
    this.addresses = Array.from({ length: size + 6 }, (_, index) => account(index));
    const [router, ...others] = this.addresses.slice(size);
    const people = this.addresses.slice(0, size);
    const organizations = people.filter(() => random.chance(0.12));
    const share = random.chance(0.25) ? 0.85 : 0.04;
    const groups = others.slice(0, 2);
    const members = people.filter(() => random.chance(0.6));
    this.#apply({
      humans: people.filter((address) => !organizations.includes(address)),
      organizations: [router, ...organizations],
      groups: groups.map((address) => ({
        address,
        router: random.chance(0.85) ? router : undefined,
      })),
      wrappers: others.slice(2, 4).map((address, at) => ({
        address,
        avatar: this.#anyOf([...people, groups[0]]),
        static: at === 0,
      })),
      consenting: people.filter(() => random.chance(share)),
      trusts: [
        ...this.#some(random.between(2, 6) * size, () => this.#trust()),
        ...[...people, ...groups].flatMap((trustee) =>
          people.filter(() => random.chance(0.35)).map((truster) => ({ truster, trustee })),
        ),
        ...[...members, ...groups].flatMap((trustee) =>
          [router, this.#anyOf(groups)].map((truster) => ({ truster, trustee })),
        ),
      ],
      balances: [
        ...people.map((holder) => ({ ...this.#balance(), holder, token: holder })),
        ...others.slice(2, 4).map((token) => ({ ...this.#balance(), holder: people[0], token })),
        ...this.#some(2 * size, () => this.#balance()),
      ],
      approvals: people.filter(() => random.chance(0.8)).map((operator) => ({ router, operator })),
    });
  }

  load() {
    const mixed = <Row>(rows: Iterable<Row>) => shuffled(this.random, [...rows]);
    const all = mixed(this.registered.values());
    const addressesOf = (wanted: string) =>
      all.filter(({ type }) => type === wanted).map(({ address }) => address);
    return graphFromV2({
      block: 1,
      timestamp: this.timestamp,
      humans: addressesOf('human'),
      organizations: addressesOf('organization'),
      groups: all.filter((entry) => entry.type === 'group'),
      wrappers: all.filter((entry) => entry.type === 'wrapper'),
      consenting: mixed(this.consenting),
      trusts: mixed(this.trusts.values()),
      balances: mixed(this.balances.values()),
      approvals: mixed(this.approvals.values()),
    });
  }

  change() {
    const { random, addresses } = this;
    const rarely = <Row>(make: () => Row) => (random.chance(0.1) ? [make()] : []);
    const old = <Row>(rows: Map<string, Row>) =>
      shuffled(random, [...rows.values()]).slice(0, random.between(0, 3));
    const [human, organization, group, wrapper] = shuffled(random, addresses);
    const anyone = () => this.#anyOf(addresses);
    const rows: V2Update = {
      // Balances are at least a day old, so that time can go back a little too.
      timestamp: Math.max(
        START - 600,
        this.timestamp + this.#anyOf([0, 5, 200, -200, SECONDS_PER_DAY]),
      ),
      unregistered: rarely(anyone),
      notConsenting: rarely(anyone),
      humans: rarely(() => human),
      organizations: rarely(() => organization),
      groups: rarely(() => ({
        address: group,
        router: this.#anyOf([undefined, addresses[this.size], anyone()]),
      })),
      wrappers: rarely(() => ({
        address: wrapper,
        avatar: human,
        static: random.chance(0.5),
      })).filter((row) => !this.#wouldNest(row)),
      consenting: rarely(anyone),
      trusts: [
        ...old(this.trusts).map((row) => ({ ...row, expiry: 0 })),
        ...this.#some(4, () => this.#trust()),
      ],
      balances: [
        ...old(this.balances).map((row) => ({ ...row, amount: 0n })),
        ...this.#some(3, () => this.#balance()),
      ],
      approvals: rarely(() => ({
        router: addresses[this.size],
        operator: anyone(),
        approved: random.chance(0.5),
      })),
    };
    this.#apply(rows);
    return (graph: LoadedGraph) => graph.updateRows(rows);
  }

  request(): TransferRequest {
    const { random, addresses } = this;
    const anyone = () => this.#anyOf(addresses);
    const maybe = <Row>(count: number, make: () => Row) =>
      random.chance(0.15) ? this.#some(count, make) : undefined;
    const [from, to] = [addresses[0], addresses[random.chance(0.15) ? 0 : 1]];
    return {
      from,
      to,
      withWrap: random.chance(0.5),
      fromTokens: maybe(6, anyone),
      toTokens: from === to ? this.#some(3, anyone) : maybe(6, anyone),
      excludedFromTokens: maybe(2, anyone),
      excludedToTokens: maybe(2, anyone),
      simulatedBalances: maybe(3, () => ({ holder: anyone(), token: anyone(), amount: 30n * CRC })),
      simulatedTrusts: maybe(6, () => ({ truster: anyone(), trustee: anyone() })),
      simulatedConsent: maybe(3, anyone),
    };
  }

  judge(request: TransferRequest, { maxFlowValue, transferSteps }: Transfer) {
    const { from: payer, to: payee } = request;
    const view = this.#view(request);
    const net = new Sums([[payer, maxFlowValue]]);
    net.add(payee, -maxFlowValue);
    const [moved, arrived] = [new Sums(), new Sums()];
    for (const step of transferSteps) {
      const [from, to, token] = [step.from, step.to, step.tokenOwner].map((text) =>
        text.toLowerCase(),
      );
      const isMint = this.registered.get(to)?.type === 'group';
      assert(step.value > 0n && view.permits(from, to, token), 'the step is not permitted');
      assert(
        payer === payee || (from !== payee && to !== payer),
        'the payee sends, or the payer receives',
      );
      assert(
        !isMint || from === payer || from === view.approvedRouterOf(to),
        'the mint is not approved',
      );
      assert(
        moved.add(from + token, -step.value) + view.balance(from, token) >= 0n,
        'a balance is overdrawn',
      );
      moved.add(to + (isMint ? to : view.avatarOf(token)), step.value);
      net.add(from, -step.value);
      net.add(to, step.value);
      if (to === payee) arrived.add(view.avatarOf(token), step.value);
    }
    assert(
      [...net.values()].every((amount) => amount === 0n),
      'the steps do not net out',
    );
    assert.equal(
      [...arrived.values()].reduce((a, b) => a + b, 0n),
      maxFlowValue,
    );
    assert(
      !request.quantized || [...arrived.values()].every((amount) => amount % (96n * CRC) === 0n),
    );
    assert(
      maxFlowValue <= (request.value ?? MAX_UINT256) &&
        transferSteps.length <= (request.maxTransfers ?? Infinity),
    );
  }

  bounds(request: TransferRequest): [bigint, bigint] {
    const { from: payer, to: payee } = request;
    const view = this.#view(request);
    const { addresses } = this;
    const arcs: Arc[] = [];
    for (const from of addresses) {
      for (const token of addresses) {
        const amount =
          view.mints(from) && token === from
            ? MAX_UINT256
            : view.isParty(from)
              ? view.balance(from, token)
              : 0n;
        if (amount === 0n || (from === payee && from !== payer)) continue;
        arcs.push([from, from + token, amount]);
        for (const to of addresses) {
          const router = view.approvedRouterOf(to);
          const isDirect =
            (view.isParty(to) || (view.mints(to) && from === payer)) &&
            view.permits(from, to, token);
          const isRouted =
            router &&
            !view.consents(router) &&
            view.permits(from, router, token) &&
            view.permits(router, to, view.avatarOf(token));
          if (isDirect || (isRouted && !view.consents(from)))
            arcs.push([from + token, to === payee ? 'sink' : to, MAX_UINT256]);
        }
      }
    }
    const isPossible =
      view.isParty(payer) && view.isParty(payee) && (payer !== payee || request.toTokens?.length);
    const maximum = isPossible ? plainMaxFlow(arcs, payer, 'sink') : 0n;
    return [maximum, maximum];
  }

  #view(request: TransferRequest) {
    const { registered, timestamp } = this;
    const today = Math.floor((timestamp - DAY_ZERO) / SECONDS_PER_DAY);
    const typeOf = (address: string) => registered.get(address)?.type;
    const entryOf = (address: string) =>
      (registered.get(address) ?? {}) as Partial<V2Group & V2Wrapper>;
    const avatarOf = (token: string) => entryOf(token).avatar ?? token;
    const routers = [...registered.keys()].map((address) => entryOf(address).router);
    const isAvatar = (address: string) =>
      typeOf(address) !== undefined && typeOf(address) !== 'wrapper';
    const consents = (address: string) =>
      this.consenting.has(address) || !!request.simulatedConsent?.includes(address);
    const mints = (address: string) => entryOf(address).router !== undefined && !consents(address);
    const trusts = (truster: string, trustee: string) => {
      if (truster === trustee) return typeOf(truster) === 'human';
      const row = this.trusts.get(truster + trustee);
      const isSimulated = request.simulatedTrusts?.some(
        (entry) => entry.truster === truster && entry.trustee === trustee,
      );
      return !!isSimulated || (row !== undefined && (row.expiry ?? Infinity) > timestamp);
    };
    const names = (list: readonly string[] = [], token: string) =>
      list.includes(token) || list.includes(avatarOf(token));
    const passes = (token: string, only: readonly string[] = [], not?: readonly string[]) =>
      (only.length === 0 || names(only, token)) && !names(not, token);
    const maySpend = (token: string) =>
      (token === avatarOf(token) || request.withWrap) &&
      passes(token, request.fromTokens, request.excludedFromTokens) &&
      !(request.from === request.to && names(request.toTokens, token));
    const worth = (holder: string, token: string) => {
      const { amount = 0n, day = today } = this.balances.get(holder + token) ?? {};
      return discount(amount, entryOf(token).static ? today : today - day);
    };
    // A wrapper that is short of what it owes pays out all that it has but a wei.
    const unwrappable = (holder: string, token: string) => {
      const [owed, avatar] = [worth(holder, token), avatarOf(token)];
      const { amount = 0n, day = today } = this.balances.get(token + avatar) ?? {};
      const reserve = discount(amount, today - day);
      if (avatar === token || amount === 0n || owed <= reserve) return owed;
      return entryOf(token).static
        ? discount(unitsWorth(reserve - 1n, today), today)
        : reserve - 1n;
    };
    return {
      avatarOf,
      consents,
      mints,
      isParty: (address: string) =>
        isAvatar(address) && typeOf(address) !== 'group' && !routers.includes(address),
      approvedRouterOf: (group: string) => {
        const { router = '' } = entryOf(group);
        return mints(group) &&
          typeOf(router) !== 'group' &&
          this.approvals.has(router + request.from)
          ? router
          : undefined;
      },
      balance: (holder: string, token: string) => {
        const added =
          request.simulatedBalances?.filter(
            (entry) => entry.holder === holder && entry.token === token,
          ) ?? [];
        return added.reduce((sum, entry) => sum + entry.amount, unwrappable(holder, token));
      },
      permits: (from: string, to: string, token: string) =>
        [from, to].every(isAvatar) &&
        ['human', 'group'].includes(typeOf(avatarOf(token)) ?? '') &&
        trusts(to, avatarOf(token)) &&
        (!consents(from) || (trusts(from, to) && consents(to))) &&
        (from === request.from ? maySpend(token) : token === avatarOf(token)) &&
        (to !== request.to || passes(avatarOf(token), request.toTokens, request.excludedToTokens)),
    };
  }

  #apply(rows: V2Update) {
    const { registered } = this;
    this.timestamp = rows.timestamp ?? this.timestamp;
    rows.unregistered?.forEach((address) => registered.delete(address));
    rows.notConsenting?.forEach((address) => this.consenting.delete(address));
    rows.humans?.forEach((address) => registered.set(address, { type: 'human', address }));
    rows.organizations?.forEach((address) =>
      registered.set(address, { type: 'organization', address }),
    );
    rows.groups?.forEach((group) => registered.set(group.address, { type: 'group', ...group }));
    rows.wrappers?.forEach((wrapper) =>
      registered.set(wrapper.address, { type: 'wrapper', ...wrapper }),
    );
    rows.consenting?.forEach((address) => this.consenting.add(address));
    rows.trusts?.forEach((row) => this.trusts.set(row.truster + row.trustee, row));
    rows.balances?.forEach((row) =>
      this.balances.set(row.holder + row.token, row as Required<V2Balance>),
    );
    for (const row of rows.approvals ?? []) {
      if (row.approved === false) this.approvals.delete(row.router + row.operator);
      else this.approvals.set(row.router + row.operator, row);
    }
  }

  /** A wrapper of a wrapper is refused. */
  #wouldNest({ address, avatar }: V2Wrapper) {
    return [...this.registered.values()].some(
      (entry) => entry.type === 'wrapper' && (entry.address === avatar || entry.avatar === address),
    );
  }

  #anyOf<Item>(items: readonly Item[]) {
    return items[this.random.between(0, items.length)];
  }

  #some<Row>(most: number, make: () => Row) {
    return Array.from({ length: this.random.between(1 + (most >> 1), most + 1) }, make);
  }

  #trust(): V2Trust {
    const expiry = this.random.chance(0.25)
      ? this.timestamp + this.#anyOf([-100, 0, 1, 100, 1e5])
      : undefined;
    return { truster: this.#anyOf(this.addresses), trustee: this.#anyOf(this.addresses), expiry };
  }

  #balance() {
    const { random } = this;
    const amount = BigInt(random.between(0, 250)) * CRC + BigInt(random.between(0, 1e9));
    return {
      holder: this.#anyOf(this.addresses),
      token: this.#anyOf(this.addresses),
      amount,
      day: random.between(1500, 1899),
    };
  }
}

export const v2World: MakeWorld = (random, size) => new V2World(random, size);
