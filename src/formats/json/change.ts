// A change as JSON holds it, in the state folder and in NATS alike. Amounts are decimal strings.
import type { Change } from '../../models/change.js';
import type { Edge } from '../../models/edges/schema.js';
import type { V1Change } from '../../models/v1/schema.js';
import type { V2Change } from '../../models/v2/schema.js';

type EdgeRow = [from: string, to: string, tokenOwner: string, capacity: string];

/** All that version 1 of the logs could hold. */
export type Version1Update = readonly EdgeRow[];

type WithAmount<Row, Amount> = Omit<Row, 'amount'> & { readonly amount: Amount };

type StoredRows<Rows extends V1Change | V2Change> = Omit<Rows, 'balances'> & {
  readonly balances?: readonly WithAmount<NonNullable<Rows['balances']>[number], string>[];
};

export type StoredChange =
  | { readonly kind: 'edges'; readonly edges: readonly EdgeRow[]; readonly listsTokens?: boolean }
  | StoredRows<V1Change>
  | StoredRows<V2Change>;

/** A change as the bytes of its JSON. Passing it on costs no more than copying them. */
export interface PackedChange {
  readonly kind: 'packed';
  readonly json: Uint8Array;
}

export type AnyChange = Change | PackedChange;

export function packChange(change: AnyChange): PackedChange {
  if (change.kind === 'packed') return change;
  return { kind: 'packed', json: new TextEncoder().encode(JSON.stringify(toStored(change))) };
}

export function unpackChange(change: AnyChange): Change {
  if (change.kind !== 'packed') return change;
  return fromStored(
    JSON.parse(new TextDecoder().decode(change.json)) as StoredChange | Version1Update,
  );
}

export function toStored(change: Change): StoredChange {
  switch (change.kind) {
    case 'edges':
      return { ...change, edges: change.edges.map(toRow) };
    case 'v1':
      return { ...change, balances: change.balances?.map(withText) };
    case 'v2':
      return { ...change, balances: change.balances?.map(withText) };
  }
}

export function fromStored(stored: StoredChange | Version1Update): Change {
  if (!('kind' in stored)) return { kind: 'edges', edges: stored.map(toEdge), listsTokens: true };
  switch (stored.kind) {
    case 'edges':
      return { ...stored, edges: stored.edges.map(toEdge) };
    case 'v1':
      return { ...stored, balances: stored.balances?.map(withBigInt) };
    case 'v2':
      return { ...stored, balances: stored.balances?.map(withBigInt) };
    default:
      throw new Error('a stored change is of a kind that this release does not know');
  }
}

function toRow({ from, to, tokenOwner, capacity }: Edge): EdgeRow {
  return [from, to, tokenOwner, String(capacity)];
}

function toEdge([from, to, tokenOwner, capacity]: EdgeRow): Edge {
  return { from, to, tokenOwner, capacity: BigInt(capacity) };
}

function withText<Row extends { amount: bigint }>(row: Row): WithAmount<Row, string> {
  return { ...row, amount: String(row.amount) };
}

function withBigInt<Row extends { amount: string }>(row: Row): WithAmount<Row, bigint> {
  return { ...row, amount: BigInt(row.amount) };
}
