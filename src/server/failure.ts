import { PathfinderError, type ErrorCode } from '../core/errors.js';
import { ServiceError, type ServiceErrorCode } from '../core/service-error.js';

export type Reason = ErrorCode | ServiceErrorCode;

export interface Failure {
  readonly reason: Reason;
  readonly message: string;
}

/** What a client may know of an error. An unexpected one keeps its text for the log alone. */
export function failureOf(error: unknown): Failure {
  return error instanceof ServiceError || error instanceof PathfinderError
    ? { reason: error.code, message: error.message }
    : { reason: 'INTERNAL', message: 'Internal error' };
}

/** For a failure that another thread has met. Only its reason and message are ever read. */
export function errorOf({ reason, message }: Failure): Error {
  return new ServiceError(reason as ServiceErrorCode, message);
}
