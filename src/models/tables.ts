// Rows as files hold them, a typed array per column. An account is an index into `addresses`, and a
// token is the index of its owner. Rows may repeat (the last counts), be zero, or lead to themselves.
import type { EdgeTable } from './edges/table.js';
import type { V1Table } from './v1/table.js';
import type { V2Table } from './v2/table.js';

export type GraphTable = EdgeTable | V1Table | V2Table;
