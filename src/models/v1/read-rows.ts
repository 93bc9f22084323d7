// From a whole v1 network as callers write it to a table.
import { listOf, readColumns } from '../shared/row-reader.js';
import { tableOf } from '../shared/table.js';
import { type SafesRows, V1_SCHEMA } from './schema.js';
import type { V1Table } from './table.js';

export function v1TableOf({ organizations, trusts, balances }: SafesRows): V1Table {
  // Unlike a change, a whole network may not leave these two lists out.
  const rows = {
    trusts: listOf(trusts, 'trusts'),
    balances: listOf(balances, 'balances'),
    organizations,
  };
  return { kind: 'v1', ...tableOf(V1_SCHEMA, readColumns(V1_SCHEMA, rows)) };
}
