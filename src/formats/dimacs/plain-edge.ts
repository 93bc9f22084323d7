import type { LineReader } from '../io/lines.js';

const [LETTER_A, SPACE, TAB, ZERO] = Array.from('a \t0', (text) => text.charCodeAt(0));
/** A number holds any whole number of this many digits exactly. */
const MAX_DIGITS = 15;
const NOT_PLAIN = -1;

/**
 * Reads the usual DIMACS line, such as `a 1 2 30`, straight from its bytes, which is many times
 * faster than through a string. Any other line, and so every fault, is left to the general reader.
 */
export class PlainEdge {
  from = 0;
  to = 0;
  capacity = 0;
  readonly #nodeCount: number;
  #at = 0;

  constructor(nodeCount: number) {
    this.#nodeCount = nodeCount;
  }

  /** Whether the present line is such an edge. If so, the fields now describe it. */
  read(line: LineReader): boolean {
    if (line.bytes[line.start] !== LETTER_A) return false;
    this.#at = line.start + 1;
    this.from = this.#nextNumber(line);
    this.to = this.#nextNumber(line);
    this.capacity = this.#nextNumber(line);
    this.#skipBlanks(line);
    const isWhole = this.#at === line.end && this.capacity !== NOT_PLAIN;
    return isWhole && this.#isNode(this.from) && this.#isNode(this.to);
  }

  #isNode(node: number): boolean {
    return node >= 1 && node <= this.#nodeCount;
  }

  #nextNumber(line: LineReader): number {
    if (!this.#skipBlanks(line)) return NOT_PLAIN;
    const { bytes, end } = line;
    const start = this.#at;
    let at = start;
    let number = 0;
    for (; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) {
      number = 10 * number + (bytes[at] - ZERO);
    }
    this.#at = at;
    return at > start && at - start <= MAX_DIGITS ? number : NOT_PLAIN;
  }

  /** Returns whether there were any. */
  #skipBlanks({ bytes, end }: LineReader): boolean {
    const start = this.#at;
    while (this.#at < end && (bytes[this.#at] === SPACE || bytes[this.#at] === TAB)) this.#at++;
    return this.#at > start;
  }
}
