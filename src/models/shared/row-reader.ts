// From rows as callers write them to columns. Errors name the list, the row and the field.
import { AddressList } from '../../core/address-list.js';
import { ADDRESS_BYTES, isAddress, parseAddress } from '../../core/address.js';
import { MAX_AMOUNT, checkAmount } from '../../core/amount.js';
import { PathfinderError } from '../../core/errors.js';
import { MAX_ROWS } from '../../core/limits.js';
import { AmountColumn } from '../../network/amount-column.js';
import type { Network } from '../../network/network.js';
import { checkNodeCount } from '../../network/nodes.js';
import { type Change, countRows } from '../change.js';
import type { Edge } from '../edges/schema.js';
import type { EdgeTable } from '../edges/table.js';

/** No model has more nodes than this for an account and the rows that bring it in. */
const MOST_NODES_PER_ROW = 12;

/** Throws if the network has no room for the change. It reads no row. */
export function checkRoomFor(change: Change, network: Network): void {
  checkNodeCount(network.nodeCount + MOST_NODES_PER_ROW * countRows(change));
}

export function listOf<T>(rows: Iterable<T>, name: string): readonly T[] {
  if (typeof rows !== 'object' || typeof rows?.[Symbol.iterator] !== 'function') {
    throw new PathfinderError('INVALID_ARGUMENT', `${name} must be an array or another iterable`);
  }
  const checkLength = (length: number): void => {
    if (length <= MAX_ROWS) return;
    throw new PathfinderError('LIMIT_EXCEEDED', `${name} is past the limit of ${MAX_ROWS} rows`);
  };
  if (Array.isArray(rows)) {
    checkLength(rows.length);
    return rows as T[];
  }
  return Array.from(rows, (row, at) => {
    checkLength(at + 1);
    return row;
  });
}

/** Numbers the addresses of several lists together. */
export class RowReader {
  readonly #addresses = new AddressList(16);

  get addresses(): Uint8Array {
    return this.#addresses.bytes;
  }

  accounts(addresses: Iterable<string> | undefined, name: string): Int32Array {
    const list = listOf(addresses ?? [], name);
    return new Int32Array(list.length).map((_, row) =>
      this.#account(list[row], () => `${name}[${row}]`),
    );
  }

  list<Row>(rows: Iterable<Row>, name: string): ListReader<Row> {
    return new ListReader(listOf(rows, name), name, (text, place) => this.#account(text, place));
  }

  #account(text: unknown, place: () => string): number {
    return this.#addresses.intern(parseAddress(text, isAddress(text) ? '' : place()));
  }
}

type Field<Row> = keyof Row & string;

/** Reads one field of every row at a time. */
class ListReader<Row> {
  readonly #rows: readonly Row[];
  readonly #name: string;
  readonly #accountOf: (text: unknown, place: () => string) => number;

  constructor(
    rows: readonly Row[],
    name: string,
    accountOf: (text: unknown, place: () => string) => number,
  ) {
    const odd = rows.findIndex((row) => typeof row !== 'object' || row === null);
    if (odd >= 0)
      throw new PathfinderError('INVALID_ARGUMENT', `${name}[${odd}] must be an object`);
    this.#rows = rows;
    this.#name = name;
    this.#accountOf = accountOf;
  }

  /** With `absent`, the field may be left out, or be null. */
  accounts(field: Field<Row>, absent?: number): Int32Array {
    return Int32Array.from(this.#rows, (row, at) =>
      (row[field] ?? null) === null && absent !== undefined
        ? absent
        : this.#accountOf(row[field], () => this.#placeOf(at, field)),
    );
  }

  amounts(field: Field<Row>, bits = 256): AmountColumn {
    const most = MAX_AMOUNT >> BigInt(256 - bits);
    const column = AmountColumn.empty(this.#rows.length);
    this.#rows.forEach((row, at) => {
      const amount: unknown = row[field];
      if (typeof amount === 'bigint' && amount >= 0n && amount <= most) return column.push(amount);
      checkAmount(amount, this.#placeOf(at, field));
      this.#refuse(at, field, `between 0 and 2^${bits} - 1`);
    });
    return column;
  }

  integers(field: Field<Row>, most: number, absent?: number): number[] {
    return this.#rows.map((row, at) => {
      const value = (row[field] ?? undefined) as number | undefined;
      if (value === undefined && absent !== undefined) return absent;
      if (value !== undefined && Number.isInteger(value) && value >= 0 && value <= most)
        return value;
      return this.#refuse(
        at,
        field,
        `a whole number ${most < Infinity ? `from 0 to ${most}` : 'of 0 or more'}`,
      );
    });
  }

  flags(field: Field<Row>, absent?: boolean): Uint8Array {
    return Uint8Array.from(this.#rows, (row, at) => {
      const value = row[field] ?? absent;
      return typeof value === 'boolean' ? Number(value) : this.#refuse(at, field, 'true or false');
    });
  }

  #placeOf(row: number, field: string): string {
    return `${this.#name}[${row}].${field}`;
  }

  #refuse(row: number, field: string, rule: string): never {
    throw new PathfinderError('INVALID_ARGUMENT', `${this.#placeOf(row, field)} must be ${rule}`);
  }
}

export function edgeTableOf(rows: Iterable<Edge>): EdgeTable {
  const reader = new RowReader();
  const list = reader.list(rows, 'edges');
  const edges = {
    from: list.accounts('from'),
    to: list.accounts('to'),
    token: list.accounts('tokenOwner'),
    capacity: list.amounts('capacity'),
  };
  return { kind: 'edges', addresses: reader.addresses, edges };
}

/** The accounts that a change names, numbered before the new ones among them are added. */
export class NamedAccounts {
  /** The accounts that `add` adds. */
  readonly added: number[] = [];
  readonly #network: Network;
  readonly #addresses: Uint8Array[] = [];
  readonly #newAddresses: Uint8Array[] = [];
  readonly #accounts: number[];

  constructor(network: Network, addresses: Uint8Array) {
    for (let at = 0; at < addresses.length; at += ADDRESS_BYTES) {
      this.#addresses.push(addresses.subarray(at, at + ADDRESS_BYTES));
    }
    this.#network = network;
    this.#accounts = this.#addresses.map((address) => network.accounts.find(address));
  }

  /** The account of the change's address at `index`, or -1 if it is unknown so far. */
  known(index: number): number {
    return this.#accounts[index];
  }

  /** The account of the change's address at `index`, or the one that it will be. */
  readonly at = (index: number): number => {
    if (this.#accounts[index] < 0) {
      this.#accounts[index] = this.#network.accounts.count + this.added.length;
      this.added.push(this.#accounts[index]);
      this.#newAddresses.push(this.#addresses[index]);
    }
    return this.#accounts[index];
  };

  addAll(): void {
    this.#addresses.forEach((_, index) => this.at(index));
    this.add();
  }

  add(): void {
    for (const address of this.#newAddresses) this.#network.addAccount(address);
  }
}

/** An edge between accounts. An unknown one is -1. */
export interface EdgeRow {
  readonly from: number;
  readonly to: number;
  readonly token: number;
  readonly capacity: bigint;
}

/** Rows that lead to themselves are left out. Only a positive edge makes an address an account. */
export function edgeRowsOf(
  network: Network,
  given: readonly Edge[],
): { rows: EdgeRow[]; accounts: NamedAccounts } {
  const { addresses, edges } = edgeTableOf(given);
  const accounts = new NamedAccounts(network, addresses);
  const rows: EdgeRow[] = [];
  given.forEach(({ capacity }, row) => {
    if (edges.from[row] === edges.to[row]) return;
    const [from, to, token] = [edges.from, edges.to, edges.token].map((column) =>
      capacity > 0n ? accounts.at(column[row]) : accounts.known(column[row]),
    );
    rows.push({ from, to, token, capacity });
  });
  return { rows, accounts };
}
