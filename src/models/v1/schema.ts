// The rows of the v1 Hub, as callers write them and as `V1_SCHEMA` describes them.
import type { Block } from '../shared/block.js';
import { ADDRESS, type RowSchemaOf } from '../shared/schema.js';

/** `truster` accepts `tokenOwner`'s token up to `percent` of their own balance. */
export interface Trust {
  readonly truster: string;
  readonly tokenOwner: string;
  /** A whole number from 0 to 100. */
  readonly percent: number;
}

/** `holder` has `amount` wei of `tokenOwner`'s token. */
export interface Balance {
  readonly holder: string;
  readonly tokenOwner: string;
  readonly amount: bigint;
}

/** Rows of the v1 Hub. A zero percentage or amount removes a row. */
export interface V1Rows {
  readonly organizations?: readonly string[];
  /** Accounts that are no longer organizations. This list is applied first. */
  readonly notOrganizations?: readonly string[];
  readonly trusts?: readonly Trust[];
  readonly balances?: readonly Balance[];
}

/** A whole Circles v1 network: its organizations, trusts and balances. */
export interface SafesRows {
  readonly organizations?: Iterable<string>;
  readonly trusts: Iterable<Trust>;
  readonly balances: Iterable<Balance>;
}

export interface V1Change extends V1Rows {
  readonly kind: 'v1';
  readonly block?: Block;
}

const TOKEN_OWNER = { type: 'address', column: 'token' } as const;

export const V1_SCHEMA = {
  organizations: { about: 'Accounts that are organizations', synonyms: ['orgs'] },
  notOrganizations: { about: 'Accounts that are no longer organizations', isStored: false },
  trusts: {
    about: 'A zero percent removes the row',
    fields: { tokenOwner: TOKEN_OWNER, truster: ADDRESS, percent: { type: 'percent' } },
  },
  balances: {
    about: 'A zero amount removes the row',
    fields: { holder: ADDRESS, tokenOwner: TOKEN_OWNER, amount: { type: 'amount' } },
  },
} as const satisfies RowSchemaOf<V1Rows>;
