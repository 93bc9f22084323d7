// The rows of an edge list, as callers write them and as `EDGE_SCHEMA` describes them.
import { ADDRESS, type RowSchemaOf } from '../shared/schema.js';

/** `from` may send up to `capacity` wei of `tokenOwner`'s token to `to`. */
export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly tokenOwner: string;
  readonly capacity: bigint;
}

/** Sets the capacities of edges, on an edge list or on a v1 network. */
export interface EdgeChange {
  readonly kind: 'edges';
  readonly edges: readonly Edge[];
  /** Marks an update stored in version 1 of the logs. See `v1/listed-token.ts`. */
  readonly listsTokens?: boolean;
}

export const EDGE_SCHEMA = {
  edges: {
    about: 'A later row overrides an earlier one',
    fields: {
      from: ADDRESS,
      to: ADDRESS,
      tokenOwner: { type: 'address', column: 'token' },
      capacity: { type: 'amount', about: 'Wei. Zero deletes the edge' },
    },
  },
} as const satisfies RowSchemaOf<Pick<EdgeChange, 'edges'>>;
