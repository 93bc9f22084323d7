import type { EdgeColumns } from '../edges/table.js';
import type { Block } from '../shared/block.js';
import type { Table } from '../shared/table.js';
import type { V1_SCHEMA } from './schema.js';

export interface V1Table extends Table<typeof V1_SCHEMA> {
  readonly kind: 'v1';
  readonly block?: Block;
  /** No file has these: only a stored image. */
  readonly edits?: EdgeEdits;
}

export type TrustColumns = V1Table['trusts'];
export type BalanceColumns = V1Table['balances'];

/** Edges whose capacities differ from what the Hub's rules give. Here a zero row counts. */
export interface EdgeEdits {
  readonly edges: EdgeColumns;
  /** Tokens that have no edges but those. See `listed-token.ts`. */
  readonly listedTokens: Int32Array;
}
