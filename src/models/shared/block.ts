/** The block that a network describes. */
export interface Block {
  readonly number: number;
  /** Seconds since 1970. */
  readonly timestamp: number;
}
