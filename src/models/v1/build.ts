// The v1 network: holder → pool at the balance, and pool → acceptor at the one-step limit.
import type { ArcTable } from '../../flow/build-adjacency.js';
import { Accounts, packAccounts } from '../../network/accounts.js';
import { EVERY_ACCOUNT, Nodes, packNodes } from '../../network/nodes.js';
import { type RowIndex, findRow, indexPairs } from '../../network/row-index.js';
import { blankArcs } from '../../network/snapshot.js';
import type { Layout, ModelSnapshot } from '../model.js';
import { ACCOUNT, HOLDING, LIMIT, SUBPOOL } from '../shared/node-kinds.js';
import { type PoolSizes, widthOfAmount } from '../shared/pools.js';
import { type End, type TokenArc, arcsOf } from './edited-arcs.js';
import type { EditedToken } from './edited-token.js';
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

interface EditedArcs {
  readonly edited: EditedToken;
  readonly arcs: readonly TokenArc[];
}

export function layOutV1(table: V1Table): Layout<V1Snapshot> {
  const packed = packRows(table);
  const accountColumns = packAccounts(table.addresses);
  const accounts = new Accounts(accountColumns);
  const columns = table.edits ? withRowsByToken(packed) : packed;
  const hub = new Hub(columns);
  const editColumns = table.edits && packEdits(table.edits, accounts.count);
  const edits = new Edits(editColumns, hub);
  const editedArcs = edits.tokens(accounts.count).map((token): EditedArcs => {
    const edited = edits.of(token) as EditedToken;
    return { edited, arcs: arcsOf(edited, accounts) };
  });

  const gates = [HOLDING, LIMIT, SUBPOOL].map((kind) =>
    indexNodes(editedArcs, kind, accounts.count),
  );
  const nodes = packNodes(accounts.count, [EVERY_ACCOUNT, EVERY_ACCOUNT, ...gates]);
  const poolArcCount = columns.balances.key.length + columns.trusts.key.length + accounts.count;
  const arcs = blankArcs(editedArcs.reduce((count, { arcs }) => count + arcs.length, poolArcCount));
  const census = layPoolArcs(columns, arcs);
  for (const { edited } of editedArcs) dropPoolArcs(hub, columns, edited, arcs);
  addEditedArcs(editedArcs, new Nodes(nodes, accounts), arcs, poolArcCount);
  return {
    kind: 'v1',
    network: { accounts: accountColumns, nodes, arcs },
    edgeCount: editedArcs.reduce(
      (count, { edited }) => count + edited.edgesGained(),
      census.edgeCount,
    ),
    block: table.block,
    rows: columns,
    edits: editColumns,
    poolSizes: census.sizes,
  };
}

/** Takes out the pool's arcs that an edited token has its own in place of. */
function dropPoolArcs(
  hub: Hub,
  { balances, trusts }: V1Columns,
  edited: EditedToken,
  { width }: ArcTable,
): void {
  const { token } = edited;
  for (const holder of hub.balances.ownersOf(token)) width[findRow(balances, holder, token)] = 0;
  for (const acceptor of edited.gatedAcceptors()) {
    const row = acceptor === token ? trusts.key.length + token : findRow(trusts, acceptor, token);
    if (row >= 0) width[balances.key.length + row] = 0;
  }
}

function indexNodes(
  editedArcs: readonly EditedArcs[],
  kind: number,
  accountCount: number,
): RowIndex {
  const [accounts, tokens]: number[][] = [[], []];
  for (const { edited, arcs } of editedArcs) {
    for (const { tail, head } of arcs) {
      if (tail[0] !== kind && head[0] !== kind) continue;
      accounts.push(tail[0] === kind ? tail[1] : head[1]);
      tokens.push(edited.token);
    }
  }
  const size = accounts.length > 0 ? accountCount : 0;
  return indexPairs({
    owner: new Int32Array(accounts),
    ownerCount: size,
    key: new Int32Array(tokens),
    keyCount: size,
  }).index;
}

function addEditedArcs(
  editedArcs: readonly EditedArcs[],
  nodes: Nodes,
  table: ArcTable,
  firstArc: number,
): void {
  let arc = firstArc;
  for (const { edited, arcs } of editedArcs) {
    const nodeOf = ([kind, account]: End): number =>
      nodes.find(kind, account, kind === ACCOUNT ? account : edited.token);
    for (const { tail, head, capacity } of arcs) {
      table.tail[arc] = nodeOf(tail);
      table.head[arc] = nodeOf(head);
      table.width[arc++] = widthOfAmount(capacity);
    }
  }
}
