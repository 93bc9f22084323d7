// Checks JSON and finds an object's members as they were written, so that no number changes on its way
// through. It builds nothing: megabytes of brackets, keys or empty objects cost `JSON.parse` seconds
// and hundreds of megabytes. This takes linear time, and can pause for other work.
import { setImmediate as nextTurn } from 'node:timers/promises';

/** About a millisecond of work. */
const CHARACTERS_PER_TURN = 2 ** 16;
const BARE_VALUE = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
/** Bounded, since the engine keeps a record for every repetition of a group. */
// eslint-disable-next-line no-control-regex -- JSON forbids these characters in a string
const STRING_PIECE = /(?:[^"\\\x00-\x1f]{1,64}|\\["\\/bfnrt]|\\u[\da-fA-F]{4}){1,1024}/y;
const SPACE = /[ \t\r\n]+/y;
/** No key that is looked for is longer, even written all in escapes. */
const LONGEST_KEY = 256;

type Expected = 'value' | 'firstItem' | 'key' | 'firstKey' | 'colon' | 'separator';

/**
 * The values of these keys of an object, as they were written. Of duplicates the last counts, as in
 * `JSON.parse`. Undefined if the text is not JSON.
 */
export async function findMembers(
  text: string,
  keys: readonly string[],
): Promise<Map<string, string> | undefined> {
  const scanner = new Scanner(text, keys);
  while (scanner.advance(CHARACTERS_PER_TURN)) {
    if (scanner.at === text.length) return scanner.isComplete ? scanner.members : undefined;
    await nextTurn();
  }
  return undefined;
}

/** The same for one key, and with no pause. For text that has been parsed already. */
export function memberOf(json: string, key: string): string | undefined {
  const scanner = new Scanner(json, [key]);
  scanner.advance(json.length);
  return scanner.members.get(key);
}

/** For valid JSON, whose strings hold no line breaks. */
export async function oneLine(json: string): Promise<string> {
  if (!json.includes('\n') && !json.includes('\r')) return json;
  let line = '';
  for (let at = 0; at < json.length; at += CHARACTERS_PER_TURN) {
    if (at > 0) await nextTurn();
    // Not `replace`, whose result stays a chain of all its pieces.
    line += json
      .slice(at, at + CHARACTERS_PER_TURN)
      .split(/[\r\n]+/)
      .join('');
  }
  return line;
}

class Scanner {
  at = 0;
  readonly members = new Map<string, string>();
  readonly #text: string;
  readonly #keys: readonly string[];
  /** By depth: 1 for an object, 0 for an array. */
  readonly #isObject: Uint8Array;
  #depth = 0;
  #expected: Expected = 'value';
  /** Where the string that is being read began, or -1. */
  #stringStart = -1;
  /** The outermost object's present key, if it is one that is looked for, and its value's place. */
  #key: string | undefined;
  #valueStart = 0;

  constructor(text: string, keys: readonly string[]) {
    this.#text = text;
    this.#keys = keys;
    this.#isObject = new Uint8Array(text.length + 1);
  }

  get isComplete(): boolean {
    return this.#depth === 0 && this.#expected === 'separator';
  }

  /** Reads about this many characters. False at a fault. */
  advance(characters: number): boolean {
    const end = Math.min(this.at + characters, this.#text.length);
    while (this.at < end) {
      const isValid = this.#stringStart < 0 ? this.#token() : this.#stringPiece();
      if (!isValid) return false;
    }
    return true;
  }

  #token(): boolean {
    const char = this.#text[this.at];
    if (char <= ' ') return this.#skip(SPACE);
    switch (this.#expected) {
      case 'firstItem':
        return char === ']' ? this.#close() : this.#value(char);
      case 'value':
        return this.#value(char);
      case 'firstKey':
        return char === '}' ? this.#close() : char === '"' && this.#openString();
      case 'key':
        return char === '"' && this.#openString();
      case 'colon':
        return char === ':' && this.#step('value');
      case 'separator':
        return this.#depth > 0 && this.#separator(char);
    }
  }

  #value(char: string): boolean {
    if (this.#depth === 1) this.#valueStart = this.at;
    if (char === '"') return this.#openString();
    if (char !== '[' && char !== '{') return this.#skip(BARE_VALUE) && this.#endValue();
    this.#isObject[++this.#depth] = Number(char === '{');
    return this.#step(char === '{' ? 'firstKey' : 'firstItem');
  }

  #separator(char: string): boolean {
    const isObject = this.#isObject[this.#depth] === 1;
    if (char === ',') return this.#step(isObject ? 'key' : 'value');
    return char === (isObject ? '}' : ']') && this.#close();
  }

  #close(): true {
    this.at++;
    this.#depth--;
    return this.#endValue();
  }

  #openString(): true {
    this.#stringStart = this.at++;
    return true;
  }

  #stringPiece(): boolean {
    if (this.#text[this.at] !== '"') return this.#skip(STRING_PIECE);
    const start = this.#stringStart;
    this.#stringStart = -1;
    this.at++;
    if (this.#expected === 'value' || this.#expected === 'firstItem') return this.#endValue();
    if (this.#depth === 1) this.#key = this.#wantedKey(this.#text.slice(start, this.at));
    this.#expected = 'colon';
    return true;
  }

  #wantedKey(quoted: string): string | undefined {
    if (quoted.length > LONGEST_KEY) return undefined;
    const key = quoted.includes('\\') ? (JSON.parse(quoted) as string) : quoted.slice(1, -1);
    return this.#keys.includes(key) ? key : undefined;
  }

  #endValue(): true {
    if (this.#depth === 1 && this.#key !== undefined)
      this.members.set(this.#key, this.#text.slice(this.#valueStart, this.at));
    this.#expected = 'separator';
    return true;
  }

  #step(expected: Expected): true {
    this.at++;
    this.#expected = expected;
    return true;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.#text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }
}
