// The safes binary: the addresses, then lists of organizations, trusts and balances.
import type { BalanceColumns, V1Table, TrustColumns } from '../../models/v1/table.js';
import { AmountColumn } from '../../network/amount-column.js';
import { sharedColumn } from '../../network/columns.js';
import type { ByteSource } from '../io/byte-source.js';
import { BinaryReader } from './reader.js';
import { writeAddresses, writeList } from './writer.js';

/** Two indexes and one byte: a percentage, or the length of an amount. */
const LEAST_ROW_BYTES = 9;

export function readSafesBinary(source: ByteSource): V1Table {
  const reader = new BinaryReader(source);
  const addresses = reader.addresses();
  const organizations = new Int32Array(reader.count('organizations', 4)).map(() =>
    reader.addressIndex(),
  );
  const trusts = readTrusts(reader);
  const balances = readBalances(reader);
  reader.expectEnd();
  return { kind: 'v1', addresses, organizations, trusts, balances };
}

function readTrusts(reader: BinaryReader): TrustColumns {
  const count = reader.count('trusts', LEAST_ROW_BYTES);
  const [token, truster] = [0, 1].map(() => sharedColumn(Int32Array, count));
  const percent = new Uint8Array(count);
  for (let row = 0; row < count; row++) {
    token[row] = reader.addressIndex();
    truster[row] = reader.addressIndex();
    percent[row] = reader.percent();
  }
  return { token, truster, percent };
}

function readBalances(reader: BinaryReader): BalanceColumns {
  const count = reader.count('balances', LEAST_ROW_BYTES);
  const holder = new Int32Array(count);
  const token = new Int32Array(count);
  const amount = AmountColumn.empty(count);
  for (let row = 0; row < count; row++) {
    holder[row] = reader.addressIndex();
    token[row] = reader.addressIndex();
    reader.amountInto(amount);
  }
  return { holder, token, amount };
}

export function* writeSafesBinary(table: V1Table): Iterable<Uint8Array> {
  const { organizations, trusts, balances } = table;
  yield* writeAddresses(table.addresses);
  yield* writeList(organizations.length, (writer, row) => writer.uint32(organizations[row]));
  yield* writeList(trusts.token.length, (writer, row) => {
    writer.uint32(trusts.token[row]);
    writer.uint32(trusts.truster[row]);
    writer.uint8(trusts.percent[row]);
  });
  const amounts = balances.amount.bytes;
  yield* writeList(balances.holder.length, (writer, row) => {
    writer.uint32(balances.holder[row]);
    writer.uint32(balances.token[row]);
    writer.amount(balances.amount, amounts, row);
  });
}
