// Applies changes to a v1 network's overlay, at a cost that follows the rows that they touch.
import { PathfinderError } from '../../core/errors.js';
import { append } from '../../core/maps.js';
import type { Network } from '../../network/network.js';
import type { EdgeChange } from '../edges/schema.js';
import type { V1Change } from './schema.js';
import { ACCOUNT } from '../shared/node-kinds.js';
import { NO_STAKE, type PoolSizes, Pools, type Stake, widthOfAmount } from '../shared/pools.js';
import { type EdgeRow, NamedAccounts, RowReader, edgeRowsOf } from '../shared/row-reader.js';
import { type Bearing, afterRows, listed, withEdges } from './edit-rules.js';
import { type End, arcsOf, countSpelledOut, gatedAcceptors } from './edited-arcs.js';
import { EditedToken, NO_EDITS, type TokenEdits } from './edited-token.js';
import type { Edits } from './edits.js';
import type { Safes } from './safes.js';
import { v1TableOf } from './read-rows.js';

/** Building a snapshot with these takes about a gigabyte. */
const MAX_EDGES_TO_SPELL_OUT = 4_000_000;
/** Version 1 of the logs refused more, and a stored update must fare as it did then. */
const MAX_EDGES_TO_LIST = 2_000_000;

/** Each method returns the change in the number of edges. */
export class Updater {
  readonly #network: Network;
  readonly #safes: Safes;
  readonly #edits: Edits;
  readonly #pools: Pools;

  constructor(network: Network, safes: Safes, edits: Edits, poolSizes: PoolSizes) {
    this.#network = network;
    this.#safes = safes;
    this.#edits = edits;
    this.#pools = new Pools(network, poolSizes, (account, token) => safes.stakeOf(account, token));
  }

  setEdges({ edges, listsTokens }: EdgeChange): number {
    const { rows, accounts } = edgeRowsOf(this.#network, edges);
    const rowsByToken = new Map<number, EdgeRow[]>();
    for (const row of rows) if (row.token >= 0) append(rowsByToken, row.token, row);
    if (listsTokens) this.#checkListing([...rowsByToken.keys()]);
    const edits = new Map<number, TokenEdits>();
    let spelledOut = 0;
    for (const [token, tokenRows] of rowsByToken) {
      const before = this.#edits.of(token) ?? new EditedToken(this.#safes, token, NO_EDITS);
      const after = withEdges(listsTokens ? listed(this.#safes, before) : before, tokenRows);
      spelledOut += countSpelledOut(new EditedToken(this.#safes, token, after));
      edits.set(token, after);
    }
    if (spelledOut > MAX_EDGES_TO_SPELL_OUT) throw tooManyRaised(spelledOut);
    return this.#addAccounts(accounts) + this.#replaceEdits(edits, () => 0);
  }

  setRows(change: V1Change): number {
    const reader = new RowReader();
    const people = reader.accounts(change.notOrganizations, 'notOrganizations');
    const table = v1TableOf(
      { ...change, trusts: change.trusts ?? [], balances: change.balances ?? [] },
      reader,
    );
    const accounts = new NamedAccounts(this.#network, table.addresses);
    const { trusts, balances } = table;
    const [notOrganizations, organizations, trusters, trusted, holders, held] = [
      people,
      table.organizations,
      trusts.truster,
      trusts.token,
      balances.holder,
      balances.token,
    ].map((column) => column.map(accounts.at));
    const edgesOfNewAccounts = this.#addAccounts(accounts);

    const safes = this.#safes;
    const watch = new Watch(safes, this.#edits, this.#pools);
    for (const account of [...notOrganizations, ...organizations]) watch.allLimitsOf(account);
    trusters.forEach((truster, row) => watch.trust(truster, trusted[row]));
    holders.forEach((holder, row) => watch.balance(holder, held[row]));
    return (
      edgesOfNewAccounts +
      this.#replaceEdits(watch.editsAfter(), () => {
        for (const account of notOrganizations) safes.setOrganization(account, false);
        for (const account of organizations) safes.setOrganization(account, true);
        trusters.forEach((truster, row) => {
          if (truster !== trusted[row])
            safes.trusts.set(truster, trusted[row], trusts.percent[row] || undefined);
        });
        holders.forEach((holder, row) =>
          safes.balances.set(holder, held[row], balances.amount.get(row) || undefined),
        );
        return this.#pools.settle();
      })
    );
  }

  #checkListing(tokens: readonly number[]): void {
    const pooled = tokens.filter((token) => !this.#edits.of(token)?.edits.isListed);
    const pairs = pooled.reduce((sum, token) => sum + this.#pools.pairsIn(token), 0);
    if (pairs <= MAX_EDGES_TO_LIST) return;
    const message = `the update lists about ${pairs} edges, more than the limit of ${MAX_EDGES_TO_LIST}`;
    throw new PathfinderError('LIMIT_EXCEEDED', message);
  }

  #addAccounts(accounts: NamedAccounts): number {
    accounts.add();
    for (const account of accounts.added) this.#pools.watch(account, account, NO_STAKE);
    return this.#pools.settle();
  }

  /** Puts the tokens back into their pools, lets the rows change, and lays them out anew. */
  #replaceEdits(edits: ReadonlyMap<number, TokenEdits>, changeRows: () => number): number {
    let gained = 0;
    for (const token of edits.keys()) gained -= this.#setArcs(token, false);
    gained += changeRows();
    for (const [token, after] of edits) {
      this.#edits.set(token, after);
      gained += this.#setArcs(token, true);
    }
    return gained;
  }

  /** Swaps an edited token's own arcs with those of its pool. Returns the edges that they add. */
  #setArcs(token: number, areLaid: boolean): number {
    const network = this.#network;
    const edited = network.isOutgrown ? undefined : this.#edits.of(token);
    if (!edited) return 0;
    const stakeOf = (account: number): Stake =>
      areLaid ? NO_STAKE : this.#safes.stakeOf(account, token);
    for (const holder of this.#safes.balances.ownersOf(token))
      this.#pools.setGiving(holder, token, stakeOf(holder).gives);
    for (const acceptor of gatedAcceptors(edited))
      this.#pools.setTaking(acceptor, token, stakeOf(acceptor));
    const nodeOf = ([kind, account]: End): number =>
      network.node(kind, account, kind === ACCOUNT ? account : token);
    for (const { tail, head, capacity } of arcsOf(edited, network.accounts)) {
      network.setArc(nodeOf(tail), nodeOf(head), areLaid ? widthOfAmount(capacity) : 0);
    }
    return edited.edgesGained();
  }
}

/** Notes, before rows change, which stakes and edited tokens they bear on. */
class Watch {
  readonly #safes: Safes;
  readonly #edits: Edits;
  readonly #pools: Pools;
  readonly #bearings = new Map<number, Bearing>();

  constructor(safes: Safes, edits: Edits, pools: Pools) {
    this.#safes = safes;
    this.#edits = edits;
    this.#pools = pools;
  }

  allLimitsOf(account: number): void {
    for (const token of this.#safes.trusts.keysOf(account)) this.#limit(account, token);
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

  editsAfter(): Map<number, TokenEdits> {
    return new Map(
      Array.from(this.#bearings, ([token, bearing]) => [
        token,
        afterRows(this.#safes, this.#edits.of(token) as EditedToken, bearing),
      ]),
    );
  }

  #limit(account: number, token: number): Bearing | undefined {
    this.#pools.watch(account, token);
    if (!this.#edits.has(token)) return undefined;
    const bearing = this.#bearings.get(token) ?? {
      senders: new Set(),
      receivers: new Set(),
      isNamed: false,
    };
    this.#bearings.set(token, bearing);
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
