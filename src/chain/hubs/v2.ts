// Circles v2: one ERC1155 Hub for all tokens, and a lift that deploys ERC20 wrappers of them.
import { minAmount } from '../../core/amount.js';
import { amountIn, AVATAR, datedAmount, dayIn } from '../../formats/sync/ledger-tables.js';
import { FOR_EVER, SHEETS, WRAPPER } from '../../formats/sync/ledger-tables.js';
import type { ChainSource, Edit, RowKey } from '../../formats/sync/saved-ledger.js';
import type { Block } from '../../models/shared/block.js';
import type { V2Change } from '../../models/v2/schema.js';
import { DAY_ZERO, dayOf, discount, MAX_BALANCE } from '../../models/v2/demurrage.js';
import type { Ledger, Row } from '../ledger/ledger.js';
import { wrongReply } from '../node/faults.js';
import type { Log } from '../node/replies.js';
import type { BlockWriter } from './block-writer.js';
import type { Hub, Question } from './hub.js';
import { bookV2, V2_TOPICS, wrapperAnnouncedBy } from './v2-events.js';
import { calldata, numberAt } from './words.js';

const { avatars, consenting, wrappers, approvals, trusts, balances } = SHEETS;

export class HubV2 implements Hub {
  readonly addresses: readonly string[];
  readonly topics = Object.values(V2_TOPICS);
  readonly needsDays = true;
  readonly password: Question;
  readonly #source: ChainSource;

  constructor(source: ChainSource) {
    this.#source = source;
    this.addresses = [source.hubAddress, source.liftAddress as string];
    this.password = {
      to: source.hubAddress,
      data: calldata('inflationDayZero()'),
      valueIn: (answer) => BigInt(numberAt(answer, 0) === BigInt(DAY_ZERO)),
    };
  }

  tokenAnnouncedBy(log: Log): string | undefined {
    return wrapperAnnouncedBy(log, this.#source);
  }

  tokensIn(ledger: Ledger): string[] {
    return Array.from(ledger.rows(wrappers), ({ first }) => first);
  }

  book(logs: readonly Log[], writer: BlockWriter): void {
    bookV2(logs, writer, this.#source);
  }

  dropExpired(ledger: Ledger, timestamp: number): void {
    const expired = ledger.rows(trusts, { where: (expiry) => expiry < timestamp });
    for (const { first, second } of expired) ledger.set(trusts, first, second, 0n);
  }

  changeOf(ledger: Ledger, edits: readonly Edit[], block: Block): V2Change {
    const edited = (name: string): (Edit & Row)[] =>
      edits
        .filter(({ sheet }) => sheet === name)
        .map((edit) => ({ ...edit, value: ledger.get(name, edit.first, edit.second) }));
    const [avatarRows, wrapperRows, consentRows] = [avatars, wrappers, consenting].map(edited);
    const holding = (rows: Row[], wanted: bigint): string[] =>
      rows.filter(({ value }) => value === wanted).map(({ first }) => first);
    const router = this.#source.routerAddress;
    return {
      kind: 'v2',
      block,
      // After a reorg an address may have registered as something else.
      unregistered: [...avatarRows, ...wrapperRows]
        .filter(({ old }) => old)
        .map((row) => row.first),
      notConsenting: holding(consentRows, 0n),
      consenting: holding(consentRows, 1n),
      humans: holding(avatarRows, AVATAR.human),
      organizations: holding(avatarRows, AVATAR.organization),
      groups: [
        ...holding(avatarRows, AVATAR.group).map((address) => ({ address })),
        ...holding(avatarRows, AVATAR.baseGroup).map((address) => ({ address, router })),
      ],
      wrappers: wrapperRows
        .filter(({ value }) => value > 0n)
        .map((row) => ({
          address: row.first,
          avatar: row.second,
          static: row.value === WRAPPER.static,
        })),
      trusts: edited(trusts).map(({ first, second, value }) => ({
        truster: first,
        trustee: second,
        expiry: value < FOR_EVER ? Number(value) : undefined,
      })),
      balances: edited(balances).map(({ first, second, value }) => ({
        holder: first,
        token: second,
        amount: amountIn(value),
        day: dayIn(value),
      })),
      approvals: edited(approvals).map(({ first, second, value }) => ({
        router: first,
        operator: second,
        approved: value > 0n,
      })),
    };
  }

  questionAbout(ledger: Ledger, row: RowKey, { timestamp }: Block): Question {
    const { sheet, first, second } = row;
    const to = this.#source.hubAddress;
    if (sheet === balances) return this.#balanceQuestion(ledger, row, dayOf(timestamp));
    if (sheet === trusts) {
      const ours = ledger.get(trusts, first, second);
      const valueIn = (answer: string): bigint => {
        const expiry = minAmount(numberAt(answer, 1), FOR_EVER);
        // An expired trust may have been dropped.
        return expiry < timestamp && ours === 0n ? 0n : expiry;
      };
      return { to, data: calldata('trustMarkers(address,address)', first, second), valueIn };
    }
    const data =
      sheet === consenting
        ? calldata('advancedUsageFlags(address)', first)
        : calldata('isApprovedForAll(address,address)', first, second);
    return { to, data, valueIn: (answer) => numberAt(answer, 0) & 1n };
  }

  #balanceQuestion(ledger: Ledger, { first, second }: RowKey, today: number): Question {
    const ours = ledger.get(balances, first, second);
    const avatar = ledger.partnerOf(wrappers, 'first', second);
    if (avatar && ledger.get(wrappers, second, avatar) === WRAPPER.static) {
      const valueIn = (answer: string): bigint => balanceThat(numberAt(answer, 0));
      const balanceThat = (units: bigint): bigint =>
        units === amountIn(ours) ? ours : datedAmount(checked(units), today);
      return { to: second, data: calldata('balanceOf(address)', first), valueIn };
    }
    const valueIn = (answer: string): bigint =>
      storedBalance(numberAt(answer, 0), numberAt(answer, 1), today, dayIn(ours));
    return avatar
      ? { to: second, data: calldata('balanceOfOnDay(address,uint64)', first, today), valueIn }
      : {
          to: this.#source.hubAddress,
          data: calldata('balanceOfOnDay(address,uint256,uint64)', first, second, today),
          valueIn,
        };
  }
}

/**
 * The Hub tells today's balance and what demurrage has taken, but not since when. That is the day
 * from which the discount comes out as it says. For a speck of a balance, several do.
 */
function storedBalance(balance: bigint, lost: bigint, today: number, likelyDay: number): bigint {
  const amount = checked(balance + lost);
  if (discount(amount, today - likelyDay) === balance) return datedAmount(amount, likelyDay);
  let [earliest, latest] = [0, today];
  while (earliest < latest) {
    const day = (earliest + latest + 1) >> 1;
    if (discount(amount, today - day) > balance) latest = day - 1;
    else earliest = day;
  }
  if (discount(amount, today - latest) === balance) return datedAmount(amount, latest);
  throw wrongReply('a balance that no day explains');
}

function checked(amount: bigint): bigint {
  if (amount > MAX_BALANCE) throw wrongReply('a balance of more than there can be');
  return amount;
}
