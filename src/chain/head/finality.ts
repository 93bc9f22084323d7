import type { Eth } from '../node/eth.js';

/** Blocks that can be undone: those since the finalized one, within these bounds. */
const [LEAST_DEPTH, DEPTH_WITHOUT_FINALITY, MOST_DEPTH] = [64, 256, 16_384];
const BLOCKS_BETWEEN_CHECKS = 32;

/** Where history ends and the head begins. */
export class Finality {
  #block = -Infinity;
  #askedAt = -Infinity;

  /** The last block that we take for final, given the node's newest. */
  async blockAt(eth: Eth, newest: number): Promise<number> {
    if (Math.abs(newest - this.#askedAt) >= BLOCKS_BETWEEN_CHECKS) {
      const finalized = await eth.ifPossible((eth) => eth.header('finalized'));
      const depth = finalized ? newest - finalized.number : DEPTH_WITHOUT_FINALITY;
      this.#block = newest - Math.min(Math.max(depth, LEAST_DEPTH), MOST_DEPTH);
      this.#askedAt = newest;
    }
    return this.#block;
  }
}
