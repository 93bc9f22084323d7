// The thread that parses one large body.
import { connectToParent } from '../../engine/threads/channel.js';
import { type PackedChange, packChange } from '../../formats/json/change.js';
import { parseJson } from '../../formats/json/parse.js';
import type { Change } from '../../models/change.js';
import { shared } from '../../network/columns.js';
import { failureOf } from '../failure.js';
import { NO_ID, callOf, idOf } from './envelope.js';
import type { LargeBody, LargeBodyHandlers, ParsedBody } from './large-body.js';
import { updateReaderOf } from './methods/update.js';

function parse({ bytes, network }: LargeBody): ParsedBody {
  let id = NO_ID;
  let method: string | undefined;
  try {
    const request = parseJson(new TextDecoder().decode(bytes));
    if (Array.isArray(request)) return { kind: 'other', bytes };
    id = idOf(request);
    const call = callOf(request);
    const changeOf = updateReaderOf(call.method);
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

connectToParent({ parse } satisfies LargeBodyHandlers);
