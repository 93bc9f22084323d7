// Circles v1: a Hub that logs sign-ups and trust, and an ERC20 contract for each person's token.
import type { ChainSource } from '../../models/ledger/saved-ledger.js';
import { V1_TABLES } from '../../models/v1/ledger-tables.js';
import type { MutableTables } from '../ledger/mutable-tables.js';
import { wrongReply } from '../node/faults.js';
import type { Log } from '../node/replies.js';
import { addressIn, addressInTopic, addressWordAt, createdAddress, numberAt } from './abi.js';
import { isNobody, topicAt, topicOf, TRANSFER, TRUST } from './abi.js';
import type { BlockWriter } from './block-writer.js';
import type { Decoder } from './decoder.js';

const { people, organizations, trusts } = V1_TABLES;
const SIGNUP = topicOf('Signup(address,address)');
const ORGANIZATION_SIGNUP = topicOf('OrganizationSignup(address)');

export class V1Decoder implements Decoder {
  readonly addresses: readonly string[];
  readonly topics = [SIGNUP, ORGANIZATION_SIGNUP, TRUST];
  readonly needsDays = false;
  readonly #address: string;

  constructor({ hubAddress }: ChainSource) {
    this.#address = hubAddress;
    this.addresses = [hubAddress];
  }

  tokenAnnouncedBy(log: Log): string | undefined {
    const isSignup = log.address === this.#address && log.topics[0] === SIGNUP;
    const token = isSignup ? addressWordAt(log.data, 0) : undefined;
    return token && addressIn(token);
  }

  tokensIn(tables: MutableTables): string[] {
    return Array.from(tables.rows(people), ({ second }) => second);
  }

  book(logs: readonly Log[], writer: BlockWriter): void {
    // A sign-up logs its bonus and its trust before itself.
    this.#bookSignups(logs, writer);
    for (const log of logs) {
      const [topic] = log.topics;
      if (topic === TRANSFER) bookTransfer(log, writer);
      else if (topic === TRUST && log.address === this.#address) bookTrust(log, writer);
    }
  }

  #bookSignups(logs: readonly Log[], writer: BlockWriter): void {
    const { tables } = writer;
    const before = tables.size(people);
    for (const log of logs) {
      if (log.address !== this.#address) continue;
      const token = this.tokenAnnouncedBy(log);
      if (token) tables.set(people, addressInTopic(log, 1), token, 1n);
      if (log.topics[0] !== ORGANIZATION_SIGNUP) continue;
      const organization = addressInTopic(log, 1);
      tables.set(organizations, organization, organization, 1n);
    }
    // The Hub creates nothing but tokens, so their addresses follow from their count.
    for (let count = before + 1; count <= tables.size(people); count++) {
      const token = createdAddress(this.#address, count);
      if (!tables.partnerOf(people, 'second', token)) writer.fail(`sign-up ${count} is missing`);
    }
  }
}

function bookTrust(log: Log, writer: BlockWriter): void {
  const { tables } = writer;
  const truster = addressInTopic(log, 1);
  if (!tables.partnerOf(people, 'first', truster) && tables.get(organizations, truster) === 0n) {
    writer.failUnlessImported(`${truster} trusts without having signed up`);
  }
  writer.override(log, trusts, truster, topicAt(log, 2), percentIn(log.data));
}

function bookTransfer(log: Log, writer: BlockWriter): void {
  const owner = writer.tables.partnerOf(people, 'second', log.address);
  if (owner === undefined) return;
  const [from, to] = [topicAt(log, 1), topicAt(log, 2)];
  const amount = numberAt(log.data, 0);
  // Anyone can log a transfer of nothing between any two addresses.
  if (amount === 0n) return;
  if (!isNobody(from)) writer.changeBalance(from, owner, (old) => old - amount);
  if (!isNobody(to)) writer.changeBalance(to, owner, (old) => old + amount);
}

export function percentIn(data: string): bigint {
  const percent = numberAt(data, 0);
  if (percent > 100n) throw wrongReply('a trust of more than 100 percent');
  return percent;
}
