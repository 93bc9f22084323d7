// A large body is nearly always one update. A thread of its own parses it, and hands it on as the
// bytes that the logs store, so that the main thread never holds its rows. Passing 100,000 edges on
// costs it under 1 ms as bytes. As rows it is 110 ms to receive them, and 80 for each thread they go to.
import { Thread } from '../../engine/threads/thread.js';
import type { PackedChange } from '../../formats/json/change.js';
import type { Failure } from '../failure.js';
import type { UpdatedNetwork } from './updates/row-params.js';

export interface LargeBody {
  /** Its buffer moves to the thread. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly network: UpdatedNetwork | undefined;
}

export interface ParsedUpdate {
  readonly kind: 'update';
  /** As JSON text. */
  readonly id: string;
  readonly method: string;
  /** Missing if the update asks for nothing. */
  readonly change?: PackedChange;
}

export interface Refusal {
  readonly kind: 'refusal';
  readonly id: string;
  readonly method?: string;
  readonly failure: Failure;
}

/** A batch, or a call of another method, comes back as it went. */
export type ParsedBody =
  ParsedUpdate | Refusal | { readonly kind: 'other'; readonly bytes: Uint8Array };

export type LargeBodyHandlers = { parse(body: LargeBody): ParsedBody };

export async function parseLargeBody(body: LargeBody): Promise<ParsedBody> {
  const thread = new Thread<LargeBodyHandlers>(new URL('./large-body-worker.js', import.meta.url));
  try {
    return await thread.call('parse', body);
  } catch (cause) {
    // What is wrong with a body comes back as a refusal. This is our fault, and for the log alone.
    throw new Error('could not read a large body', { cause });
  } finally {
    void thread.stop();
  }
}
