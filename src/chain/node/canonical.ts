// Whether a block of ours is still on the node's chain.
import type { BlockRef } from '../../models/ledger/saved-ledger.js';
import { HistoryMissing } from '../errors.js';
import type { Eth } from './eth.js';
import { isFault } from './faults.js';
import type { Header } from './replies.js';

/** A node that lacks a block this far below one that it has is pruned, and not merely behind. */
const OLD_BLOCKS = 256;

/** `tip` is a header that the node has just given. */
export async function isCanonical(eth: Eth, ours: BlockRef, tip?: Header): Promise<boolean> {
  // The block before the first has neither hash nor time, and a file's may have only its time.
  if (ours.hash === undefined && ours.timestamp === 0) return true;
  const theirs = await pastHeader(eth, ours.number, tip);
  return ours.hash === undefined ? ours.timestamp === theirs.timestamp : ours.hash === theirs.hash;
}

/** Throws a `HistoryMissing` if the node has dropped it. */
export async function pastHeader(eth: Eth, number: number, tip?: Header): Promise<Header> {
  if (number === tip?.number) return tip;
  try {
    return await eth.header(number);
  } catch (error) {
    const isOld = tip !== undefined && number < tip.number - OLD_BLOCKS;
    const isGone = isFault(error, 'pruned') || (isOld && isFault(error, 'behind'));
    throw isGone ? new HistoryMissing(number, (error as Error).message) : error;
  }
}
