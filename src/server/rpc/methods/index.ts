import type { Method } from '../method.js';
import { cancel } from './cancel.js';
import { computeTransfer } from './compute-transfer.js';
import { discover } from './discover.js';
import { findPath } from './find-path.js';
import { getAccount } from './get-account.js';
import { getStatus } from './get-status.js';
import { load } from './load.js';
import { updateEdges } from './update-edges.js';
import { updateRows } from './update-rows.js';

const described = [
  computeTransfer,
  cancel,
  getAccount,
  getStatus,
  load('load_edges_binary', 'edges-binary'),
  load('load_edges_csv', 'edges-csv'),
  load('load_safes_binary', 'safes-binary'),
  load('load_graph'),
  updateEdges,
  updateRows,
  findPath,
];

export const METHODS: readonly Method[] = [...described, discover(described)];
