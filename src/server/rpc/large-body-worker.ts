// The thread that parses one large body.
import { connectToParent } from '../../engine/threads/channel.js';
import { type PackedChange, packChange } from '../../formats/json/change.js';
import { parseJson } from '../../formats/json/parse.js';
import type { Change } from '../../models/change.js';
import { shared } from '../../network/columns.js';
import { failureOf } from '../failure.js';
import { NO_ID, callOf, idOf } from './envelope.js';
import type { LargeBody, LargeBodyHandlers, Reading } from './large-body.js';
import { UPDATE_READERS } from './update-params.js';

function read({ bytes, network }: LargeBody): Reading {
  let id = NO_ID;
  let method: string | undefined;
  try {
    const request = parseJson(new TextDecoder().decode(bytes));
    if (Array.isArray(request)) return { kind: 'other', bytes };
    id = idOf(request);
    const call = callOf(request);
    const changeOf = UPDATE_READERS.get(call.method);
    if (!changeOf) return { kind: 'other', bytes };
    method = call.method;
    const change = changeOf(call.params, network);
    return { kind: 'update', id, method, change: change && sharedChange(change) };
  } catch (error) {
    const failure = failureOf(error);
    if (failure.reason === 'INTERNAL') throw error;
    return { kind: 'refusal', id, method, failure };
  }
}

/** In shared memory, so that the main thread passes it on without a copy. */
function sharedChange(change: Change): PackedChange {
  return { kind: 'packed', json: shared(packChange(change).json) };
}

connectToParent({ read } satisfies LargeBodyHandlers);
