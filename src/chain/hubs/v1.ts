// Circles v1: a Hub that logs sign-ups and trust, and an ERC20 contract for each person's token.
import { SHEETS } from '../../formats/sync/ledger-tables.js';
import type { ChainSource, Edit, RowKey } from '../../formats/sync/saved-ledger.js';
import type { Balance, Trust, V1Change } from '../../models/v1/schema.js';
import type { Block } from '../../models/shared/block.js';
import { LostLog } from '../errors.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Eth } from '../node/eth.js';
import { wrongReply } from '../node/faults.js';
import type { Log } from '../node/replies.js';
import type { BlockWriter } from './block-writer.js';
import type { Hub, Question } from './hub.js';
import {
  addressIn,
  addressInTopic,
  addressWordAt,
  calldata,
  createdAddress,
  numberAt,
} from './words.js';
import { isNobody, topicAt, topicOf, TRANSFER, TRUST } from './words.js';

const { people, organizations, trusts, balances } = SHEETS;
const SIGNUP = topicOf('Signup(address,address)');
const ORGANIZATION_SIGNUP = topicOf('OrganizationSignup(address)');

const firstWord = (answer: string): bigint => numberAt(answer, 0);

export class HubV1 implements Hub {
  readonly addresses: readonly string[];
  readonly topics = [SIGNUP, ORGANIZATION_SIGNUP, TRUST];
  readonly needsDays = false;
  readonly password: Question;
  readonly #address: string;

  constructor({ hubAddress }: ChainSource) {
    this.addresses = [(this.#address = hubAddress)];
    this.password = { to: hubAddress, data: calldata('period()'), valueIn: firstWord };
  }

  tokenAnnouncedBy(log: Log): string | undefined {
    const isSignup = log.address === this.#address && log.topics[0] === SIGNUP;
    const token = isSignup ? addressWordAt(log.data, 0) : undefined;
    return token && addressIn(token);
  }

  tokensIn(ledger: Ledger): string[] {
    return Array.from(ledger.rows(people), ({ second }) => second);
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
    const { ledger } = writer;
    const before = ledger.size(people);
    for (const log of logs) {
      if (log.address !== this.#address) continue;
      const token = this.tokenAnnouncedBy(log);
      if (token) ledger.set(people, addressInTopic(log, 1), token, 1n);
      if (log.topics[0] !== ORGANIZATION_SIGNUP) continue;
      const organization = addressInTopic(log, 1);
      ledger.set(organizations, organization, organization, 1n);
    }
    // The Hub creates nothing but tokens, so their addresses follow from their count.
    for (let count = before + 1; count <= ledger.size(people); count++) {
      const token = createdAddress(this.#address, count);
      if (!ledger.partnerOf(people, 'second', token)) writer.lost(`sign-up ${count} is missing`);
    }
  }

  async checkComplete(ledger: Ledger, { number }: Block, eth: Eth): Promise<void> {
    const known = ledger.size(people);
    const nonce = (await eth.ifPossible((eth) => eth.nonce(this.#address, number))) ?? 0;
    if (nonce - 1 > known) throw new LostLog(number, `sign-up ${known + 1} is missing`);
  }

  changeOf(ledger: Ledger, edits: readonly Edit[], block: Block): V1Change {
    const edited = (name: string): Edit[] => edits.filter(({ sheet }) => sheet === name);
    const isPerson = (address: string): boolean => !!ledger.partnerOf(people, 'first', address);
    const isOrganization = (address: string): boolean => ledger.get(organizations, address) > 0n;
    const trustOf = ({ first, second }: RowKey): Trust => ({
      truster: first,
      tokenOwner: second,
      percent: isPerson(second) ? Number(ledger.get(trusts, first, second)) : 0,
    });
    const balanceOf = ({ first, second }: RowKey): Balance => ({
      holder: first,
      tokenOwner: second,
      amount: ledger.get(balances, first, second),
    });
    // Trust in an address begins to count with its sign-up, and ends if a reorg takes that back.
    const turned = edited(people).map(({ first }) => first);
    const counts = ({ second }: Edit): boolean => isPerson(second) || turned.includes(second);
    const woken = turned.length > 0 ? [...ledger.rows(trusts, { seconds: turned })] : [];
    const signedUp = edited(organizations).map(({ first }) => first);
    return {
      kind: 'v1',
      block,
      organizations: signedUp.filter(isOrganization),
      notOrganizations: signedUp.filter((address) => !isOrganization(address)),
      trusts: [...edited(trusts).filter(counts), ...woken].map(trustOf),
      balances: edited(balances).map(balanceOf),
    };
  }

  questionAbout(ledger: Ledger, { sheet, first, second }: RowKey): Question | undefined {
    if (sheet === trusts) {
      const data = calldata('limits(address,address)', first, second);
      return { to: this.#address, data, valueIn: percentIn };
    }
    const to = ledger.partnerOf(people, 'first', second);
    if (to === undefined) return undefined;
    return { to, data: calldata('balanceOf(address)', first), valueIn: firstWord };
  }
}

function bookTrust(log: Log, writer: BlockWriter): void {
  const { ledger } = writer;
  const truster = addressInTopic(log, 1);
  if (!ledger.partnerOf(people, 'first', truster) && ledger.get(organizations, truster) === 0n) {
    writer.missing(`${truster} trusts without having signed up`);
  }
  writer.override(log, trusts, truster, topicAt(log, 2), percentIn(log.data));
}

function bookTransfer(log: Log, writer: BlockWriter): void {
  const owner = writer.ledger.partnerOf(people, 'second', log.address);
  if (owner === undefined) return;
  const [from, to] = [topicAt(log, 1), topicAt(log, 2)];
  const amount = numberAt(log.data, 0);
  // Anyone can log a transfer of nothing between any two addresses.
  if (amount === 0n) return;
  if (!isNobody(from)) writer.changeBalance(from, owner, (old) => old - amount);
  if (!isNobody(to)) writer.changeBalance(to, owner, (old) => old + amount);
}

function percentIn(data: string): bigint {
  const percent = numberAt(data, 0);
  if (percent > 100n) throw wrongReply('a trust of more than 100 percent');
  return percent;
}
