// The few shapes that we read from a node, each checked as it is read. Logs come by the million, so
// they are checked only as far as every contract's logs agree. A decoder checks the rest.
import { NodeFault, wrongReply } from './faults.js';

export interface Header {
  readonly number: number;
  readonly timestamp: number;
  readonly hash: string;
  readonly parentHash: string;
  readonly logsBloom: string;
  /** Their hashes. */
  readonly transactions: readonly string[];
}

/** The address and the first topic are in lower case. */
export interface Log {
  address: string;
  readonly topics: string[];
  readonly data: string;
  readonly block: number;
  readonly transaction: number;
  /** Some nodes repeat it, or get it wrong. */
  readonly index: number;
  /** Zero if the node left it out. */
  timestamp: number;
  /** The order of the logs of its transaction is a guess. */
  isUnordered: boolean;
}

export const hex = (quantity: number): string => `0x${quantity.toString(16)}`;

export function quantityOf(value: unknown, what: string): number {
  const quantity = typeof value === 'string' && value !== '' ? Number(value) : value;
  if (Number.isSafeInteger(quantity) && (quantity as number) >= 0) return quantity as number;
  throw wrongReply(`${what} that is no number`);
}

export function bytesOf(value: unknown): string {
  if (typeof value === 'string' && /^0x[0-9a-f]*$/i.test(value)) return value.toLowerCase();
  throw wrongReply('a result that is not hex');
}

const QUANTITY = /^0x[0-9a-f]{1,13}$/i;
const HASH = /^0x[0-9a-f]{64}$/i;

export function parseHeader(result: unknown, wanted: number | string): Header {
  if (result === null) throw new NodeFault('behind', `the node has no block ${wanted}`);
  const { number, timestamp, hash, parentHash, logsBloom, transactions } = (result ?? {}) as Fields;
  const matching = (pattern: RegExp, value: unknown): string => {
    if (isText(value) && pattern.test(value)) return value.toLowerCase();
    throw wrongReply(`a malformed header for block ${wanted}`);
  };
  const header = {
    number: Number(matching(QUANTITY, number)),
    timestamp: Number(matching(QUANTITY, timestamp)),
    hash: matching(HASH, hash),
    parentHash: matching(HASH, parentHash),
    logsBloom: isText(logsBloom) ? logsBloom : '0x',
    transactions: Array.isArray(transactions) && transactions.every(isText) ? transactions : [],
  };
  if (typeof wanted === 'number' && header.number !== wanted) {
    throw wrongReply(`block ${header.number} in place of block ${wanted}`);
  }
  return header;
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}

type Fields = Record<string, unknown>;

/** The blocks that a list of logs must keep to. */
export interface Expected {
  readonly from: number;
  readonly to: number;
  readonly hash?: string;
}

export function parseLogs(result: unknown, expected: Expected): Log[] {
  if (!Array.isArray(result)) throw wrongReply('logs that are no list');
  return result.map((fields: Fields | null) => parseLog(fields ?? {}, expected));
}

function parseLog(fields: Fields, expected: Expected): Log {
  validateLogShape(fields);
  const { address, topics, data } = fields;
  if (topics.length > 0) topics[0] = topics[0].toLowerCase();
  const block = quantityOf(fields.blockNumber, "a log's block");
  validateLogBlock(fields, block, expected);
  return {
    address: address.toLowerCase(),
    topics,
    data,
    block,
    transaction: Number(fields.transactionIndex) || 0,
    index: Number(fields.logIndex) || 0,
    timestamp: Number(fields.blockTimestamp) || 0,
    isUnordered: false,
  };
}

function validateLogShape(
  fields: Fields,
): asserts fields is Fields & Pick<Log, 'address' | 'topics' | 'data'> {
  const { address, topics, data } = fields;
  const hasTopics = Array.isArray(topics) && topics.every((topic) => typeof topic === 'string');
  if (typeof address === 'string' && typeof data === 'string' && hasTopics) return;
  throw wrongReply('a malformed log');
}

function validateLogBlock(fields: Fields, block: number, { from, to, hash }: Expected): void {
  const isOrphan = fields.removed === true || (hash !== undefined && !isOfBlock(fields, hash));
  if (block < from || block > to || isOrphan) {
    throw wrongReply('a log of a block that was not asked for');
  }
}

/** The logs of a block's receipts. Unlike a bare list of logs, these can be counted. */
export function parseReceipts(result: unknown, { number, hash }: Header, count: number): Log[] {
  validateReceiptCount(result, count, number);
  return result.flatMap((receipt) => {
    if (!isOfBlock(receipt, hash)) throw wrongReply('a receipt of a block that was not asked for');
    return parseLogs(receipt.logs, { from: number, to: number, hash });
  });
}

function validateReceiptCount(
  result: unknown,
  count: number,
  block: number,
): asserts result is Fields[] {
  if (Array.isArray(result) && result.length === count && !result.includes(null)) return;
  throw new NodeFault('behind', `the node lacks receipts of block ${block}`);
}

function isOfBlock({ blockHash }: Fields, hash: string): boolean {
  return String(blockHash).toLowerCase() === hash;
}
