import type { Block } from '../shared/block.js';
import type { Table } from '../shared/table.js';
import type { V2_SCHEMA } from './schema.js';

/** Its addresses are all that its rows name, registered or not. */
export interface V2Table extends Table<typeof V2_SCHEMA> {
  readonly kind: 'v2';
  readonly block: Block;
  /** The Hub's address, where it is not the one on Gnosis. Transactions are sent to it. */
  readonly hub?: string;
}
