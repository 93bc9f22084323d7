import { rowsWhere, type TableColumns } from '../../models/ledger/tables.js';
import { indexColumn } from '../../network/number-column.js';
import { PairMap } from '../../network/pair-map.js';

/** Percentages and flags are most of all values, and every bigint made anew takes memory. */
const SMALL_VALUES = Array.from({ length: 101 }, (_, value) => BigInt(value));

/** Numbers by pairs of address indices. A row that falls to zero keeps its place. */
export class PairTable {
  readonly name: string;
  readonly first = indexColumn();
  readonly second = indexColumn();
  readonly values: bigint[] = [];
  /** The rows that are not zero. */
  size = 0;
  readonly #rows = new PairMap();

  constructor(name: string) {
    this.name = name;
  }

  get(first: number, second: number): bigint {
    const row = this.#rows.get(first, second);
    return row < 0 ? 0n : this.values[row];
  }

  /** Adds the row, as zero, if it is new. */
  rowOf(first: number, second: number): number {
    const row = this.#rows.get(first, second);
    if (row >= 0) return row;
    this.#rows.add(first, second, this.values.length);
    this.first.push(first);
    this.second.push(second);
    return this.values.push(0n) - 1;
  }

  put(row: number, value: bigint): void {
    this.size += Number(value !== 0n) - Number(this.values[row] !== 0n);
    this.values[row] = value >= 0n && value <= 100n ? SMALL_VALUES[Number(value)] : value;
  }

  /** A copy of the rows that are not zero. */
  columns(): TableColumns {
    const { first, second, values } = this;
    const all = { first: first.values, second: second.values, values };
    return rowsWhere(all, (row) => values[row] !== 0n);
  }
}
