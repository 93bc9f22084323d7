import type { Transaction } from '../models/transaction.js';
import type { NoRouteReason, TransferStep, V2Options } from '../models/types.js';
import type { LimitedBy } from '../payment/payment.js';

export type { LimitedBy };

/** A payment to be found. Addresses may be in any letter case. */
export interface TransferRequest extends V2Options {
  readonly from: string;
  readonly to: string;
  /** Wei. Left out, as much as possible. */
  readonly value?: bigint;
  /** A strict bound on the number of steps. */
  readonly maxTransfers?: number;
  /** Use only routes of at most this many steps. */
  readonly maxHops?: number;
  /** Spend more effort on delivering the same value in fewer steps. */
  readonly prune?: boolean;
  /** Add `bottlenecks`, `networkMaximum` and, where they apply, `stepsNeeded` and `noRoute`. */
  readonly explain?: boolean;
  /** Add `calldata`, `gasEstimate` and, on v2, `transactions`. */
  readonly calldata?: boolean;
  /** Throw `INVALID_ARGUMENT` unless the network is at this block. */
  readonly block?: number;
}

/** How a search may be stopped and watched. */
export interface TransferOptions {
  /** After this long, return the best payable answer so far, or throw `TIMEOUT` if there is none. */
  readonly timeoutMs?: number;
  /** Polled during the search. On true, return the best answer so far, or throw `CANCELLED`. */
  readonly isCancelled?: () => boolean;
  /** Gets each payable answer that improves on the one before, with `final: false`. */
  readonly onProgress?: (transfer: Transfer) => void;
}

/** One part of the minimum cut between payer and payee. */
export type Bottleneck =
  /** `holder` spends all that it has of the token. */
  | { kind: 'holding'; holder: string; tokenOwner: string; amount: bigint }
  /** `truster` accepts no more of the token. */
  | { kind: 'trust'; truster: string; tokenOwner: string; amount: bigint }
  /** An edge of an edge list is full. */
  | { kind: 'edge'; from: string; to: string; tokenOwner: string; amount: bigint }
  /** The `count` smaller parts that are not listed, summed. Always last. */
  | { kind: 'others'; count: number; amount: bigint };

/** An answer: how much can be paid, and by which steps. */
export interface Transfer {
  readonly maxFlowValue: bigint;
  /** In the order in which the Hub must get them. Addresses are EIP-55. */
  readonly transferSteps: readonly TransferStep[];
  /** False for an answer given to `onProgress`. */
  readonly final: boolean;
  /** Only on the final answer. */
  readonly limitedBy?: LimitedBy;
  /** For people; the wording may change. */
  readonly debug: string;
  /** The answer's value with no limit on value, steps or hops. */
  readonly networkMaximum?: bigint;
  /** Largest first. The amounts add up to `networkMaximum`. */
  readonly bottlenecks?: readonly Bottleneck[];
  /** Where `maxTransfers` holds the payment back: a limit that gets all that no limit would. */
  readonly stepsNeeded?: number;
  /** Why `networkMaximum` is zero. */
  readonly noRoute?: NoRouteReason;
  /** A code that says more than `noRoute`, where there is one, such as `payee_without_consent`. */
  readonly cause?: string;
  /** The ABI-encoded call of the Hub's `transferThrough`, or on v2 `operateFlowMatrix`, as `0x` hex. */
  readonly calldata?: string;
  readonly gasEstimate?: number;
  /** On v2: all that the payer must send, in order. */
  readonly transactions?: readonly Transaction[];
  /** For people. It says when `gasEstimate` is more than one transaction may use. */
  readonly warning?: string;
  /** The block that the answer is for, where the network has one. */
  readonly graphBlock?: number;
}
