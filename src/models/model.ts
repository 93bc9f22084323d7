// The seam between a model, which knows a Hub's rules, and everything else, which does not.
import type { CancellationCheck } from '../core/cancellation.js';
import { PathfinderError } from '../core/errors.js';
import type { Network } from '../network/network.js';
import type { NetworkLayout, NetworkSnapshot } from '../network/snapshot.js';
import type { Payment } from '../payment/payment.js';
import type { Problem } from '../payment/problem.js';
import type { AccountView } from './account.js';
import type { Change } from './change.js';
import type { Block } from './shared/block.js';
import type { GraphTable } from './tables.js';
import type { Transaction } from './transaction.js';
import type { NetworkKind, NoRouteCause, TransferStep, V2Options } from './types.js';

/** What every model's snapshot has beside its own rows. */
export interface ModelSnapshot {
  readonly kind: NetworkKind;
  readonly network: NetworkSnapshot;
  readonly edgeCount: number;
  readonly block?: Block;
}

/** A snapshot before its arcs are packed into lists. It shares no memory with the table. */
export type Layout<S extends ModelSnapshot> = S extends unknown
  ? Omit<S, 'network'> & { readonly network: NetworkLayout }
  : never;

/** An operator's choices. They shape a snapshot, and are not stored with the rows. */
export interface Settings {
  /** Addresses that no payment may touch, as a party or as a token. Only v2 has this. */
  readonly excluded?: readonly string[];
  /** Answers must still hold this long after the network's block. Only v2 depends on time. */
  readonly lookAheadSeconds?: number;
}

/** One thread's view of a network's rows. It lives as long as a snapshot. */
export interface Model {
  readonly network: Network;
  readonly edgeCount: number;
  readonly block?: Block;
  /** Whether `open` heeds a request's options. If not, a request that has any is refused. */
  readonly takesOptions?: boolean;
  /** Throws if a caller's change would leave rows that no file may hold. It changes nothing. */
  admit?(change: Change): void;
  /** Applies all of the change to the rows and the network, or throws before it has changed either. */
  apply(change: Change): void;
  /** It must not read the network's arcs, which a large change leaves behind. */
  toTable(): GraphTable;
  describe(account: number): AccountView;
  /** Whether `open` is sure to take well under a millisecond. Left out, it always does. */
  isQuickToOpen?(payer: number, payee: number, options: V2Options): boolean;
  /** Either account is -1 if its address is unknown. */
  open(payer: number, payee: number, options?: V2Options, context?: OpenContext): Case | NoRoute;
  /** Whether the steps spend a balance so nearly to its end that the wallets' SDKs would refuse them. */
  lacksMargin?(steps: readonly TransferStep[]): boolean;
}

export interface OpenContext {
  /** Whatever it throws leaves nothing open. */
  readonly checkCancelled?: CancellationCheck;
  /** Whether to leave the last few wei of the balances that `lacksMargin` looks at. */
  readonly keepsMargin?: boolean;
}

/** One request, as a problem for the searches and as a payment for the Hub. */
export interface Case extends Problem {
  readonly network: Network;
  /** The most that one step can hold, where that is less than a uint256. */
  readonly mostValue?: bigint;
  /** The steps as the Hub must get them. Throws `INTERNAL` unless a replay of its rules passes. */
  finish(payment: Payment, checkCancelled: CancellationCheck): TransferStep[];
  /** For steps that `finish` gave, of which there is at least one. */
  encode(steps: readonly TransferStep[]): EncodedPayment;
  /** Ends whatever the request laid over the network. */
  close?(): void;
}

export interface EncodedPayment {
  readonly calldata: string;
  readonly gasEstimate: number;
  readonly transactions?: readonly Transaction[];
}

export interface NoRoute {
  readonly noRoute: NoRouteCause;
}

export const NETWORK_NAMES: Record<NetworkKind, string> = {
  edges: 'an edge list',
  v1: 'a Circles v1 network',
  v2: 'a Circles v2 network',
};

/** Why two accounts cannot even be looked at, on any network. */
export function unknownEnd(payer: number, payee: number): NoRoute | undefined {
  if (payer < 0) return { noRoute: 'payer_unknown' };
  return payee < 0 ? { noRoute: 'payee_unknown' } : undefined;
}

export function unsuitedChange(change: Change, kind: NetworkKind): PathfinderError {
  const given = change.kind === 'edges' ? 'edges' : `rows of the ${change.kind} Hub`;
  const remedy = {
    edges: 'it has no trusts or balances, so update its edges or load a network that has them',
    v1: 'give rows of the v1 Hub, such as {truster, token_owner, percent}',
    v2: 'update its rows, such as {truster, trustee} and {holder, token, amount}',
  }[kind];
  const message = `${NETWORK_NAMES[kind]} cannot take ${given}: ${remedy}`;
  return new PathfinderError('INVALID_ARGUMENT', message);
}
