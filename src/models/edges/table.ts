import type { Table } from '../shared/table.js';
import type { EDGE_SCHEMA } from './schema.js';

export interface EdgeTable extends Table<typeof EDGE_SCHEMA> {
  readonly kind: 'edges';
}

export type EdgeColumns = EdgeTable['edges'];
