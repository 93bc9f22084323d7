// Walks the lists and objects of a JSON text, checks its grammar and knows the path to where it is.
import type { ErrorCode, PathfinderError } from '../../core/errors.js';
import { encodeText, lineError } from '../io/text.js';
import { MAX_JSON_DEPTH } from '../limits.js';
import { END_OF_TEXT, JsonTokens, QUOTE } from './tokens.js';

export const OPEN_LIST = 0x5b;
export const OPEN_OBJECT = 0x7b;
const CLOSE_LIST = 0x5d;
const CLOSE_OBJECT = 0x7d;
const COMMA = 0x2c;
const COLON = 0x3a;
const LOWER_N = 0x6e;

/** What `nextKey` returns in place of an index. */
export const NO_MORE_KEYS = -1;
export const OTHER_KEY = -2;

/** The keys that a kind of object may have: at most 31. */
export class JsonKeys {
  readonly names: readonly string[];
  readonly quoted: readonly Uint8Array[];
  /** By their outlines, the keys that must not pass for left out because of their spelling. */
  readonly #guarded: ReadonlyMap<string, string>;

  constructor(names: readonly string[], guarded = names) {
    this.names = names;
    this.quoted = names.map((name) => encodeText(`"${name}"`));
    this.#guarded = new Map(guarded.map((name) => [outline(name), name]));
  }

  /** The key that an unknown one was probably meant to be. */
  lookalike(other: string): string | undefined {
    return this.#guarded.size > 0 ? this.#guarded.get(outline(other)) : undefined;
  }
}

function outline(key: string): string {
  return key
    .toLowerCase()
    .replace(/[\s_-]/g, '')
    .replace('isation', 'ization');
}

const NO_KEYS = new JsonKeys([]);

/** A list or an object that is open. */
interface Level {
  /** Undefined for a list. */
  keys: JsonKeys | undefined;
  /** How many members have begun. */
  count: number;
  /** The present key, and a bit for each that has been met. */
  key: number;
  seen: number;
  /** Where it opened. */
  line: number;
  /** A key that was met in another spelling. */
  misspelt: { key: string; line: number } | undefined;
}

export class JsonReader extends JsonTokens {
  readonly #levels = Array.from({ length: MAX_JSON_DEPTH }, (): Level => {
    return { keys: undefined, count: 0, key: NO_MORE_KEYS, seen: 0, line: 0, misspelt: undefined };
  });
  #depth = 0;

  openList(): void {
    this.#open(OPEN_LIST, undefined);
  }

  /** Moves to the next item, or closes the list and returns false. */
  nextItem(): boolean {
    return this.#nextMember(CLOSE_LIST);
  }

  openObject(keys: JsonKeys): void {
    this.#open(OPEN_OBJECT, keys);
  }

  /** Moves to the next value, and returns its key's index or `OTHER_KEY`. Or closes the object. */
  nextKey(): number {
    const level = this.#levels[this.#depth - 1];
    const keys = level.keys ?? NO_KEYS;
    if (!this.#nextMember(CLOSE_OBJECT)) {
      const { misspelt, seen } = level;
      if (!misspelt || seen & (1 << keys.names.indexOf(misspelt.key))) return NO_MORE_KEYS;
      throw this.keyError(misspelt.key, 'is misspelt; write it exactly so', misspelt.line);
    }
    const likely = level.key < 0 ? 0 : level.key + 1;
    level.key = NO_MORE_KEYS;
    if (this.peek() !== QUOTE) throw this.unexpected('a key in double quotes');
    const key = this.#matchKey(keys, likely) ?? this.#readKey(keys, level);
    level.key = key;
    if (this.peek() !== COLON) throw this.unexpected('a colon after the key');
    this.at++;
    if (key === OTHER_KEY) return key;
    if (level.seen & (1 << key)) throw this.error('is given twice');
    level.seen |= 1 << key;
    return key;
  }

  skipValue(): void {
    const first = this.peek();
    if (first === OPEN_LIST) {
      for (this.openList(); this.nextItem();) this.skipValue();
    } else if (first === OPEN_OBJECT) {
      for (this.openObject(NO_KEYS); this.nextKey() !== NO_MORE_KEYS;) this.skipValue();
    } else {
      this.scalar();
    }
  }

  /** Consumes the next value if it is `null`. */
  skipNull(): boolean {
    if (this.peek() !== LOWER_N) return false;
    this.scalar();
    return true;
  }

  expectEnd(): void {
    if (this.peek() !== END_OF_TEXT) throw this.syntaxError('more text follows the end');
  }

  /** Where the reader is, such as `trusts[3].expiry`. Keys that are not ours stay unnamed. */
  get path(): string {
    const steps = this.#levels.slice(0, this.#depth).map(({ keys, count, key }) => {
      if (!keys) return count > 0 ? `[${count - 1}]` : '';
      return key >= 0 ? `.${keys.names[key]}` : '';
    });
    return steps.join('').replace(/^\./, '');
  }

  /** A complaint about the present value. */
  error(problem: string, code?: ErrorCode): PathfinderError {
    return this.lineError(`${this.path || 'the JSON'} ${problem}`, code);
  }

  /** A complaint about a key of the object that has just closed. */
  keyError(key: string, problem: string, line = this.#levels[this.#depth].line): PathfinderError {
    return lineError(line, `${this.path ? `${this.path}.` : ''}${key} ${problem}`);
  }

  protected override nearby(): string {
    return this.path && ` near ${this.path}`;
  }

  #open(bracket: number, keys: JsonKeys | undefined): void {
    const first = this.peek();
    if (first !== bracket) {
      if (first !== OPEN_LIST && first !== OPEN_OBJECT) this.scalar();
      throw this.error(`must be ${keys ? 'an object' : 'a list'}`);
    }
    if (this.#depth === MAX_JSON_DEPTH) {
      const problem = `nested deeper than the limit of ${MAX_JSON_DEPTH} levels`;
      throw this.lineError(problem, 'LIMIT_EXCEEDED');
    }
    this.at++;
    const level = this.#levels[this.#depth++];
    level.keys = keys;
    level.count = level.seen = 0;
    level.key = NO_MORE_KEYS;
    level.line = this.line;
    level.misspelt = undefined;
  }

  #nextMember(closer: number): boolean {
    const level = this.#levels[this.#depth - 1];
    const next = this.peek();
    if (next === closer) {
      this.at++;
      this.#depth--;
      return false;
    }
    if (level.count > 0) {
      if (next !== COMMA) throw this.unexpected(`a comma or ${String.fromCharCode(closer)}`);
      const commaLine = this.line;
      this.at++;
      if (this.peek() === closer) {
        const last = closer === CLOSE_LIST ? 'item of a list' : 'value of an object';
        throw this.syntaxError(`a comma follows the last ${last}`, commaLine);
      }
    }
    level.count++;
    return true;
  }

  /** Compares bytes in place, beginning with the key that is most likely. */
  #matchKey({ quoted }: JsonKeys, likely: number): number | undefined {
    const { bytes, at } = this;
    for (let tried = 0, key = likely; tried < quoted.length; tried++, key++) {
      if (key === quoted.length) key = 0;
      const wanted = quoted[key];
      let same = 1;
      while (same < wanted.length && bytes[at + same] === wanted[same]) same++;
      if (same < wanted.length || at + same > this.filled) continue;
      this.at += same;
      return key;
    }
    return undefined;
  }

  #readKey(keys: JsonKeys, level: Level): number {
    this.scalar();
    if (keys === NO_KEYS) return OTHER_KEY;
    const name = this.text();
    const key = keys.names.indexOf(name);
    if (key >= 0) return key;
    const meant = keys.lookalike(name);
    if (meant) level.misspelt ??= { key: meant, line: this.line };
    return OTHER_KEY;
  }
}
