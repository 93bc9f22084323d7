// Cuts JSON into its parts as they were written, so that no number changes on its way through.
// The text must be known to be valid.
import { endOfString } from '../../formats/json/parse.js';

/** The items of an array, or the keys and values of an object in turn. */
export function partsOf(json: string): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < json.length; at++) {
    const char = json[at];
    const closes = char === ']' || char === '}';
    if (char === '"') at = endOfString(json, at);
    else if ((char === '[' || char === '{') && ++depth === 1) start = at + 1;
    else if (closes ? --depth === 0 : depth === 1 && (char === ',' || char === ':')) {
      parts.push(json.slice(start, at).trim());
      start = at + 1;
    }
  }
  return parts[0] === '' ? [] : parts;
}

/** The value of an object's key. Of duplicates the last counts, as in `JSON.parse`. */
export function memberOf(json: string, key: string): string | undefined {
  const parts = partsOf(json);
  for (let at = parts.length - 2; at >= 0; at -= 2) {
    if (JSON.parse(parts[at]) === key) return parts[at + 1];
  }
  return undefined;
}
