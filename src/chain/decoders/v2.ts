// Circles v2: one ERC1155 Hub for all tokens, and a lift that deploys ERC20 wrappers of them. The Hub
// logs its demurrage as a burn whenever it touches a balance, so an amount is a plain sum, true on
// the day of its last transfer.
import { minAmount } from '../../core/amount.js';
import type { ChainSource } from '../../models/ledger/saved-ledger.js';
import { dayOf } from '../../models/v2/demurrage.js';
import { amountIn, AVATAR, datedAmount, FOR_EVER } from '../../models/v2/ledger-tables.js';
import { V2_TABLES, WRAPPER_TYPE } from '../../models/v2/ledger-tables.js';
import type { MutableTables } from '../ledger/mutable-tables.js';
import { wrongReply } from '../node/faults.js';
import type { Log } from '../node/replies.js';
import { addressIn, addressInTopic, addressWordAt, listAt, isNobody, numberAt } from './abi.js';
import { topicAt, topicOf, TRANSFER, TRUST } from './abi.js';
import type { BlockWriter } from './block-writer.js';
import type { Decoder } from './decoder.js';

const { avatars, consenting, wrappers, approvals, trusts, balances } = V2_TABLES;

const V2_TOPICS = {
  human: topicOf('RegisterHuman(address,address)'),
  organization: topicOf('RegisterOrganization(address,string)'),
  group: topicOf('RegisterGroup(address,address,address,string,string)'),
  trust: TRUST,
  single: topicOf('TransferSingle(address,address,address,uint256,uint256)'),
  batch: topicOf('TransferBatch(address,address,address,uint256[],uint256[])'),
  flag: topicOf('SetAdvancedUsageFlag(address,bytes32)'),
  approval: topicOf('ApprovalForAll(address,address,bool)'),
  wrapper: topicOf('ERC20WrapperDeployed(address,address,uint8)'),
};

export class V2Decoder implements Decoder {
  readonly addresses: readonly string[];
  readonly topics = Object.values(V2_TOPICS);
  readonly needsDays = true;
  readonly #source: ChainSource;

  constructor(source: ChainSource) {
    this.#source = source;
    this.addresses = [source.hubAddress, source.liftAddress as string];
  }

  tokenAnnouncedBy(log: Log): string | undefined {
    return wrapperAnnouncedBy(log, this.#source);
  }

  tokensIn(tables: MutableTables): string[] {
    return Array.from(tables.rows(wrappers), ({ first }) => first);
  }

  book(logs: readonly Log[], writer: BlockWriter): void {
    const source = this.#source;
    // A human's first trust comes before its registration, and so may a wrapper's first transfer.
    for (const log of logs) bookRegistration(log, writer, source);
    for (const log of logs) {
      if (log.address === source.hubAddress) bookHubEvent(log, writer, source);
      else if (log.topics[0] === TRANSFER) bookWrapperTransfer(log, writer);
    }
  }

  dropExpired(tables: MutableTables, timestamp: number): void {
    const expired = tables.rows(trusts, { where: (expiry) => expiry < timestamp });
    for (const { first, second } of expired) tables.set(trusts, first, second, 0n);
  }
}

function wrapperAnnouncedBy(log: Log, { liftAddress }: ChainSource): string | undefined {
  const isAnnouncement = log.address === liftAddress && log.topics[0] === V2_TOPICS.wrapper;
  return isAnnouncement ? addressInTopic(log, 2) : undefined;
}

function bookRegistration(log: Log, { tables }: BlockWriter, source: ChainSource): void {
  const wrapper = wrapperAnnouncedBy(log, source);
  if (wrapper) {
    const kind = numberAt(log.data, 0) === 0n ? WRAPPER_TYPE.demurraged : WRAPPER_TYPE.static;
    tables.set(wrappers, wrapper, addressInTopic(log, 1), kind);
  }
  const kind = log.address === source.hubAddress && registeredKind(log, source);
  if (!kind) return;
  const avatar = addressInTopic(log, 1);
  tables.set(avatars, avatar, avatar, kind);
}

function registeredKind(log: Log, { policyAddress }: ChainSource): bigint | undefined {
  const [topic] = log.topics;
  if (topic === V2_TOPICS.human) return AVATAR.human;
  if (topic === V2_TOPICS.organization) return AVATAR.organization;
  if (topic !== V2_TOPICS.group) return undefined;
  return addressInTopic(log, 2) === policyAddress ? AVATAR.baseGroup : AVATAR.group;
}

function bookHubEvent(log: Log, writer: BlockWriter, { routerAddress }: ChainSource): void {
  const { topics, data } = log;
  if (topics[0] === V2_TOPICS.single) {
    bookHubTransfer(log, 0, 1, writer);
  } else if (topics[0] === V2_TOPICS.batch) {
    const [ids, amounts] = [listAt(data, 0), listAt(data, 1)];
    if (ids.length !== amounts.length) throw wrongReply('a batch with lists of two lengths');
    for (let at = 0; at < ids.length; at++) {
      bookHubTransfer(log, ids.start + at, amounts.start + at, writer);
    }
  } else if (topics[0] === V2_TOPICS.trust) {
    const [truster, trustee] = [topicAt(log, 1), topicAt(log, 2)];
    expectRegistered(truster, writer);
    const expiry = minAmount(numberAt(data, 0), FOR_EVER);
    if (truster !== trustee) writer.override(log, trusts, truster, trustee, expiry);
  } else if (topics[0] === V2_TOPICS.flag) {
    const avatar = addressInTopic(log, 1);
    writer.override(log, consenting, avatar, avatar, numberAt(data, 0) & 1n);
  } else if (topics[0] === V2_TOPICS.approval) {
    const [account, operator] = [addressInTopic(log, 1), addressInTopic(log, 2)];
    if (account !== routerAddress) return;
    writer.override(log, approvals, account, operator, numberAt(data, 0) & 1n);
  }
}

function bookHubTransfer(log: Log, idAt: number, amountAt: number, writer: BlockWriter): void {
  const [token, amount] = [addressWordAt(log.data, idAt), numberAt(log.data, amountAt)];
  // A transfer of nothing can name any id, even a wrapper's address, whose day it must not move.
  if (token === undefined) return;
  if (amount === 0n && writer.tables.partnerOf(wrappers, 'first', addressIn(token))) return;
  if (amount > 0n && isNobody(topicAt(log, 2))) expectRegistered(token, writer);
  bookTransfer(log, 2, token, amount, writer);
}

function bookWrapperTransfer(log: Log, writer: BlockWriter): void {
  if (!writer.tables.partnerOf(wrappers, 'first', log.address)) return;
  bookTransfer(log, 1, log.address, numberAt(log.data, 0), writer);
}

/** The sender is in the topic `fromAt`, and the receiver in the next. */
function bookTransfer(
  log: Log,
  fromAt: number,
  token: string,
  amount: bigint,
  writer: BlockWriter,
): void {
  const day = Math.max(0, dayOf(log.timestamp));
  const add = (holder: string, gain: bigint): void => {
    // A transfer of nothing moves the day of a balance that exists, and makes none.
    if (isNobody(holder) || (gain === 0n && !writer.tables.get(balances, holder, token))) return;
    writer.changeBalance(holder, token, (old) => datedAmount(amountIn(old) + gain, day));
  };
  add(topicAt(log, fromAt), -amount);
  add(topicAt(log, fromAt + 1), amount);
}

function expectRegistered(avatar: string, writer: BlockWriter): void {
  if (writer.tables.get(avatars, avatar) === 0n) {
    writer.failUnlessImported(`${addressIn(avatar)} trusts or mints without having registered`);
  }
}
