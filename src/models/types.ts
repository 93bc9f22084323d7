// The parts of a request and its answer that the models read and write.

/** Which rules a graph follows: those of an edge list, or of the v1 or the v2 Hub. */
export type NetworkKind = 'edges' | 'v1' | 'v2';

/** The options of a payment that need a Circles v2 network. An empty list is the same as none. */
export interface V2Options {
  /** The payer's wrapped balances count too. */
  readonly withWrap?: boolean;
  /** Each token reaches the payee in multiples of 96 CRC, the price of an invitation. */
  readonly quantized?: boolean;
  /** The payer spends only these. An avatar stands for its wrappers too. */
  readonly fromTokens?: readonly string[];
  /** The payee receives only these. With them, payer and payee may be the same: a swap. */
  readonly toTokens?: readonly string[];
  readonly excludedFromTokens?: readonly string[];
  readonly excludedToTokens?: readonly string[];
  /** Added to the real balances, for this request alone. `token` is an avatar or a wrapper. */
  readonly simulatedBalances?: readonly { holder: string; token: string; amount: bigint }[];
  /** Added to the real trusts, for this request alone. */
  readonly simulatedTrusts?: readonly { truster: string; trustee: string }[];
  /** Avatars that count as consenting, for this request alone. */
  readonly simulatedConsent?: readonly string[];
}

/** One transfer of one token. */
export interface TransferStep {
  readonly from: string;
  readonly to: string;
  /** On v2 this is a wrapper's address where the payer spends a wrapped balance. */
  readonly tokenOwner: string;
  readonly value: bigint;
  /** On v2, where `tokenOwner` is a wrapper: the avatar whose token it is unwrapped to. */
  readonly unwrapsTo?: string;
  /** On v2, the step's part in a mint: to the group's router, into the group, or out of it. */
  readonly mint?: 'router' | 'collateral' | 'minted';
}

/** Why nothing at all can be paid. */
export type NoRouteReason =
  | 'same_account'
  | 'payer_unknown'
  | 'payee_unknown'
  | 'payer_holds_nothing'
  | 'payer_tokens_not_accepted'
  | 'payee_accepts_nothing'
  | 'not_connected';

/** The same in more detail. The reasons are a closed list, and this one may grow. */
export type NoRouteCause =
  | NoRouteReason
  | `${'payer' | 'payee'}_${'excluded' | 'unregistered' | 'only_mints'}`
  | 'swap_without_tokens'
  | 'payee_without_consent';
