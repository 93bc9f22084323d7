// The rows of an edge list.

/** `from` may send up to `capacity` wei of `tokenOwner`'s token to `to`. */
export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly tokenOwner: string;
  readonly capacity: bigint;
}

/** Sets the capacities of edges, on an edge list or on safes. */
export interface EdgeChange {
  readonly kind: 'edges';
  readonly edges: readonly Edge[];
  /**
   * Marks an update stored in version 1 of the logs. On safes it takes every token that it names
   * out of the Hub's rules, as it did when it was made.
   */
  readonly listsTokens?: boolean;
}
