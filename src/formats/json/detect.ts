// Tells our JSON formats apart by their keys, which may come in any order and at any depth.
import { PathfinderError } from '../../core/errors.js';
import type { ByteSource } from '../io/byte-source.js';
import { JsonKeys, JsonReader, NO_MORE_KEYS, OPEN_LIST, OPEN_OBJECT } from './reader.js';

type JsonFormat = 'edges-json' | 'safes-json' | 'v2-json';

/** Enough to recognise a v2 file that lacks its `circles` key. */
const V2_LISTS = ['humans', 'groups', 'wrappers', 'trusts', 'balances', 'approvals'];
const EDGE_KEYS = ['from', 'to', 'capacity'];
const KEYS = new JsonKeys(['safes', 'edges', 'circles', ...V2_LISTS, ...EDGE_KEYS], []);

/** For a damaged file it is the format that the part before the damage suggests. */
export function detectJson(source: ByteSource, head: string): JsonFormat {
  if (/"safes"\s*:\s*\[/.test(head)) return 'safes-json';
  const json = new JsonReader(source);
  let likely: JsonFormat = guessFrom(head);

  /** Consumes a value, or stops where it shows the format. */
  const search = (place: 'top' | 'edges' | 'other'): JsonFormat | undefined => {
    let found: JsonFormat | undefined;
    if (json.peek() === OPEN_LIST) {
      json.openList();
      while (!found && json.nextItem()) found = search(place === 'other' ? place : 'edges');
    } else if (json.peek() === OPEN_OBJECT) {
      json.openObject(KEYS);
      for (let key: number; !found && (key = json.nextKey()) !== NO_MORE_KEYS;) {
        const name = KEYS.names[key];
        const isList = json.peek() === OPEN_LIST;
        if (name === 'safes' && isList) return 'safes-json';
        if (place === 'top' && name === 'circles' && json.peek() !== OPEN_OBJECT) return 'v2-json';
        if (place === 'edges' && EDGE_KEYS.includes(name)) return 'edges-json';
        if (place === 'top' && V2_LISTS.includes(name)) likely = 'v2-json';
        if (name === 'edges' && isList) likely = 'edges-json';
        found = search(name === 'edges' && isList ? 'edges' : 'other');
      }
    } else {
      json.scalar();
    }
    return found;
  };

  try {
    return search('top') ?? likely;
  } catch (error) {
    if (error instanceof PathfinderError) return likely;
    throw error;
  }
}

function guessFrom(head: string): JsonFormat {
  if (/"circles"\s*:\s*"?2/.test(head)) return 'v2-json';
  return /^\s*\[|"capacity"\s*:/.test(head) ? 'edges-json' : 'safes-json';
}
