// The little of the ABI that the Hubs' logs and getters need. Slicing is 30 times as fast as a
// general decoder, and a first sync decodes tens of millions of logs.
import { keccak_256 } from '@noble/hashes/sha3.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { wrongReply } from '../node/faults.js';
import type { Log } from '../node/replies.js';

/** Address zero, as a topic. */
const NOBODY = `0x${'0'.repeat(64)}`;

const WORD_DIGITS = 64;
const WORD_BYTES = 32;
const ADDRESS_DIGITS = 40;
const ADDRESS_PADDING = '0'.repeat(WORD_DIGITS - ADDRESS_DIGITS);
const ZERO_DIGIT = 0x30;

export const topicOf = (signature: string): string =>
  `0x${bytesToHex(keccak_256(utf8ToBytes(signature)))}`;

/** ERC20's. ERC721's has the same topic, so the emitter must be looked at first. */
export const TRANSFER = topicOf('Transfer(address,address,uint256)');
/** The same in both Hubs, with a percentage in one and an expiry in the other. */
export const TRUST = topicOf('Trust(address,address,uint256)');

/** A word that ends in an address. A ledger takes it as it is, which saves a string for each. */
export function topicAt({ topics }: Log, index: number): string {
  const topic = topics[index] as string | undefined;
  if (topic?.length !== 2 + WORD_DIGITS) throw wrongReply('a log with malformed topics');
  return topic;
}

/** Its last digit settles it for most, before the 24 zeros that all words share are compared. */
export const isNobody = (topic: string): boolean =>
  topic[topic.length - 1] === '0' && topic === NOBODY;

export const addressIn = (word: string): string => `0x${word.slice(-ADDRESS_DIGITS)}`;
export const addressInTopic = (log: Log, index: number): string => addressIn(topicAt(log, index));

export function numberAt(data: string, index: number): bigint {
  const start = startOfWord(data, index);
  const end = start + WORD_DIGITS;
  // Most digits are leading zeros, which `BigInt` is slow to skip.
  let first = start;
  while (first < end - 1 && data.charCodeAt(first) === ZERO_DIGIT) first++;
  try {
    return BigInt(`0x${data.slice(first, end)}`);
  } catch {
    throw wrongReply('data that is not hex');
  }
}

/** Undefined if the word is too large for an address. */
export function addressWordAt(data: string, index: number): string | undefined {
  const start = startOfWord(data, index);
  if (!data.startsWith(ADDRESS_PADDING, start)) return undefined;
  return data.slice(start, start + WORD_DIGITS);
}

/** Where the words of a dynamic list lie, given the place of its offset. */
export function listAt(data: string, index: number): { start: number; length: number } {
  const lengthAt = Number(numberAt(data, index)) / WORD_BYTES;
  const length = Number(numberAt(data, lengthAt));
  startOfWord(data, lengthAt + length);
  return { start: lengthAt + 1, length };
}

function startOfWord(data: string, index: number): number {
  const start = 2 + index * WORD_DIGITS;
  if (data.length < start + WORD_DIGITS) throw wrongReply('data that is too short');
  return start;
}

/** The calldata of a function whose arguments are addresses and numbers. */
export function calldata(signature: string, ...args: (string | number)[]): string {
  const words = args.map((arg) => BigInt(arg).toString(16).padStart(WORD_DIGITS, '0'));
  return topicOf(signature).slice(0, 10) + words.join('');
}

/** The address of the contract that `creator` makes with a nonce above zero. */
export function createdAddress(creator: string, nonce: number): string {
  const digits = nonce.toString(16);
  const number = Buffer.from(digits.padStart(digits.length + (digits.length % 2), '0'), 'hex');
  const encodedNonce = nonce < 0x80 ? [nonce] : [0x80 + number.length, ...number];
  const list = [0x80 + 20, ...Buffer.from(creator.slice(2), 'hex'), ...encodedNonce];
  return `0x${bytesToHex(keccak_256(Uint8Array.of(0xc0 + list.length, ...list)).subarray(12))}`;
}
