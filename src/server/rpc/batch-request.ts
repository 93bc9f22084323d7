// A batch as the client sent it.
import { PathfinderError } from '../../core/errors.js';
import { ServiceError } from '../../core/service-error.js';
import { endOfString } from '../../formats/json/parse.js';
import { MAX_BATCH_LENGTH } from '../limits.js';

export function checkBatchLength(length: number): void {
  if (length === 0) throw new ServiceError('INVALID_REQUEST', 'A batch must not be empty');
  if (length > MAX_BATCH_LENGTH) {
    const message = `A batch may hold at most ${MAX_BATCH_LENGTH} requests, got ${length}`;
    throw new PathfinderError('LIMIT_EXCEEDED', message);
  }
}

/** The items of a valid JSON array as they were written, so that forwarding changes no number. */
export function splitBatch(json: string): string[] {
  const items: string[] = [];
  let depth = 0;
  let start = json.indexOf('[') + 1;
  for (let at = start; at < json.length; at++) {
    const char = json[at];
    if (char === '"') at = endOfString(json, at);
    else if (depth === 0 && (char === ',' || char === ']')) {
      items.push(json.slice(start, at).trim());
      start = at + 1;
    } else if (char === '[' || char === '{') depth++;
    else if (char === ']' || char === '}') depth--;
  }
  return items[0] === '' ? [] : items;
}
