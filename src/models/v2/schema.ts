// The rows of the v2 Hub.
import type { Block } from '../shared/block.js';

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
