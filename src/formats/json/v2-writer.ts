// Writes the Circles v2 network file: a row a line, only the rows that count, in order of address.
// So a network has one spelling, whatever its history, and two files can be compared with diff.
import { bytesToHex } from '@noble/hashes/utils.js';
import { ADDRESS_BYTES, compareAddresses } from '../../core/address.js';
import { type NamedField, absentValueOf } from '../../models/shared/schema.js';
import {
  type Column,
  columnOf,
  standingRows,
  storedFields,
  storedLists,
} from '../../models/shared/table.js';
import { dayOf } from '../../models/v2/demurrage.js';
import { V2_SCHEMA } from '../../models/v2/schema.js';
import type { V2Table } from '../../models/v2/table.js';
import { AmountColumn } from '../../network/amount-column.js';
import { encodeInChunks } from '../io/text.js';
import { V2_FILE_VERSION } from './v2-reader.js';

/** `sync` is the JSON with which `pathfinder sync` goes on from the file. */
export function writeV2Json(table: V2Table, sync?: string): Iterable<Uint8Array> {
  return encodeInChunks(jsonLines(table, sync));
}

function* jsonLines(table: V2Table, sync: string | undefined): Iterable<string> {
  const { addresses, block, hub } = table;
  const rank = addressRanks(addresses);
  const quotedAddresses = Array.from(rank, (_, index) => {
    const start = index * ADDRESS_BYTES;
    return `"0x${bytesToHex(addresses.subarray(start, start + ADDRESS_BYTES))}"`;
  });

  yield `{\n"circles":2,\n"version":${V2_FILE_VERSION},\n`;
  if (hub) yield `"hub":"${hub.toLowerCase()}",\n`;
  yield `"block":${block.number},\n"timestamp":${block.timestamp}`;
  const today = dayOf(block.timestamp);
  for (const [name, list] of storedLists(V2_SCHEMA)) {
    const fields = storedFields(list);
    const writers = fields.map((field) =>
      valueWriter(field, columnOf(table, name, field), quotedAddresses, today),
    );
    const rows = standingRows(V2_SCHEMA, table, name, rank);
    yield* listLines(name, rows, list.fields ? objectWriter(fields, writers) : writers[0]);
  }
  if (sync) yield `,\n"sync":${sync}`;
  yield '\n}\n';
}

/** Gives JSON by row, or an empty text for what can be left out. */
type RowText = (row: number) => string;

function valueWriter(
  field: NamedField,
  column: Column,
  quotedAddresses: readonly string[],
  today: number,
): RowText {
  if (column instanceof AmountColumn) return (row) => `"${column.get(row)}"`;
  const absent = absentValueOf(field, today);
  return (row) => {
    const value = column[row];
    if (value === absent) return '';
    if (field.type === 'address') return quotedAddresses[value];
    return String(field.type === 'flag' ? value !== 0 : value);
  };
}

function objectWriter(fields: readonly NamedField[], writers: readonly RowText[]): RowText {
  // A row's first field is part of its key, so it is never left out.
  const keys = fields.map(({ name }, at) => `${at === 0 ? '{' : ','}"${name}":`);
  return (row) => {
    let members = '';
    for (let at = 0; at < keys.length; at++) {
      const value = writers[at](row);
      if (value) members += keys[at] + value;
    }
    return `${members}}`;
  };
}

function* listLines(key: string, rows: Int32Array, text: RowText): Iterable<string> {
  yield `,\n"${key}":[`;
  for (let at = 0; at < rows.length; at++) yield `${at > 0 ? ',' : ''}\n${text(rows[at])}`;
  yield rows.length > 0 ? '\n]' : ']';
}

function addressRanks(addresses: Uint8Array): Int32Array {
  const order = new Int32Array(addresses.length / ADDRESS_BYTES).map((_, index) => index);
  order.sort((a, b) => compareAddresses(addresses, a, addresses, b));
  const rank = new Int32Array(order.length);
  order.forEach((account, place) => (rank[account] = place));
  return rank;
}
