// A v2 network as columns. Every address is an index into `addresses`, registered or not. Of rows
// that repeat the last counts, and a zero amount or expiry is no row.
import type { AmountColumn } from '../../network/amount-column.js';
import type { Block } from '../shared/block.js';

export const NO_ROUTER = -1;

export interface V2Table {
  readonly kind: 'v2';
  /** 20 bytes each, all different. */
  readonly addresses: Uint8Array;
  readonly block: Block;
  /** The Hub's address, where it is not the one on Gnosis. Transactions are sent to it. */
  readonly hub?: string;
  readonly humans: Int32Array;
  readonly organizations: Int32Array;
  readonly consenting: Int32Array;
  readonly groups: { readonly address: Int32Array; readonly router: Int32Array };
  readonly wrappers: {
    readonly address: Int32Array;
    readonly avatar: Int32Array;
    readonly isStatic: Uint8Array;
  };
  readonly trusts: {
    readonly truster: Int32Array;
    readonly trustee: Int32Array;
    /** Seconds since 1970. `Infinity` stands for every time from 2^53 on. */
    readonly expiry: Float64Array;
  };
  readonly balances: {
    readonly holder: Int32Array;
    readonly token: Int32Array;
    readonly amount: AmountColumn;
    /** The day on which the amount was true. It means nothing for a static wrapper. */
    readonly day: Int32Array;
  };
  readonly approvals: { readonly router: Int32Array; readonly operator: Int32Array };
}
