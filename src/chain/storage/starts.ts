// The places from which a follower can start: checkpoints, files, and the Hub's first block.
import { existsSync } from 'node:fs';
import type { Logger } from '../../core/logger.js';
import { messageOf } from '../../core/service-error.js';
import type { SavedLedger } from '../../models/ledger/saved-ledger.js';
import { WrongSetUp } from '../errors.js';
import type { ChainOptions } from '../options.js';
import { readStart } from './read-start.js';

export interface Start {
  readonly saved: SavedLedger;
  /** Undefined for the first block. */
  readonly path?: string;
}

export const oldestBlockOf = ({ undo, block }: SavedLedger): number =>
  (undo[0]?.parent ?? block).number;

export class Starts {
  readonly #options: ChainOptions;
  readonly #checkpoints: readonly string[];
  readonly #files: readonly string[];
  readonly #logger: Logger;

  /** A checkpoint may be absent or damaged. The user named the `files`, so they must be sound. */
  constructor(options: ChainOptions, checkpoints: string[], files: string[], logger: Logger) {
    this.#options = options;
    this.#checkpoints = checkpoints;
    this.#files = files;
    this.#logger = logger;
  }

  /** The newest. Throws if a file cannot be used, or if going on would overwrite another's state. */
  first(): Start {
    return this.#newest(Infinity, (error, path) => {
      if (error instanceof WrongSetUp || this.#files.includes(path)) throw error;
    }) as Start;
  }

  /** The newest that reaches back to before a block, or undefined if even the first does not. */
  before(block: number): Start | undefined {
    return this.#newest(block, () => undefined);
  }

  /** An empty ledger before the Hub's first block. */
  origin(): Start {
    const { source, firstBlock } = this.#options;
    const block = { number: Math.max(0, firstBlock - 1), timestamp: 0 };
    const empty = { addresses: new Uint8Array(), tables: new Map(), isImported: false, undo: [] };
    return { saved: { ...empty, source, block } };
  }

  #newest(before: number, onFailure: (error: unknown, path: string) => void): Start | undefined {
    let best: Start | undefined;
    for (const path of [...this.#checkpoints.filter(existsSync), ...this.#files]) {
      try {
        const saved = readStart(path, this.#options);
        const isNewer = saved.block.number > (best?.saved.block.number ?? -1);
        if (isNewer && oldestBlockOf(saved) < before) best = { saved, path };
      } catch (error) {
        onFailure(error, path);
        this.#logger.error({ error: messageOf(error) }, 'cannot start from a stored ledger');
      }
    }
    const origin = this.origin();
    return best ?? (origin.saved.block.number < before ? origin : undefined);
  }
}
