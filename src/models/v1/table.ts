import type { AmountColumn } from '../../network/amount-column.js';
import type { EdgeColumns } from '../edges/table.js';
import type { Block } from '../shared/block.js';

export interface TrustColumns {
  /** `user` in the safes file. */
  readonly token: Int32Array;
  /** `send_to` in the safes file: the account that accepts the token. */
  readonly truster: Int32Array;
  /** 0 to 100. */
  readonly percent: Uint8Array;
}

export interface BalanceColumns {
  readonly holder: Int32Array;
  readonly token: Int32Array;
  readonly amount: AmountColumn;
}

export interface V1Table {
  readonly kind: 'v1';
  /** 20 bytes each, all different. */
  readonly addresses: Uint8Array;
  readonly organizations: Int32Array;
  readonly trusts: TrustColumns;
  readonly balances: BalanceColumns;
  readonly block?: Block;
  /** No file has these: only a stored image. */
  readonly edits?: EdgeEdits;
}

/** Edges whose capacities differ from what the Hub's rules give. Here a zero row counts. */
export interface EdgeEdits {
  readonly edges: EdgeColumns;
  /** Tokens that have no edges but those. */
  readonly listedTokens: Int32Array;
}
