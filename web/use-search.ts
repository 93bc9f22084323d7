import { useEffect, useRef, useState } from 'preact/hooks';
import type { Transfer } from '../src/transfer/types.js';
import { call, CancelledError, messageOf, streamTransfer } from './rpc.js';
import type { TransferParams } from './wire.js';

export interface Search {
  readonly params: TransferParams;
  readonly status: 'running' | 'done' | 'cancelled' | 'failed';
  /** The best answer so far. */
  readonly transfer?: Transfer;
  readonly error?: string;
}

/** Streams the answers to `params`. New params end the search before, and hide what it found. */
export function useSearch(params: TransferParams | undefined): [Search | undefined, () => void] {
  const [latest, setLatest] = useState<Search>();
  const cancel = useRef<() => void>(undefined);

  useEffect(() => {
    if (!params) return undefined;
    // Others behind the same address can cancel by id, so it must not collide with theirs.
    const id = crypto.getRandomValues(new Uint32Array(2)).join('-');
    const connection = new AbortController();
    let search: Search = { params, status: 'running' };

    function update(change: Partial<Search>): void {
      if (connection.signal.aborted || search.status !== 'running') return;
      search = { ...search, ...change };
      setLatest(search);
    }

    async function follow(asked: TransferParams): Promise<void> {
      for await (const transfer of streamTransfer(asked, id, connection.signal)) {
        update({ transfer, status: transfer.final ? 'done' : 'running' });
      }
    }

    async function stop(): Promise<void> {
      // If the server finds the request, the stream ends with a final answer. If not, hang up.
      if (await call<boolean>('cancel', { id }).catch(() => false)) return;
      update({ status: 'cancelled' });
      connection.abort();
    }

    cancel.current = () => void stop();
    follow(params).catch((error: unknown) => {
      if (error instanceof CancelledError) update({ status: 'cancelled' });
      else update({ status: 'failed', error: messageOf(error) });
    });
    return () => connection.abort();
  }, [params]);

  const search = params && (latest?.params === params ? latest : { params, status: 'running' });
  return [search as Search | undefined, () => cancel.current?.()];
}
