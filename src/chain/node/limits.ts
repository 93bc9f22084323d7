// All that has been learnt about a node from its replies. The readers of logs keep nothing themselves.
import { RangeSize } from './range-size.js';

/** Geth's limit. */
export const MOST_ADDRESSES = 1000;
const MOST_CONFIRMATIONS = 6;

export class NodeLimits {
  rangeSize = new RangeSize();
  /** The most addresses to put into one filter. */
  addressesPerFilter = MOST_ADDRESSES;
  /** Whether it takes a filter with no address. */
  mayOmitAddresses = true;
  /** Blocks in a row for which it gave no receipts. */
  receiptMisses = 0;

  /** How often a reply must be repeated before we believe that nothing is left out. */
  confirmations = 1;
  /** The most addresses that a filter has been answered with. Without any, it counts as infinite. */
  widestFilter = 0;
  /** The most logs in a reply for a range. */
  longestReply = 0;

  /** It has left out a log, so from now on its silence is questioned more. */
  noteShortReply(): void {
    this.confirmations = Math.min(MOST_CONFIRMATIONS, this.confirmations + 1);
  }

  /** What a node in trouble has refused may be granted later, or by the next. */
  forgetRefusals(): void {
    this.rangeSize = new RangeSize();
    this.addressesPerFilter = MOST_ADDRESSES;
    this.mayOmitAddresses = true;
    this.receiptMisses = 0;
  }
}
