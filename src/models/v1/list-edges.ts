import { ADDRESS_BYTES } from '../../core/address.js';
import { AmountColumn } from '../../network/amount-column.js';
import type { EdgeTable } from '../edges/table.js';
import { Edits, packEdits } from './edits.js';
import { Hub, packRows } from './hub.js';
import type { V1Table } from './table.js';

/** Every edge of a v1 network, of which there must be `edgeCount`. */
export function listEdges(table: V1Table, edgeCount: number): EdgeTable {
  const accountCount = table.addresses.length / ADDRESS_BYTES;
  const hub = new Hub(packRows(table));
  const edits = new Edits(table.edits && packEdits(table.edits, accountCount), hub);
  const [from, to, token] = [0, 1, 2].map(() => new Int32Array(edgeCount));
  const capacity = AmountColumn.empty(edgeCount);
  for (let owner = 0; owner < accountCount; owner++) {
    edits.edgesOf(owner).forEachEdge((sender, receiver, amount) => {
      from[capacity.length] = sender;
      to[capacity.length] = receiver;
      token[capacity.length] = owner;
      capacity.push(amount);
    });
  }
  return { kind: 'edges', addresses: table.addresses, edges: { from, to, token, capacity } };
}
