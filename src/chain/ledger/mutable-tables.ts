// A Hub's state as named tables of numbers, which knows no Hub. Every write is noted with the value
// that it replaced, and that one list serves to undo a block and to publish it.
import { AddressList } from '../../core/address-list.js';
import type { Edit } from '../../models/ledger/saved-ledger.js';
import type { FillTable, KeyPart, Row, RowChoice, RowKey } from '../../models/ledger/tables.js';
import type { SavedTables, TableColumns, TableReader } from '../../models/ledger/tables.js';
import { AddressIndex } from './address-index.js';
import { PairTable } from './pair-table.js';

/** Fewer empty rows than this are not worth a rebuild. */
const LEAST_WASTE = 50_000;

/** Equal for the keys of one row. */
export const idOf = ({ table, first, second }: RowKey): string => table + first + second;

export class MutableTables implements TableReader {
  #addresses = new AddressIndex();
  #tables = new Map<string, PairTable>();
  /** For each table that was asked: the other address of a row, by either of them. */
  readonly #partners = new Map<string, Record<KeyPart, Map<string, string>>>();
  /** Most writes are of settled history and never looked at again, so they stay unnamed. */
  readonly #writes = { tables: [] as PairTable[], rows: [] as number[], olds: [] as bigint[] };

  constructor(rows?: SavedTables) {
    if (rows) this.#load(rows);
  }

  get names(): string[] {
    return [...this.#tables.keys()];
  }

  get(table: string, first: string, second = first): bigint {
    const left = this.#addresses.find(first);
    const right = second === first || left < 0 ? left : this.#addresses.find(second);
    return right < 0 ? 0n : this.#table(table).get(left, right);
  }

  set(table: string, first: string, second: string, value: bigint): void {
    // Removing what is not there must not make room for it.
    if (value === 0n && this.get(table, first, second) === 0n) return;
    this.change(table, first, second, () => value);
  }

  /** Gives the new value. */
  change(name: string, first: string, second: string, next: (old: bigint) => bigint): bigint {
    const table = this.#table(name);
    const row = table.rowOf(this.#addresses.intern(first), this.#addresses.intern(second));
    const value = next(table.values[row]);
    this.#writes.tables.push(table);
    this.#writes.rows.push(row);
    this.#writes.olds.push(table.values[row]);
    this.#put(table, row, value);
    return value;
  }

  /** Gives a function that copies a network's lists, whose addresses are indices into `names`. */
  filler(names: readonly string[]): FillTable {
    return (table, [first, second = first], valueOf) =>
      first.forEach((account, row) => {
        this.set(table, names[account], names[second[row]], valueOf(row));
        this.keepWrites();
      });
  }

  partnerOf(table: string, part: KeyPart, address: string): string | undefined {
    let partners = this.#partners.get(table);
    if (!partners) {
      this.#partners.set(table, (partners = { first: new Map(), second: new Map() }));
      for (const row of this.rows(table)) link(partners, row, true);
    }
    return partners[part].get(address);
  }

  size(table: string): number {
    return this.#tables.get(table)?.size ?? 0;
  }

  *rows(name: string, { seconds, where }: RowChoice = {}): Generator<Row, void> {
    const table = this.#table(name);
    const wanted = seconds && new Set(seconds.map((address) => this.#addresses.find(address)));
    for (let row = 0; row < table.values.length; row++) {
      if (wanted && !wanted.has(table.second.get(row))) continue;
      const value = table.values[row];
      if (value !== 0n && where?.(value) !== false) yield this.#rowAt(table, row);
    }
  }

  /** The row at a fraction of the way through a table. Its value may have fallen to zero. */
  rowNear(name: string, fraction: number): Row | undefined {
    const table = this.#table(name);
    const { length } = table.values;
    return length > 0 ? this.#rowAt(table, Math.floor(fraction * length)) : undefined;
  }

  /** Since they were last taken, kept or dropped. */
  get writeCount(): number {
    return this.#writes.rows.length;
  }

  /** Keeps the writes, and gives what they were. */
  takeEdits(): Edit[] {
    const { tables, rows, olds } = this.#writes;
    const edits = tables.map((table, at) => ({ ...this.#keyAt(table, rows[at]), old: olds[at] }));
    this.keepWrites();
    return edits;
  }

  keepWrites(): void {
    for (const list of Object.values(this.#writes)) list.length = 0;
  }

  dropWrites(): void {
    const { tables, rows, olds } = this.#writes;
    for (let at = rows.length - 1; at >= 0; at--) this.#put(tables[at], rows[at], olds[at]);
    this.keepWrites();
  }

  /** Takes edits back, which makes edits in turn. */
  undo(edits: readonly Edit[]): void {
    for (const { table, first, second, old } of edits.toReversed()) {
      this.set(table, first, second, old);
    }
  }

  /** A copy that later writes do not touch. */
  save(): SavedTables {
    const renumbered = new Int32Array(this.#addresses.size).fill(-1);
    const used = new AddressList();
    const renumber = (index: number): number =>
      renumbered[index] >= 0
        ? renumbered[index]
        : (renumbered[index] = used.intern(this.#addresses.bytesOf(index)));
    const tables = new Map<string, TableColumns>();
    for (const [name, table] of this.#tables) {
      if (table.size === 0) continue;
      const { first, second, values } = table.columns();
      tables.set(name, { first: first.map(renumber), second: second.map(renumber), values });
    }
    return { addresses: used.bytes, tables };
  }

  /** Forgets empty rows once they are a third of all, so that memory follows the network's size. */
  tidy(): void {
    let [live, all] = [0, 0];
    for (const { size, values } of this.#tables.values()) {
      live += size;
      all += values.length;
    }
    if (all - live > Math.max(LEAST_WASTE, live / 2)) this.#load(this.save());
  }

  #load({ addresses, tables }: SavedTables): void {
    this.#addresses = new AddressIndex(addresses);
    this.#tables = new Map();
    for (const [name, { first, second, values }] of tables) {
      const table = this.#table(name);
      values.forEach((value, row) => table.put(table.rowOf(first[row], second[row]), value));
    }
  }

  #put(table: PairTable, row: number, value: bigint): void {
    table.put(row, value);
    const partners = this.#partners.get(table.name);
    if (partners) link(partners, this.#keyAt(table, row), value !== 0n);
  }

  #keyAt({ name, first, second }: PairTable, row: number): RowKey {
    const [left, right] = [first, second].map((column) => this.#addresses.nameOf(column.get(row)));
    return { table: name, first: left, second: right };
  }

  #rowAt(table: PairTable, row: number): Row {
    return { ...this.#keyAt(table, row), value: table.values[row] };
  }

  #table(name: string): PairTable {
    let table = this.#tables.get(name);
    if (!table) this.#tables.set(name, (table = new PairTable(name)));
    return table;
  }
}

function link(
  partners: Record<KeyPart, Map<string, string>>,
  { first, second }: RowKey,
  isLinked: boolean,
): void {
  if (isLinked) {
    partners.first.set(first, second);
    partners.second.set(second, first);
  } else {
    partners.first.delete(first);
    partners.second.delete(second);
  }
}
