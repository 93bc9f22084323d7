import { findPath } from './production/find-path.js';
import type { Method } from './rpc/method.js';
import { cancel } from './rpc/methods/cancel.js';
import { computeTransfer } from './rpc/methods/compute-transfer.js';
import { discover } from './rpc/methods/discover.js';
import { getAccount } from './rpc/methods/get-account.js';
import { getStatus } from './rpc/methods/get-status.js';
import { load } from './rpc/methods/load.js';
import { updateMethods } from './rpc/methods/update.js';

const described = [
  computeTransfer,
  cancel,
  getAccount,
  getStatus,
  load('load_edges_binary', 'edges-binary'),
  load('load_edges_csv', 'edges-csv'),
  load('load_safes_binary', 'safes-binary'),
  load('load_graph'),
  ...updateMethods,
  findPath,
];

export const METHODS: readonly Method[] = [...described, discover(described)];
