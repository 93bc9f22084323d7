// Reads a list that a row schema describes: of bare addresses, or of objects with its fields.
import type { AddressList } from '../../core/address-list.js';
import { type List, type NamedField, faultOf, fieldsOf } from '../../models/shared/schema.js';
import { NUMBER_COLUMNS, type Numbers, joinColumns } from '../../models/shared/table.js';
import { AmountColumn } from '../../network/amount-column.js';
import { NumberColumn } from '../../network/number-column.js';
import { type ValueReaders, listReader, objectReader } from './objects.js';
import type { JsonReader } from './reader.js';
import { readAddress, readAmountInto, readBoolean, readWholeNumber } from './values.js';

export interface ListSource {
  readonly json: JsonReader;
  readonly addresses: AddressList;
  /** The latest day that a row may name. */
  readonly lastDay: number;
  /** For rules that span rows: what is to see each number that is read into a field's column. */
  readonly watcherOf: (field: NamedField) => ((value: number) => void) | undefined;
}

/** One list, read straight into columns. A field that is left out gets its `absent` as it stands. */
export class JsonList {
  /** Consumes the list. */
  readonly read: () => void;
  readonly #source: ListSource;
  readonly #fields: readonly NamedField[];
  readonly #columns: (NumberColumn<Numbers> | AmountColumn)[] = [];
  readonly #optional: { column: NumberColumn<Numbers>; absent: number }[] = [];

  constructor(list: List, source: ListSource) {
    this.#source = source;
    this.#fields = fieldsOf(list);
    const readRow = list.fields ? this.#rowReader() : this.#addColumn(this.#fields[0]);
    this.read = listReader(source.json, readRow);
  }

  /** As a table has them. */
  get columns(): unknown {
    const columns = this.#columns.map((column) =>
      column instanceof AmountColumn ? column : column.values,
    );
    return joinColumns(this.#fields, columns);
  }

  #rowReader(): () => void {
    const required: ValueReaders = {};
    const optional: ValueReaders = {};
    for (const field of this.#fields) {
      const readers = field.absent === undefined ? required : optional;
      readers[field.name] = this.#addColumn(field);
    }
    const readObject = objectReader(this.#source.json, required, optional);
    const padded = this.#optional;
    let rowCount = 0;
    return () => {
      readObject();
      rowCount++;
      for (let at = 0; at < padded.length; at++)
        padded[at].column.padTo(rowCount, padded[at].absent);
    };
  }

  /** Returns what consumes one value of the field. */
  #addColumn(field: NamedField): () => void {
    if (field.type === 'amount') {
      const amounts = AmountColumn.empty();
      this.#columns.push(amounts);
      return this.#amountReader(field, amounts);
    }
    const column = new NumberColumn<Numbers>(NUMBER_COLUMNS[field.type]);
    this.#columns.push(column);
    if (field.absent !== undefined) this.#optional.push({ column, absent: field.absent });
    const { json, addresses, watcherOf } = this.#source;
    const watch = watcherOf(field);
    if (field.type === 'address' && !watch) return () => column.push(readAddress(json, addresses));
    return () => {
      const value = this.#readNumber(field);
      watch?.(value);
      column.push(value);
    };
  }

  #readNumber(field: NamedField): number {
    const { json, addresses } = this.#source;
    if (field.type === 'address') return readAddress(json, addresses);
    if (field.type === 'flag') return Number(readBoolean(json));
    const value = readWholeNumber(json);
    // Infinity stands for a whole number here, which the check could not know.
    this.#check(field, Math.min(value, Number.MAX_VALUE));
    return value;
  }

  /** An amount becomes a bigint only once the column is wide enough to hold one that is too large. */
  #amountReader(field: NamedField, amounts: AmountColumn): () => void {
    const { json } = this.#source;
    const mostBits = field.bits ?? Infinity;
    return () => {
      readAmountInto(json, amounts);
      if (8 * amounts.stride > mostBits) this.#check(field, amounts.get(amounts.length - 1));
    };
  }

  #check(field: NamedField, value: number | bigint): void {
    const fault = faultOf(field, value, this.#source.lastDay);
    if (fault) throw this.#source.json.error(fault);
  }
}
