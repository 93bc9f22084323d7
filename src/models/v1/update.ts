// Applies changes to a v1 network's overlay, at a cost that follows the rows that they touch.
import { PathfinderError } from '../../core/errors.js';
import { append } from '../../core/maps.js';
import type { Network } from '../../network/network.js';
import { type EdgeRow, edgeRowsOf } from '../edges/read-rows.js';
import type { EdgeChange } from '../edges/schema.js';
import { ChangeAddresses } from '../shared/change-addresses.js';
import { ACCOUNT } from '../shared/node-kinds.js';
import { NO_STAKE, type PoolSizes, Pools, type Stake, widthOfAmount } from '../shared/pools.js';
import { readColumns } from '../shared/row-reader.js';
import { type End, accountOf, countSpelledOut, forEachArc, kindOf } from './edited-arcs.js';
import type { Bearing, TokenEdits } from './edited-token.js';
import { type Edits, openToken } from './edits.js';
import type { Hub } from './hub.js';
import { checkRoomToList, listToken } from './listed-token.js';
import { type V1Change, V1_SCHEMA } from './schema.js';

/** Building a snapshot with these takes about a gigabyte. */
const MAX_EDGES_TO_SPELL_OUT = 4_000_000;

/** Each method returns the change in the number of edges. */
export class Updater {
  readonly #network: Network;
  readonly #hub: Hub;
  readonly #edits: Edits;
  readonly #pools: Pools;

  constructor(network: Network, hub: Hub, edits: Edits, poolSizes: PoolSizes) {
    this.#network = network;
    this.#hub = hub;
    this.#edits = edits;
    this.#pools = new Pools(network, poolSizes, (account, token) => hub.stakeOf(account, token));
  }

  setEdges({ edges, listsTokens }: EdgeChange): number {
    const { rows, accounts } = edgeRowsOf(this.#network, edges);
    const rowsByToken = new Map<number, EdgeRow[]>();
    for (const row of rows) if (row.token >= 0) append(rowsByToken, row.token, row);
    if (listsTokens) {
      const unlisted = [...rowsByToken.keys()].filter((token) => !this.#edits.isListed(token));
      checkRoomToList(unlisted, this.#pools);
    }
    const after = Array.from(rowsByToken, ([token, tokenRows]) => {
      const before = this.#edits.edgesOf(token);
      return (listsTokens ? listToken(before, this.#hub) : before).editsWith(tokenRows);
    });
    const spelledOut = after.reduce(
      (sum, edits) => sum + countSpelledOut(openToken(this.#hub, edits)),
      0,
    );
    if (spelledOut > MAX_EDGES_TO_SPELL_OUT) throw tooManyRaised(spelledOut);
    return (
      this.#addAccounts(accounts) + this.#returnToPools(rowsByToken.keys()) + this.#layOut(after)
    );
  }

  setRows(change: V1Change): number {
    const columns = readColumns(V1_SCHEMA, change);
    const accounts = new ChangeAddresses(this.#network, columns.addresses);
    const { trusts, balances } = columns;
    const notOrganizations = columns.notOrganizations.map(accounts.at);
    const organizations = columns.organizations.map(accounts.at);
    const [trusters, trusted] = [trusts.truster.map(accounts.at), trusts.token.map(accounts.at)];
    const [holders, held] = [balances.holder.map(accounts.at), balances.token.map(accounts.at)];
    // So many rows end in a fold anyway, and their stakes are a third of the time.
    if (trusters.length + holders.length >= this.#network.workToFold) this.#network.outgrow();
    let gained = this.#addAccounts(accounts);

    const hub = this.#hub;
    const watch = new Watch(hub, this.#edits, this.#pools);
    for (const account of [...notOrganizations, ...organizations]) watch.allLimitsOf(account);
    trusters.forEach((truster, row) => watch.trust(truster, trusted[row]));
    holders.forEach((holder, row) => watch.balance(holder, held[row]));
    const after = Array.from(watch.bearings, ([token, bearing]) =>
      this.#edits.edgesOf(token).editsAfterRows(bearing),
    );
    gained += this.#returnToPools(watch.bearings.keys());

    for (const account of notOrganizations) hub.setOrganization(account, false);
    for (const account of organizations) hub.setOrganization(account, true);
    trusters.forEach((truster, row) => {
      if (truster === trusted[row]) return;
      hub.trusts.set(truster, trusted[row], trusts.percent[row] || undefined);
    });
    holders.forEach((holder, row) =>
      hub.balances.set(holder, held[row], balances.amount.get(row) || undefined),
    );
    gained += this.#pools.settle();
    return gained + this.#layOut(after);
  }

  #addAccounts(accounts: ChangeAddresses): number {
    accounts.add();
    for (const account of accounts.added) this.#pools.watch(account, account, NO_STAKE);
    return this.#pools.settle();
  }

  #returnToPools(tokens: Iterable<number>): number {
    let gained = 0;
    for (const token of tokens) gained -= this.#setArcs(token, false);
    return gained;
  }

  #layOut(tokens: readonly TokenEdits[]): number {
    let gained = 0;
    for (const edits of tokens) {
      this.#edits.set(edits);
      gained += this.#setArcs(edits.token, true);
    }
    return gained;
  }

  /** Swaps an edited token's own arcs with those of its pool. Returns the edges that they add. */
  #setArcs(token: number, areLaid: boolean): number {
    const network = this.#network;
    const edited = network.isOutgrown ? undefined : this.#edits.of(token);
    if (!edited) return 0;
    const stakeOf = (account: number): Stake =>
      areLaid ? NO_STAKE : this.#hub.stakeOf(account, token);
    for (const holder of this.#hub.balances.ownersOf(token))
      this.#pools.setGiving(holder, token, stakeOf(holder).gives);
    for (const acceptor of edited.gatedAcceptors())
      this.#pools.setTaking(acceptor, token, stakeOf(acceptor));
    const nodeOf = (end: End): number => {
      const [kind, account] = [kindOf(end), accountOf(end)];
      return network.node(kind, account, kind === ACCOUNT ? account : token);
    };
    forEachArc(edited, network.accounts, (tail, head, capacity) =>
      network.setArc(nodeOf(tail), nodeOf(head), areLaid ? widthOfAmount(capacity) : 0),
    );
    return edited.edgesGained();
  }
}

/** Notes, before rows change, which stakes and edited tokens they bear on. */
class Watch {
  /** By edited token. */
  readonly bearings = new Map<number, Bearing>();
  readonly #hub: Hub;
  readonly #edits: Edits;
  readonly #pools: Pools;

  constructor(hub: Hub, edits: Edits, pools: Pools) {
    this.#hub = hub;
    this.#edits = edits;
    this.#pools = pools;
  }

  allLimitsOf(account: number): void {
    for (const token of this.#hub.trusts.keysOf(account)) this.#limit(account, token);
  }

  trust(truster: number, token: number): void {
    const bearing = truster === token ? undefined : this.#limit(truster, token);
    if (bearing) bearing.isNamed = true;
  }

  /** What an account holds of a token lowers its limit for it, and its own token sets all its limits. */
  balance(holder: number, token: number): void {
    if (holder === token) this.allLimitsOf(holder);
    const bearing = this.#limit(holder, token);
    if (bearing) bearing.isNamed = true;
    bearing?.senders.add(holder);
  }

  #limit(account: number, token: number): Bearing | undefined {
    this.#pools.watch(account, token);
    if (!this.#edits.has(token)) return undefined;
    const bearing = this.bearings.get(token) ?? {
      senders: new Set(),
      receivers: new Set(),
      isNamed: false,
    };
    this.bearings.set(token, bearing);
    if (account !== token) bearing.receivers.add(account);
    return bearing;
  }
}

function tooManyRaised(edges: number): PathfinderError {
  return new PathfinderError(
    'LIMIT_EXCEEDED',
    `the update sets so many edges of popular tokens above the balance or trust behind them that ` +
      `${edges} edges would have to be kept one by one, and the limit is ${MAX_EDGES_TO_SPELL_OUT}: ` +
      'update the balances and trusts themselves, or load a new file',
  );
}
