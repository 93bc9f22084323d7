import { PathfinderError, type ErrorCode } from '../core/errors.js';
import { ServiceError, type ServiceErrorCode } from '../core/service-error.js';

export type Reason = ErrorCode | ServiceErrorCode;

export interface Failure {
  readonly reason: Reason;
  readonly message: string;
}

/** Carries a failure that another thread has met. */
export class RelayedError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message);
    this.failure = failure;
  }
}

/** What a client may know of an error. An unexpected one keeps its text for the log alone. */
export function failureOf(error: unknown): Failure {
  if (error instanceof RelayedError) return error.failure;
  return error instanceof ServiceError || error instanceof PathfinderError
    ? { reason: error.code, message: error.message }
    : { reason: 'INTERNAL', message: 'Internal error' };
}
