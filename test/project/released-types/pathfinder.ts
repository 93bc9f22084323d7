// The declarations of `circles-pathfinder` in the release 9dd3eae. They never change.

export type ErrorCode =
  'INVALID_ARGUMENT' | 'INVALID_FILE' | 'LIMIT_EXCEEDED' | 'TIMEOUT' | 'CANCELLED' | 'INTERNAL';

export declare class PathfinderError extends Error {
  readonly name = 'PathfinderError';
  readonly code: ErrorCode;
  constructor(code: ErrorCode, message: string, options?: ErrorOptions);
}

export type GraphFormat =
  | 'edges-binary'
  | 'edges-csv'
  | 'edges-json'
  | 'safes-binary'
  | 'safes-json'
  | 'v2-json'
  | 'chain-sync';

export interface LoadOptions {
  readonly format?: GraphFormat;
}

export declare function graphFromEdges(edges: Iterable<Edge>): LoadedGraph;

export declare function graphFromSafes(safes: SafesRows): LoadedGraph;

export declare function graphFromV2(network: V2Network): LoadedGraph;

export declare function loadGraph(bytes: Uint8Array, options?: LoadOptions | null): LoadedGraph;

export interface V2Network extends Omit<V2Rows, 'unregistered' | 'notConsenting'> {
  readonly block: number;
  readonly timestamp: number;
  readonly hub?: string;
}

export interface V2Update extends V2Rows {
  readonly block?: number;
  readonly timestamp?: number;
}

export interface LoadedGraph extends TrustGraph {
  readonly kind: NetworkKind;
  updateRows(rows: V1Rows | V2Update): number;
}

export interface TrustGraph {
  readonly edgeCount: number;
  updateEdges(edges: Iterable<Edge>): number;
  computeTransfer(request: TransferRequest, options?: TransferOptions | null): Transfer;
  getAccount(address: string): AccountDetails | undefined;
}

export interface AccountDetails {
  readonly address: string;
  readonly organization: boolean;
  readonly type?: AvatarType;
  readonly consents?: boolean;
  readonly router?: string;
  readonly holdings: readonly Holding[];
  readonly accepts: readonly (TrustTerms & {
    readonly tokenOwner: string;
  })[];
  readonly acceptedBy: readonly (TrustTerms & {
    readonly truster: string;
  })[];
}

export interface Balance {
  readonly holder: string;
  readonly tokenOwner: string;
  readonly amount: bigint;
}

export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly tokenOwner: string;
  readonly capacity: bigint;
}

export interface Trust {
  readonly truster: string;
  readonly tokenOwner: string;
  readonly percent: number;
}

export interface V1Rows {
  readonly organizations?: readonly string[];
  readonly notOrganizations?: readonly string[];
  readonly trusts?: readonly Trust[];
  readonly balances?: readonly Balance[];
}

export type Bottleneck =
  | {
      kind: 'holding';
      holder: string;
      tokenOwner: string;
      amount: bigint;
    }
  | {
      kind: 'trust';
      truster: string;
      tokenOwner: string;
      amount: bigint;
    }
  | {
      kind: 'edge';
      from: string;
      to: string;
      tokenOwner: string;
      amount: bigint;
    }
  | {
      kind: 'others';
      count: number;
      amount: bigint;
    };

export type LimitedBy = 'value' | 'network' | 'max_transfers' | 'max_hops' | 'timeout' | 'cancel';

export type NoRouteReason =
  | 'same_account'
  | 'payer_unknown'
  | 'payee_unknown'
  | 'payer_holds_nothing'
  | 'payer_tokens_not_accepted'
  | 'payee_accepts_nothing'
  | 'not_connected';

export interface Transfer {
  readonly maxFlowValue: bigint;
  readonly transferSteps: readonly TransferStep[];
  readonly final: boolean;
  readonly limitedBy?: LimitedBy;
  readonly debug: string;
  readonly networkMaximum?: bigint;
  readonly bottlenecks?: readonly Bottleneck[];
  readonly stepsNeeded?: number;
  readonly noRoute?: NoRouteReason;
  readonly calldata?: string;
  readonly gasEstimate?: number;
  readonly transactions?: readonly Transaction[];
  readonly warning?: string;
  readonly graphBlock?: number;
}

export interface TransferOptions {
  readonly timeoutMs?: number;
  readonly isCancelled?: () => boolean;
  readonly onProgress?: (transfer: Transfer) => void;
}

export interface TransferRequest extends V2Options {
  readonly from: string;
  readonly to: string;
  readonly value?: bigint;
  readonly maxTransfers?: number;
  readonly maxHops?: number;
  readonly prune?: boolean;
  readonly explain?: boolean;
  readonly calldata?: boolean;
}

export interface TransferStep {
  readonly from: string;
  readonly to: string;
  readonly tokenOwner: string;
  readonly value: bigint;
  readonly unwrapsTo?: string;
  readonly mint?: 'router' | 'collateral' | 'minted';
}

export interface SafesRows {
  readonly organizations?: Iterable<string>;
  readonly trusts: Iterable<Trust>;
  readonly balances: Iterable<Balance>;
}

interface V2Rows {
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

type NetworkKind = 'edges' | 'v1' | 'v2';

type AvatarType = 'human' | 'organization' | 'group' | 'router' | 'wrapper' | 'unregistered';

interface Holding {
  readonly tokenOwner: string;
  readonly amount: bigint;
  readonly wrapper?: string;
}

interface TrustTerms {
  readonly percent?: number;
  readonly limit?: bigint;
  readonly expiry?: number;
}

interface Transaction {
  readonly to: string;
  readonly data: string;
  readonly purpose: 'approve' | 'unwrap' | 'pay' | 'wrap';
}

interface V2Options {
  readonly withWrap?: boolean;
  readonly quantized?: boolean;
  readonly fromTokens?: readonly string[];
  readonly toTokens?: readonly string[];
  readonly excludedFromTokens?: readonly string[];
  readonly excludedToTokens?: readonly string[];
  readonly simulatedBalances?: readonly {
    holder: string;
    token: string;
    amount: bigint;
  }[];
  readonly simulatedTrusts?: readonly {
    truster: string;
    trustee: string;
  }[];
  readonly simulatedConsent?: readonly string[];
}

interface V2Group {
  readonly address: string;
  readonly router?: string;
}

interface V2Wrapper {
  readonly address: string;
  readonly avatar: string;
  readonly static: boolean;
}

interface V2Trust {
  readonly truster: string;
  readonly trustee: string;
  readonly expiry?: number;
}

interface V2Balance {
  readonly holder: string;
  readonly token: string;
  readonly amount: bigint;
  readonly day?: number;
}

interface V2Approval {
  readonly router: string;
  readonly operator: string;
  readonly approved?: boolean;
}
