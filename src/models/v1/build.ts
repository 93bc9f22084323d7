// The v1 network: holder → pool at the balance, and pool → acceptor at the one-step limit.
import { Accounts, packAccounts } from '../../network/accounts.js';
import { EVERY_ACCOUNT, Nodes, packNodes } from '../../network/nodes.js';
import { blankArcs } from '../../network/snapshot.js';
import type { Layout, ModelSnapshot } from '../model.js';
import { HOLDING, LIMIT, SUBPOOL } from '../shared/node-kinds.js';
import type { PoolSizes } from '../shared/pools.js';
import { EditedLayout } from './edited-layout.js';
import { type EditColumns, Edits, packEdits } from './edits.js';
import { Hub, type V1Columns, packRows, withRowsByToken } from './hub.js';
import { layPoolArcs } from './pool-arcs.js';
import type { V1Table } from './table.js';

export interface V1Snapshot extends ModelSnapshot {
  readonly kind: 'v1';
  readonly rows: V1Columns;
  readonly edits: EditColumns | undefined;
  readonly poolSizes: PoolSizes;
}

export function layOutV1(table: V1Table): Layout<V1Snapshot> {
  const packed = packRows(table);
  const accountColumns = packAccounts(table.addresses);
  const accounts = new Accounts(accountColumns);
  const columns = table.edits ? withRowsByToken(packed) : packed;
  const hub = new Hub(columns);
  const editColumns = table.edits && packEdits(table.edits, accounts.count);
  const edits = new Edits(editColumns, hub);
  const edited = new EditedLayout(columns, hub, accounts);
  for (const token of edits.tokens(accounts.count)) edited.add(edits.edgesOf(token));

  const gates = [HOLDING, LIMIT, SUBPOOL].map((kind) => edited.indexNodes(kind));
  const nodes = packNodes(accounts.count, [EVERY_ACCOUNT, EVERY_ACCOUNT, ...gates]);
  const poolArcCount = columns.balances.key.length + columns.trusts.key.length + accounts.count;
  const arcs = blankArcs(poolArcCount + edited.arcCount);
  const census = layPoolArcs(columns, arcs);
  edited.layArcs(new Nodes(nodes, accounts), arcs, poolArcCount);
  return {
    kind: 'v1',
    network: { accounts: accountColumns, nodes, arcs },
    edgeCount: census.edgeCount + edited.edgesGained,
    block: table.block,
    rows: columns,
    edits: editColumns,
    poolSizes: census.sizes,
  };
}
