// A whole graph's rows, of any model. `shared/table.ts` says how a table holds them.
import type { EdgeTable } from './edges/table.js';
import type { V1Table } from './v1/table.js';
import type { V2Table } from './v2/table.js';

export type GraphTable = EdgeTable | V1Table | V2Table;
