// Reads the Circles v2 network file. docs/formats.md describes it.
import { ADDRESS_BYTES, formatAddress } from '../../core/address.js';
import { AddressList } from '../../core/address-list.js';
import { MAX_TIMESTAMP, DAY_ZERO, dayOf, MAX_BALANCE } from '../../models/v2/demurrage.js';
import { NO_ROUTER, type V2Table } from '../../models/v2/table.js';
import { AmountColumn } from '../../network/amount-column.js';
import { effectiveRows } from '../../network/row-index.js';
import type { ByteSource } from '../io/byte-source.js';
import { listReader, objectReader } from './objects.js';
import { JsonReader } from './reader.js';
import {
  readAddress,
  readAmountInto,
  readBoolean,
  readNumberBetween,
  readWholeNumber,
} from './values.js';
import { flagColumn, indexColumn, NumberColumn, valuesOf } from '../../network/number-column.js';
import { lineError } from '../io/text.js';
import { type Role, Roles } from './v2-roles.js';

export const V2_FILE_VERSION = 1;

const BALANCE_BYTES = MAX_BALANCE.toString(16).length / 2;
/** Stands for the file's day, which may be told only after the balances. */
const FILE_DAY = -1;

export function readV2Json(source: ByteSource): V2Table {
  return new V2FileReader(source).read();
}

class V2FileReader {
  readonly #json: JsonReader;
  readonly #addresses = new AddressList();
  readonly #roles: Roles;
  readonly #block = { number: 0, timestamp: 0 };
  #hub: string | undefined;
  readonly #humans = indexColumn();
  readonly #organizations = indexColumn();
  readonly #consenting = indexColumn();
  readonly #groups = { address: indexColumn(), router: indexColumn() };
  readonly #wrappers = { address: indexColumn(), avatar: indexColumn(), isStatic: flagColumn() };
  readonly #trusts = {
    truster: indexColumn(),
    trustee: indexColumn(),
    expiry: new NumberColumn<Float64Array>(Float64Array),
  };
  readonly #balances = { holder: indexColumn(), token: indexColumn(), day: indexColumn() };
  readonly #amounts = AmountColumn.empty();
  #latestBalance = { day: FILE_DAY, row: 0, line: 0 };
  readonly #approvals = { router: indexColumn(), operator: indexColumn(), approved: flagColumn() };

  constructor(source: ByteSource) {
    this.#json = new JsonReader(source);
    this.#roles = new Roles(this.#json);
  }

  read(): V2Table {
    const json = this.#json;
    const header = {
      circles: () => this.#checkHubVersion(),
      version: () => this.#checkFileVersion(),
      timestamp: () => this.#readTimestamp(),
    };
    objectReader(json, header, {
      block: () => (this.#block.number = readNumberBetween(json, 0, Number.MAX_SAFE_INTEGER)),
      hub: () => this.#readHub(),
      humans: listReader(json, this.#registering(this.#humans, 'a human')),
      organizations: listReader(json, this.#registering(this.#organizations, 'an organization')),
      consenting: listReader(json, this.#addressInto(this.#consenting)),
      groups: listReader(json, this.#groupReader()),
      wrappers: listReader(json, this.#wrapperReader()),
      trusts: listReader(json, this.#trustReader()),
      balances: listReader(json, this.#balanceReader()),
      approvals: listReader(json, this.#approvalReader()),
    })();
    json.expectEnd();
    return this.#table();
  }

  #checkHubVersion(): void {
    if (readWholeNumber(this.#json) !== 2) throw this.#json.error("must be 2, the Hub's version");
  }

  #checkFileVersion(): void {
    const version = readWholeNumber(this.#json);
    if (version === V2_FILE_VERSION) return;
    throw this.#json.error(
      version > V2_FILE_VERSION
        ? `is above ${V2_FILE_VERSION}, so the file needs a newer Pathfinder`
        : `must be ${V2_FILE_VERSION}`,
    );
  }

  #readTimestamp(): void {
    const timestamp = (this.#block.timestamp = readWholeNumber(this.#json));
    if (timestamp >= DAY_ZERO && timestamp <= MAX_TIMESTAMP) return;
    throw this.#json.error(`must be whole seconds since 1970, from ${DAY_ZERO} (day 0) on`);
  }

  #readHub(): void {
    const alone = new AddressList(1);
    readAddress(this.#json, alone);
    this.#hub = formatAddress(alone.bytes);
  }

  #addressInto(column: NumberColumn): () => void {
    return () => column.push(readAddress(this.#json, this.#addresses));
  }

  #registering(column: NumberColumn, role: Role): () => void {
    return () => {
      const account = readAddress(this.#json, this.#addresses);
      this.#roles.give(account, role);
      column.push(account);
    };
  }

  #groupReader(): () => void {
    const { address, router } = this.#groups;
    const read = objectReader(
      this.#json,
      { address: this.#registering(address, 'a group') },
      { router: this.#addressInto(router) },
    );
    return () => {
      read();
      router.padTo(address.length, NO_ROUTER);
    };
  }

  #wrapperReader(): () => void {
    const { address, avatar, isStatic } = this.#wrappers;
    return objectReader(this.#json, {
      address: this.#registering(address, 'a wrapper'),
      avatar: this.#registering(avatar, 'the avatar of a wrapper'),
      static: () => isStatic.push(Number(readBoolean(this.#json))),
    });
  }

  #trustReader(): () => void {
    const { truster, trustee, expiry } = this.#trusts;
    const readExpiry = (): void => {
      const seconds = readWholeNumber(this.#json);
      if (Number.isNaN(seconds)) throw this.#json.error('must be whole seconds since 1970');
      expiry.push(seconds);
    };
    const read = objectReader(
      this.#json,
      { truster: this.#addressInto(truster), trustee: this.#addressInto(trustee) },
      { expiry: readExpiry },
    );
    return () => {
      read();
      expiry.padTo(truster.length, Infinity);
    };
  }

  #balanceReader(): () => void {
    const { holder, token, day } = this.#balances;
    const read = objectReader(
      this.#json,
      {
        holder: this.#addressInto(holder),
        token: this.#addressInto(token),
        amount: () => this.#readAmount(),
      },
      { day: () => this.#readDay() },
    );
    return () => {
      read();
      day.padTo(holder.length, FILE_DAY);
    };
  }

  #readAmount(): void {
    const amounts = this.#amounts;
    readAmountInto(this.#json, amounts);
    if (amounts.stride > BALANCE_BYTES && amounts.get(amounts.length - 1) > MAX_BALANCE) {
      throw this.#json.error('must be at most 2^192 - 1 wei, which is all that the Hub can hold');
    }
  }

  #readDay(): void {
    const day = readNumberBetween(this.#json, 0, dayOf(MAX_TIMESTAMP));
    if (day > this.#latestBalance.day) {
      this.#latestBalance = { day, row: this.#balances.day.length, line: this.#json.line };
    }
    this.#balances.day.push(day);
  }

  #approvalReader(): () => void {
    const { router, operator, approved } = this.#approvals;
    const read = objectReader(
      this.#json,
      { router: this.#addressInto(router), operator: this.#addressInto(operator) },
      { approved: () => approved.push(Number(readBoolean(this.#json))) },
    );
    return () => {
      read();
      approved.padTo(router.length, 1);
    };
  }

  #table(): V2Table {
    return {
      kind: 'v2',
      addresses: this.#addresses.bytes,
      block: this.#block,
      ...(this.#hub && { hub: this.#hub }),
      humans: this.#humans.values,
      organizations: this.#organizations.values,
      consenting: this.#consenting.values,
      groups: valuesOf(this.#groups),
      wrappers: valuesOf(this.#wrappers),
      trusts: valuesOf(this.#trusts),
      balances: { ...valuesOf(this.#balances), amount: this.#amounts, day: this.#balanceDays() },
      approvals: this.#standingApprovals(),
    };
  }

  #balanceDays(): Int32Array {
    const today = dayOf(this.#block.timestamp);
    const { day, row, line } = this.#latestBalance;
    if (day > today) {
      throw lineError(line, `balances[${row}].day is after the day of the file's timestamp`);
    }
    const days = this.#balances.day.values;
    for (let at = 0; at < days.length; at++) if (days[at] === FILE_DAY) days[at] = today;
    return days;
  }

  /** A table has no row for a withdrawn approval, so it must take the earlier ones with it. */
  #standingApprovals(): V2Table['approvals'] {
    const { router, operator, approved } = valuesOf(this.#approvals);
    const addressCount = this.#addresses.bytes.length / ADDRESS_BYTES;
    const rows = effectiveRows([router, operator], addressCount, (row) => approved[row] === 1);
    rows.sort();
    return { router: rows.map((row) => router[row]), operator: rows.map((row) => operator[row]) };
  }
}
