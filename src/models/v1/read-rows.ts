import { AmountColumn } from '../../network/amount-column.js';
import { ADDRESS_BYTES } from '../../core/address.js';
import type { SafesRows } from './schema.js';
import { RowReader } from '../shared/row-reader.js';
import type { EdgeTable } from '../edges/table.js';
import type { V1Table } from './table.js';
import { EditedToken, NO_EDITS } from './edited-token.js';
import { Edits, packEdits } from './edits.js';
import { Safes, packSafes } from './safes.js';

export function v1TableOf(rows: SafesRows, reader = new RowReader()): V1Table {
  const trustRows = reader.list(rows?.trusts, 'trusts');
  const balanceRows = reader.list(rows.balances, 'balances');
  const organizations = reader.accounts(rows.organizations ?? [], 'organizations');
  const trusts = {
    token: trustRows.accounts('tokenOwner'),
    truster: trustRows.accounts('truster'),
    percent: new Uint8Array(trustRows.integers('percent', 100)),
  };
  const balances = {
    holder: balanceRows.accounts('holder'),
    token: balanceRows.accounts('tokenOwner'),
    amount: balanceRows.amounts('amount'),
  };
  return { kind: 'v1', addresses: reader.addresses, organizations, trusts, balances };
}

/** Every edge of the safes, of which there must be `edgeCount`. */
export function listEdges(table: V1Table, edgeCount: number): EdgeTable {
  const accountCount = table.addresses.length / ADDRESS_BYTES;
  const safes = new Safes(packSafes(table));
  const edits = new Edits(table.edits && packEdits(table.edits, accountCount), safes);
  const [from, to, token] = [0, 1, 2].map(() => new Int32Array(edgeCount));
  const capacity = AmountColumn.empty(edgeCount);
  for (let owner = 0; owner < accountCount; owner++) {
    (edits.of(owner) ?? new EditedToken(safes, owner, NO_EDITS)).forEachEdge(
      (sender, receiver, amount) => {
        from[capacity.length] = sender;
        to[capacity.length] = receiver;
        token[capacity.length] = owner;
        capacity.push(amount);
      },
    );
  }
  return { kind: 'edges', addresses: table.addresses, edges: { from, to, token, capacity } };
}
