// A JSON-RPC method, and one call of it.
import type { Json } from '../../engine/threads/json-parcel.js';
import type { Exchange } from '../http/exchange.js';
import type { JsonType } from '../json-types/json-type.js';
import type { Services } from '../services.js';
import type { ErrorCodes } from './error-codes.js';

/** One use of a method or a route. The calls of a batch share their exchange. */
export interface Call {
  readonly exchange: Exchange;
  /** As JSON text. */
  readonly id: string;
  /** Whether the client has been sent all that comes before this call's reply. */
  readonly isNext: () => boolean;
  /** Sends an encoded result ahead of the last one. A call in a batch has no such way. */
  readonly sendEarly?: (result: Json) => void;
}

export interface Method<Given = unknown> {
  readonly name: string;
  readonly summary: string;
  /** It changes the graph or reads files. */
  readonly isAdministrative?: boolean;
  /** Called in place of `run` when the access rules refuse the call. */
  readonly onRefused?: (services: Services) => void;
  /** Described as an object, with a key for each param. Most methods use `namedParams`. */
  readonly params: JsonType<Given>;
  /** OpenRPC shows its params as an array. */
  readonly isPositional?: boolean;
  /** Only the tests hold results against it. */
  readonly result: JsonType;
  /** Codes and statuses in place of our usual ones. */
  readonly errorCodes?: Partial<ErrorCodes>;
  /** The size from which its replies are compressed on request. */
  readonly gzipFrom?: number;
  /** Gives the result. Text or bytes are taken for its JSON. */
  run(params: Given, call: Call, services: Services): unknown;
}

/** Gives `run` the type of what `params` reads. */
export function defineMethod<Given>(method: Method<Given>): Method {
  return method;
}
