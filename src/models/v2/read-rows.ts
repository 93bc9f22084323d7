// From v2 rows as callers write them to columns.
import { formatAddress, parseAddress } from '../../core/address.js';
import { PathfinderError } from '../../core/errors.js';
import type { Block } from '../shared/block.js';
import { readColumns } from '../shared/row-reader.js';
import { type IntegerRange, faultOfInteger } from '../shared/schema.js';
import { type Columns, tableOf } from '../shared/table.js';
import { dayOf } from './demurrage.js';
import { forEachRegistration } from './rows.js';
import { type V2Change, type V2Rows, V2_HEADER, V2_SCHEMA } from './schema.js';
import type { V2Table } from './table.js';

const TYPE_NAMES = ['', 'a human', 'an organization', 'a group', 'a wrapper', 'a static wrapper'];

/** A change as columns, with the block that the network describes after it. */
export interface ChangeColumns extends Columns<typeof V2_SCHEMA> {
  readonly block: Block;
}

export function blockAfter(present: Block, { block }: V2Change): Block {
  return {
    number: block?.number ?? present.number,
    timestamp: block?.timestamp ?? present.timestamp,
  };
}

export function readRows(rows: V2Rows, block: Block): ChangeColumns {
  checkInteger(block.number, 'block', V2_HEADER.block);
  // A chain may begin before day 0. Only a caller's rows may not: see admit.ts.
  checkInteger(block.timestamp, 'timestamp', { least: 0, most: V2_HEADER.timestamp.most });
  const today = Math.max(0, dayOf(block.timestamp));
  const columns = { ...readColumns(V2_SCHEMA, rows, today), block };
  checkTypes(columns);
  return columns;
}

export function v2TableOf(rows: V2Rows, block: Block, hub?: string): V2Table {
  return {
    kind: 'v2',
    ...tableOf(V2_SCHEMA, readRows(rows, block)),
    block,
    hub: (hub ?? null) === null ? undefined : formatAddress(parseAddress(hub, 'hub')),
  };
}

/** Throws if the rows register one address as two things. It spares reading the long lists. */
export function checkRegistrations({ humans, organizations, groups, wrappers }: V2Rows): void {
  readRows({ humans, organizations, groups, wrappers }, { number: 0, timestamp: 0 });
}

export function checkInteger(value: number, name: string, range: IntegerRange): void {
  const fault = faultOfInteger(value, range);
  if (fault) throw new PathfinderError('INVALID_ARGUMENT', `${name} ${fault}`);
}

function checkTypes(columns: ChangeColumns): void {
  const types = new Map<number, number>();
  forEachRegistration(columns, (account, type) => {
    const other = types.get(account) ?? type;
    types.set(account, type);
    if (other === type) return;
    const address = formatAddress(columns.addresses, account);
    const message = `${address} cannot be both ${TYPE_NAMES[other]} and ${TYPE_NAMES[type]}`;
    throw new PathfinderError('INVALID_ARGUMENT', message);
  });
}
