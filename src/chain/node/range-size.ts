// How many blocks to ask for at once. No number is read from a refusal: every node words its limit
// differently, and a few halvings find it as well.
import { type NodeFault, wordingOf } from './faults.js';

/** What Erigon allows by default, and after which one release of Nethermind stopped scanning. */
const FIRST_BLOCKS = 1000;
const MOST_BLOCKS = 100_000;
/** Below the common limits on results, which are 10,000 and 20,000. It makes 5 MB of JSON. */
export const WANTED_LOGS = 8000;
/** Answers to wait for before trying past a limit. A limit that is still there doubles the wait. */
const [LEAST_PATIENCE, MOST_PATIENCE] = [4, 512];

const [FEW_ATTEMPTS, MANY_ATTEMPTS] = [2, 6];

export class RangeSize {
  /** From the density of logs. */
  #wanted = FIRST_BLOCKS;
  /** From refusals. */
  #limit = MOST_BLOCKS;
  /** The limit before the present try past it. */
  #knownGood = 0;
  #patience = LEAST_PATIENCE;
  #answers = 0;
  #scanned = FIRST_BLOCKS;
  #mostAnswered = 0;
  /** Unknown words that have outlasted all patience, and so must be about size. */
  readonly #sizeWordings = new Set<string>();

  /** For a new range. */
  get blocks(): number {
    return Math.min(this.#wanted, this.#limit, 2 * this.#scanned);
  }

  get limit(): number {
    return this.#limit;
  }

  /** The node has been seen to find a log this far into a range. Beyond, silence proves nothing. */
  get scanned(): number {
    return this.#scanned;
  }

  /** How often to try before asking for less. Unknown words may mean "slow down" as well. */
  attemptsAfter(fault: NodeFault, blocks: number): number | undefined {
    if (['size', 'timeout', 'filter'].includes(fault.kind)) return 1;
    if (fault.kind === 'wrong' || fault.kind === 'pruned') return FEW_ATTEMPTS;
    if (fault.kind !== 'unknown') return undefined;
    if (this.#sizeWordings.has(wordingOf(fault))) return 1;
    return blocks > this.#mostAnswered ? FEW_ATTEMPTS : MANY_ATTEMPTS;
  }

  noteAnswer(blocks: number, blocksToLastLog: number): void {
    this.#mostAnswered = Math.max(this.#mostAnswered, blocks);
    this.#scanned = Math.max(this.#scanned, blocksToLastLog);
    if (blocks < this.#limit || ++this.#answers < this.#patience) return;
    // The last try past the limit has held.
    if (this.#knownGood > 0) this.#patience = LEAST_PATIENCE;
    this.#knownGood = this.#limit;
    this.#limit = Math.min(MOST_BLOCKS, 2 * this.#limit);
    this.#answers = 0;
  }

  noteRefusal(fault: NodeFault, blocks: number): void {
    if (blocks <= this.#mostAnswered) this.#sizeWordings.add(wordingOf(fault));
    // It was sent before the limit fell.
    if (blocks > this.#limit) return;
    const wasTry = blocks > this.#knownGood && this.#knownGood > 0;
    if (wasTry) this.#patience = Math.min(MOST_PATIENCE, 2 * this.#patience);
    this.#limit = wasTry ? this.#knownGood : Math.max(1, blocks >> 1);
    this.#knownGood = this.#answers = 0;
  }

  noteRange(blocks: number, logs: number): void {
    const growth = Math.min(2, WANTED_LOGS / logs);
    this.#wanted = Math.max(1, Math.round(blocks * growth));
  }
}
