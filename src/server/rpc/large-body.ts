// A large body is nearly always one update. A thread of its own parses it, and hands it on as the
// bytes that the logs store, so that the main thread never holds its rows.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { PackedChange } from '../../formats/json/change.js';
import type { UpdatedNetwork } from './update-params.js';
import type { Failure } from './failure.js';

export interface LargeBody {
  /** Its buffer moves to the thread. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly network: UpdatedNetwork | undefined;
}

/** The id is JSON text. A change that is missing asks for nothing. */
export type Reading =
  | {
      readonly kind: 'update';
      readonly id: string;
      readonly method: string;
      readonly change?: PackedChange;
    }
  | {
      readonly kind: 'refusal';
      readonly id: string;
      readonly method?: string;
      readonly failure: Failure;
    }
  | { readonly kind: 'other'; readonly bytes: Uint8Array };

export async function readLargeBody(body: LargeBody): Promise<Reading> {
  const worker = new Worker(new URL('./large-body-worker.js', import.meta.url), {
    workerData: body,
    transferList: [body.bytes.buffer],
  });
  const [reading] = (await once(worker, 'message')) as [Reading];
  return reading;
}
