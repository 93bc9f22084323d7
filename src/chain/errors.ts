// What can stop a follower. Each message is safe to show: none holds a node's URL.
import type { BlockRef } from '../models/ledger/saved-ledger.js';

/** The flags do not fit the node, or a stored file. Trying again would not help. */
export class WrongSetUp extends Error {
  override readonly name = 'WrongSetUp';
}

/** The logs that were read contradict themselves or the Hub, which proves that one is missing. */
export class LostLog extends Error {
  override readonly name = 'LostLog';
  readonly block: number;
  readonly proof: string;

  constructor(block: number, proof: string) {
    super(`the node has left out a log at or before block ${block}: ${proof}`);
    this.block = block;
    this.proof = proof;
  }
}

/** The chain no longer holds any of the blocks that we could go back to. */
export class DeepReorg extends Error {
  override readonly name = 'DeepReorg';
  readonly block: number;

  constructor({ number, hash }: BlockRef) {
    super(
      hash === undefined
        ? `the chain's block ${number} has another timestamp than the file that we started from`
        : `a reorg has dropped block ${number}, which is as far back as we can undo`,
    );
    this.block = number;
  }
}

const HISTORY_ADVICE =
  'Use a node that keeps its history, or start with --load and a newer file from pathfinder sync';

export class HistoryMissing extends Error {
  override readonly name = 'HistoryMissing';

  constructor(block: number, evidence: string) {
    super(`the history at block ${block} is missing: ${evidence}. ${HISTORY_ADVICE}`);
  }
}
