// Objects and lists as a format describes them: a function for each key.
import { lineError } from '../io/text.js';
import { MAX_ROWS } from '../limits.js';
import {
  JsonKeys,
  type JsonReader,
  NO_MORE_KEYS,
  OPEN_LIST,
  OPEN_OBJECT,
  OTHER_KEY,
} from './reader.js';

/** Each function consumes the value of its key. */
export type ValueReaders = Record<string, () => void>;

/**
 * Gives a function that reads one object. Keys come in any order, others are ignored, and `null`
 * counts as left out.
 */
export function objectReader(
  json: JsonReader,
  required: ValueReaders,
  optional: ValueReaders = {},
): () => void {
  const members = { ...required, ...optional };
  const keys = new JsonKeys(Object.keys(members));
  const readers = Object.values(members);
  const requiredBits = 2 ** Object.keys(required).length - 1;
  return () => {
    let missing = requiredBits;
    json.openObject(keys);
    for (let key = json.nextKey(); key !== NO_MORE_KEYS; key = json.nextKey()) {
      if (key === OTHER_KEY) {
        json.skipValue();
      } else if (!json.skipNull()) {
        readers[key]();
        missing &= ~(1 << key);
      }
    }
    if (missing === 0) return;
    const first = keys.names.find((_, key) => missing & (1 << key));
    throw json.keyError(first ?? '', 'is missing');
  };
}

/** Gives a function that reads one list. */
export function listReader(json: JsonReader, readItem: () => void): () => void {
  return () => {
    json.openList();
    for (let count = 0; json.nextItem(); count++) {
      if (count === MAX_ROWS) {
        throw json.error(`is past the limit of ${MAX_ROWS} rows`, 'LIMIT_EXCEEDED');
      }
      readItem();
    }
  };
}

/** Reads the list that is named `key`, at whatever depth, so that a reply's wrapping does no harm. */
export function readListUnder(json: JsonReader, key: string, readList: () => void): void {
  const keys = new JsonKeys([key], []);
  let listsFound = 0;
  const search = (): void => {
    if (json.peek() === OPEN_LIST) {
      for (json.openList(); json.nextItem();) search();
    } else if (json.peek() === OPEN_OBJECT) {
      json.openObject(keys);
      for (let met = json.nextKey(); met !== NO_MORE_KEYS; met = json.nextKey()) {
        if (met === OTHER_KEY || json.peek() !== OPEN_LIST) search();
        else if (listsFound++ === 0) readList();
        else throw json.error('is given twice');
      }
    } else {
      json.scalar();
    }
  };
  search();
  if (listsFound === 0) throw lineError(1, `expected a JSON list named "${key}"`);
}
