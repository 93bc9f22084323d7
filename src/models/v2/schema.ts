// The rows of the v2 Hub, as callers write them and as `V2_SCHEMA` describes them.
import type { Block } from '../shared/block.js';
import {
  ADDRESS,
  type Described,
  type IntegerRange,
  type RowSchemaOf,
  TODAY,
} from '../shared/schema.js';
import { DAY_ZERO, MAX_TIMESTAMP } from './demurrage.js';

/** A v2 group. Only one with a router mints along paths. */
export interface V2Group {
  readonly address: string;
  readonly router?: string;
}

/** An ERC20 wrapper of an avatar's token. A static one does not lose demurrage. */
export interface V2Wrapper {
  readonly address: string;
  readonly avatar: string;
  readonly static: boolean;
}

/** `truster` accepts any amount of `trustee`'s token. */
export interface V2Trust {
  readonly truster: string;
  readonly trustee: string;
  /** Seconds since 1970. Left out, the trust lasts for ever. Zero removes it. */
  readonly expiry?: number;
}

/** What `holder` has of an avatar's token or of a wrapper. */
export interface V2Balance {
  readonly holder: string;
  readonly token: string;
  /** Wei, or a static wrapper's own units. Zero removes the row. */
  readonly amount: bigint;
  /** The Hub's day on which `amount` was true. Left out, the network's present day. */
  readonly day?: number;
}

/** `router` lets `operator` move its tokens, which a mint through that router needs. */
export interface V2Approval {
  readonly router: string;
  readonly operator: string;
  /** False withdraws the approval. */
  readonly approved?: boolean;
}

/** Rows of the v2 Hub. The two lists that take something back are applied first. */
export interface V2Rows {
  /** Avatars and wrappers that are no longer registered. Rows that name them are kept. */
  readonly unregistered?: readonly string[];
  readonly notConsenting?: readonly string[];
  readonly humans?: readonly string[];
  readonly organizations?: readonly string[];
  readonly groups?: readonly V2Group[];
  readonly consenting?: readonly string[];
  readonly wrappers?: readonly V2Wrapper[];
  readonly trusts?: readonly V2Trust[];
  readonly balances?: readonly V2Balance[];
  readonly approvals?: readonly V2Approval[];
}

export interface V2Change extends V2Rows {
  readonly kind: 'v2';
  /** What is left out stays as it is. Time may also go back. */
  readonly block?: Partial<Block>;
}

export const NO_ROUTER = -1;

export const V2_SCHEMA = {
  unregistered: { about: 'Avatars and wrappers that are no longer registered', isStored: false },
  notConsenting: { about: 'Avatars that have switched consented flow off', isStored: false },
  humans: { about: 'Accounts that are humans', role: 'a human' },
  organizations: {
    about: 'Accounts that are organizations',
    role: 'an organization',
    synonyms: ['orgs'],
  },
  consenting: { about: 'Avatars that have consented flow switched on' },
  groups: {
    about: 'Only a group with a router mints along paths',
    fields: {
      address: { type: 'address', role: 'a group' },
      router: { type: 'address', absent: NO_ROUTER },
    },
    key: ['address'],
  },
  wrappers: {
    about: "ERC20 wrappers of avatars' tokens",
    fields: {
      address: { type: 'address', role: 'a wrapper' },
      avatar: { type: 'address', role: 'the avatar of a wrapper' },
      static: { type: 'flag', column: 'isStatic' },
    },
    key: ['address'],
  },
  trusts: {
    about: 'A zero expiry removes the row',
    fields: {
      truster: ADDRESS,
      trustee: ADDRESS,
      expiry: {
        type: 'expiry',
        absent: Infinity,
        synonyms: ['expiryTime', 'expires', 'expiresAt', 'expiration'],
      },
    },
    key: ['truster', 'trustee'],
    removedBy: 'expiry',
  },
  balances: {
    about: 'A zero amount removes the row',
    fields: {
      holder: ADDRESS,
      token: ADDRESS,
      amount: { type: 'amount', bits: 192 },
      day: { type: 'day', absent: TODAY, synonyms: ['days', 'lastDay', 'lastUpdatedDay'] },
    },
    key: ['holder', 'token'],
    removedBy: 'amount',
  },
  approvals: {
    about: 'Approved false withdraws one',
    fields: {
      router: ADDRESS,
      operator: ADDRESS,
      approved: { type: 'flag', absent: 1, isStored: false },
    },
    key: ['router', 'operator'],
    removedBy: 'approved',
  },
} as const satisfies RowSchemaOf<V2Rows>;

/** The two numbers that stand beside the lists, in a file and in an update. */
export const V2_HEADER = {
  block: {
    about: 'The block that the network now describes',
    least: 0,
    most: Number.MAX_SAFE_INTEGER,
    synonyms: ['blockNumber'],
  },
  timestamp: {
    about: "That block's time, in seconds since 1970",
    least: DAY_ZERO,
    most: MAX_TIMESTAMP,
    synonyms: ['time'],
  },
} as const satisfies Record<string, Described & IntegerRange>;

/** The Hub lets an address be only one thing. Any but a wrapper may also be a wrapper's avatar. */
export function areContradictory(role: string, other: string): boolean {
  if (role === other) return false;
  const { address, avatar } = V2_SCHEMA.wrappers.fields;
  const both = [role, other];
  return both.includes(address.role) || !both.includes(avatar.role);
}
