import type { AmountColumn } from '../../network/amount-column.js';

export interface EdgeColumns {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly token: Int32Array;
  readonly capacity: AmountColumn;
}

export interface EdgeTable {
  readonly kind: 'edges';
  /** 20 bytes each, all different. */
  readonly addresses: Uint8Array;
  readonly edges: EdgeColumns;
}
