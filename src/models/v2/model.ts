// Circles v2: yes-or-no trust, demurrage, groups that mint, consent and wrappers.
import { MAX_AMOUNT } from '../../core/amount.js';
import { type CancellationCheck, NEVER_CANCELLED } from '../../core/cancellation.js';
import { PathfinderError } from '../../core/errors.js';
import { Network } from '../../network/network.js';
import type { AccountView, AvatarType, Item } from '../account.js';
import type { Change } from '../change.js';
import {
  type Case,
  type Model,
  type NoRoute,
  type OpenContext,
  unknownEnd,
  unsuitedChange,
} from '../model.js';
import type { Block } from '../shared/block.js';
import { ACCOUNT } from '../shared/node-kinds.js';
import { Pools } from '../shared/pools.js';
import type { TransferStep, V2Options } from '../types.js';
import { admitChange } from './admit.js';
import { type V2Snapshot, policyOf } from './build.js';
import { V2Case } from './case.js';
import { Hub, type Policy, SimulatedHub } from './hub.js';
import { whyRuledOut } from './no-route.js';
import { areFew, parseOptions, simulates } from './options.js';
import { GROUP, ORGANIZATION, Rows } from './rows.js';
import { lacksMargin, withMargin } from './sdk-margin.js';
import { stakeOf, watchConsent, watchPair } from './stakes.js';
import { withSwapTargets } from './swap-targets.js';
import type { V2Table } from './table.js';
import { Terms } from './terms.js';
import { GNOSIS_HUB } from './transactions.js';
import { applyRows, prepare } from './update.js';

const MOST_TOKENS_TO_OPEN_QUICKLY = 400;
const TYPES: readonly AvatarType[] = [
  'unregistered',
  'human',
  'organization',
  'group',
  'wrapper',
  'wrapper',
];

export class V2Model implements Model {
  readonly network: Network;
  readonly takesOptions = true;
  edgeCount: number;
  readonly #snapshot: V2Snapshot;
  readonly #policy: Policy;
  readonly #realHub: Hub;
  /** While a request is open, the Hub as it sees it. */
  #hub: Hub;
  readonly #pools: Pools;

  constructor(snapshot: V2Snapshot) {
    const { settings, rows, block, poolSizes } = snapshot;
    this.network = new Network(snapshot.network, (tail, head) => this.#capacityBetween(tail, head));
    this.edgeCount = snapshot.edgeCount;
    this.#snapshot = snapshot;
    this.#policy = policyOf(settings, this.network.accounts);
    this.#hub = this.#realHub = new Hub(new Rows(rows, block), this.#policy);
    this.#pools = new Pools(this.network, poolSizes, (account, token) =>
      stakeOf(this.#hub, account, token),
    );
  }

  get block(): Block {
    return this.#hub.rows.block;
  }

  admit(change: Change): void {
    if (change.kind === 'v2') admitChange(this.network, this.#realHub.rows, change);
  }

  apply(change: Change): void {
    if (change.kind !== 'v2') throw unsuitedChange(change, 'v2');
    const { network } = this;
    const { columns, accounts } = prepare(network, this.#hub, change);
    if (accounts.added.length > 0)
      this.#policy.excluded = policyOf(this.#snapshot.settings, network.accounts).excluded;
    this.edgeCount += applyRows(network, this.#hub, this.#pools, columns, accounts);
  }

  toTable(): V2Table {
    const { accounts } = this.network;
    const { hub } = this.#snapshot;
    return {
      kind: 'v2',
      addresses: accounts.toList(),
      hub,
      ...this.#hub.rows.toColumns(accounts.count),
    };
  }

  describe(account: number): AccountView {
    const hub = this.#realHub;
    const { rows } = hub;
    const holdings = hub.tokensOf(account).map((token): Item => {
      const other = rows.avatarOf(token);
      return {
        other,
        amount: hub.balanceOf(account, token),
        ...(other !== token && { wrapper: token }),
      };
    });
    const trust = (truster: number, trustee: number, other: number): Item => ({
      other,
      amount: MAX_AMOUNT,
      expiry: rows.trusts.get(truster, trustee),
    });
    const trustees = rows.trusts.keysOf(account).filter((trustee) => hub.trusts(account, trustee));
    return {
      organization: rows.typeOf(account) === ORGANIZATION,
      type: rows.groupsByRouter.has(account) ? 'router' : TYPES[rows.typeOf(account)],
      consents: hub.consents(account),
      ...(hub.mints(account) && { router: this.network.accounts.format(rows.routerOf(account)) }),
      holdings: holdings.filter(({ amount }) => amount > 0n),
      accepts: trustees.map((trustee) => trust(account, trustee, trustee)),
      acceptedBy: hub
        .trustersOf(account, () => true)
        .map((truster) => trust(truster, account, truster)),
    };
  }

  lacksMargin(steps: readonly TransferStep[]): boolean {
    return lacksMargin(this.#realHub, this.network.accounts, steps);
  }

  isQuickToOpen(payer: number, payee: number, options: V2Options): boolean {
    if (!areFew(options)) return false;
    if (unknownEnd(payer, payee)) return true;
    const tokens = this.#hub.tokensOf(payer).length + this.#hub.tokensOf(payee).length;
    return tokens <= MOST_TOKENS_TO_OPEN_QUICKLY && !this.#hub.consents(payee);
  }

  open(
    payer: number,
    payee: number,
    given: V2Options = {},
    { checkCancelled = NEVER_CANCELLED, keepsMargin }: OpenContext = {},
  ): Case | NoRoute {
    const { network } = this;
    const parsed = parseOptions(given, (address) => network.accounts.find(address));
    if (network.isMarked) {
      const message = 'on a v2 network, a search cannot be started from a callback of another';
      throw new PathfinderError('INVALID_ARGUMENT', message);
    }
    const unknown = unknownEnd(payer, payee);
    if (unknown) return unknown;
    const options = keepsMargin ? withMargin(this.#realHub, payer, parsed) : parsed;
    const hub = simulates(options)
      ? new SimulatedHub(this.#realHub.rows, this.#policy, options)
      : this.#realHub;
    const terms = withSwapTargets(new Terms(hub, payer, payee, options), hub, network.accounts);
    const noRoute = whyRuledOut(hub, terms);
    return noRoute ? { noRoute } : this.#lay(hub, terms, checkCancelled);
  }

  /** Lays the request over the network, until its case is closed. */
  #lay(hub: Hub, terms: Terms, checkCancelled: CancellationCheck): Case {
    const { network } = this;
    const close = (): void => {
      this.#hub = this.#realHub;
      this.#pools.forget();
      network.rollBack();
    };
    network.mark();
    try {
      if (hub instanceof SimulatedHub)
        this.#simulate(hub, terms.options.simulatedConsent, checkCancelled);
      const hubAddress = this.#snapshot.hub ?? GNOSIS_HUB;
      return new V2Case(network, hub, terms, hubAddress, close, checkCancelled);
    } catch (error) {
      close();
      throw error;
    }
  }

  #simulate(
    hub: SimulatedHub,
    consenting: readonly number[],
    checkCancelled: CancellationCheck,
  ): void {
    const watcher = {
      watch: (account: number, token: number): void => {
        checkCancelled();
        this.#pools.watch(account, token);
      },
    };
    for (const [account, token] of hub.pairs()) watchPair(hub, watcher, account, token);
    for (const account of new Set(consenting))
      if (account >= 0) watchConsent(hub, watcher, account);
    this.#hub = hub;
    this.#pools.settle(checkCancelled);
  }

  /** Only balances bind. A holding's other arcs are as wide as it is, but never the cut. */
  #capacityBetween(tail: number, head: number): bigint {
    const { nodes } = this.network;
    const account = nodes.accountOf(tail);
    if (nodes.kinds[tail] !== ACCOUNT || this.#hub.rows.typeOf(account) === GROUP)
      return MAX_AMOUNT;
    return this.#hub.balanceOf(account, nodes.tokenOf(head));
  }
}
