// Writes the lists that the binary formats are made of, a chunk at a time.
import { ADDRESS_BYTES } from '../../core/address.js';
import type { AmountColumn } from '../../network/amount-column.js';
import { CHUNK_BYTES } from '../io/byte-source.js';

const MAX_ROW_BYTES = 64;

/** Writes the fields of one row of a binary list. */
class RowWriter {
  readonly bytes = new Uint8Array(CHUNK_BYTES + MAX_ROW_BYTES);
  readonly #view = new DataView(this.bytes.buffer);
  length = 0;

  uint8(value: number): void {
    this.bytes[this.length++] = value;
  }

  uint32(value: number): void {
    this.#view.setUint32(this.length, value);
    this.length += 4;
  }

  /** `packed` is `column.bytes`, which the caller fetches once for all rows. */
  amount(column: AmountColumn, packed: Uint8Array, row: number): void {
    const end = (row + 1) * column.stride;
    let at = end - column.stride;
    while (at < end && packed[at] === 0) at++;
    this.uint8(end - at);
    while (at < end) this.uint8(packed[at++]);
  }
}

/** A count, then that many rows. */
export function* writeList(
  count: number,
  writeRow: (writer: RowWriter, row: number) => void,
): Generator<Uint8Array, void> {
  const writer = new RowWriter();
  writer.uint32(count);
  let row = 0;
  do {
    while (row < count && writer.length < CHUNK_BYTES) writeRow(writer, row++);
    yield writer.bytes.slice(0, writer.length);
    writer.length = 0;
  } while (row < count);
}

export function writeAddresses(addresses: Uint8Array): Generator<Uint8Array, void> {
  return writeList(addresses.length / ADDRESS_BYTES, (writer, row) => {
    for (let i = 0; i < ADDRESS_BYTES; i++) writer.uint8(addresses[row * ADDRESS_BYTES + i]);
  });
}
