/** The kind of a `PathfinderError`, for programs to act on. */
export type ErrorCode =
  /** An argument is malformed or out of range. */
  | 'INVALID_ARGUMENT'
  /** A file is missing, truncated, inconsistent or in another format. */
  | 'INVALID_FILE'
  /** Input is past a documented limit. */
  | 'LIMIT_EXCEEDED'
  /** The deadline passed before any payable answer was found. */
  | 'TIMEOUT'
  /** The search was cancelled before any payable answer was found. */
  | 'CANCELLED'
  /** A result failed our own check. This is a bug. */
  | 'INTERNAL';

/**
 * The one error type that the package throws. `code` is stable; the message is for people.
 *
 * @example
 * ```ts
 * import { PathfinderError, graphFromEdges } from 'circles-pathfinder';
 *
 * try {
 *   graphFromEdges([]).computeTransfer({ from: 'alice', to: 'bob' });
 * } catch (error) {
 *   if (!(error instanceof PathfinderError)) throw error;
 *   console.log(error.code); // INVALID_ARGUMENT
 * }
 * ```
 */
export class PathfinderError extends Error {
  override readonly name = 'PathfinderError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function invalidArgument(message: string): PathfinderError {
  return new PathfinderError('INVALID_ARGUMENT', message);
}
