// A change as JSON holds it, in the state folder and in NATS alike. Amounts are decimal strings.
import type { Change } from '../../models/change.js';
import type { Edge } from '../../models/edges/schema.js';
import { type List, fieldsOf } from '../../models/shared/schema.js';
import { V1_SCHEMA } from '../../models/v1/schema.js';
import { V2_SCHEMA } from '../../models/v2/schema.js';

const HUB_SCHEMAS = { v1: V1_SCHEMA, v2: V2_SCHEMA };

/** An edge is stored without its keys, as it has been since version 1. */
type EdgeRow = [from: string, to: string, tokenOwner: string, capacity: string];

/** All that version 1 of the logs could hold. */
export type Version1Update = readonly EdgeRow[];

/** A Hub's rows, which are stored under their own keys. */
type HubChange = { readonly kind: keyof typeof HUB_SCHEMAS };

export type StoredChange =
  | { readonly kind: 'edges'; readonly edges: readonly EdgeRow[]; readonly listsTokens?: boolean }
  | HubChange;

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
  if (change.kind === 'edges') return { ...change, edges: change.edges.map(toRow) };
  return withAmounts(change, String);
}

export function fromStored(stored: StoredChange | Version1Update): Change {
  if (!('kind' in stored)) return { kind: 'edges', edges: stored.map(toEdge), listsTokens: true };
  if (stored.kind === 'edges') return { ...stored, edges: stored.edges.map(toEdge) };
  if (Object.hasOwn(HUB_SCHEMAS, stored.kind)) return withAmounts(stored, BigInt);
  throw new Error('a stored change is of a kind that this release does not know');
}

function toRow({ from, to, tokenOwner, capacity }: Edge): EdgeRow {
  return [from, to, tokenOwner, String(capacity)];
}

function toEdge([from, to, tokenOwner, capacity]: EdgeRow): Edge {
  return { from, to, tokenOwner, capacity: BigInt(capacity) };
}

type Amount = bigint | string;

/** A copy of the change with every amount converted. */
function withAmounts(change: HubChange, convert: (amount: Amount) => Amount): HubChange {
  const lists: Record<string, readonly object[]> = {};
  for (const [name, list] of Object.entries<List>(HUB_SCHEMAS[change.kind])) {
    const rows = Reflect.get(change, name) as readonly Record<string, Amount>[] | undefined;
    const amounts = fieldsOf(list).filter(({ type }) => type === 'amount');
    if (!rows || amounts.length === 0) continue;
    lists[name] = rows.map((row) => {
      const converted = { ...row };
      for (const field of amounts) converted[field.name] = convert(row[field.name]);
      return converted;
    });
  }
  return { ...change, ...lists };
}
