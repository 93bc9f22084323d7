import type { IncomingHttpHeaders } from 'node:http';
import type { ServiceError } from '../../core/service-error.js';
import type { Json } from '../../engine/threads/json-parcel.js';
import type { Connection } from '../http/connection.js';
import type { ResponseWriter } from './response-writer.js';

/** One HTTP request, which all the calls of a batch share. */
export interface Exchange {
  readonly client: string;
  readonly connection: Connection;
  readonly writer: ResponseWriter;
  readonly headers: IncomingHttpHeaders;
  /** On the shared clock. */
  readonly arrivedAt: number;
  /** Why this request may not use the administrative methods, or undefined if it may. */
  adminRefusal(): ServiceError | undefined;
  /** Writes something harmless ahead of the answer, which fails if the client has gone. */
  probe(): void;
}

export interface Call {
  readonly exchange: Exchange;
  /** As JSON text. */
  readonly id: string;
  /** Whether the client has been sent all that comes before this call's response. */
  readonly isNext: () => boolean;
  /** Sends an encoded result ahead of the last one. A call in a batch has no such way. */
  readonly sendEarly?: (result: Json) => void;
}
