import type { Json } from '../../engine/threads/json-parcel.js';
import type { Exchange } from '../http/exchange.js';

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
