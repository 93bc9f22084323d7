// The edges binary: the addresses, then a list of edges. docs/formats.md has its bytes.
import type { EdgeTable } from '../../models/edges/table.js';
import { AmountColumn } from '../../network/amount-column.js';
import { sharedColumn } from '../../network/columns.js';
import type { ByteSource } from '../io/byte-source.js';
import { BinaryReader } from './reader.js';
import { writeAddresses, writeList } from './writer.js';

/** Three indexes and the length of the capacity. */
export const LEAST_EDGE_BYTES = 13;

export function readEdgesBinary(source: ByteSource): EdgeTable {
  const reader = new BinaryReader(source);
  const addresses = reader.addresses();
  const count = reader.count('edges', LEAST_EDGE_BYTES);
  const [from, to, token] = [0, 1, 2].map(() => sharedColumn(Int32Array, count));
  const capacity = AmountColumn.empty(count);
  for (let row = 0; row < count; row++) {
    from[row] = reader.addressIndex();
    to[row] = reader.addressIndex();
    token[row] = reader.addressIndex();
    reader.amountInto(capacity);
  }
  reader.expectEnd();
  return { kind: 'edges', addresses, edges: { from, to, token, capacity } };
}

export function* writeEdgesBinary({ addresses, edges }: EdgeTable): Iterable<Uint8Array> {
  yield* writeAddresses(addresses);
  const capacities = edges.capacity.bytes;
  yield* writeList(edges.from.length, (writer, row) => {
    writer.uint32(edges.from[row]);
    writer.uint32(edges.to[row]);
    writer.uint32(edges.token[row]);
    writer.amount(edges.capacity, capacities, row);
  });
}
