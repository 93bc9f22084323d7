// What a v2 file may not hold, new rows may not bring about either. These rules are apart from
// applying a change: the chain's blocks and what an earlier release has stored must go in as they are.
// The Hub wraps only avatars' tokens, and has no day before day zero or after the present one.
import { formatAddress } from '../../core/address.js';
import { invalidArgument } from '../../core/errors.js';
import type { Network } from '../../network/network.js';
import { pairKey } from '../../network/nodes.js';
import { ChangeAddresses } from '../shared/change-addresses.js';
import { dayOf } from './demurrage.js';
import { type ChangeColumns, blockAfter, checkInteger, readRows } from './read-rows.js';
import { type Rows, WRAPPER, forEachRegistration } from './rows.js';
import { type V2Change, V2_HEADER } from './schema.js';
import type { V2Table } from './table.js';

/** For a whole network. */
export function admitTable(table: V2Table): void {
  checkTime(table.block.timestamp);
  checkAvatars(table, () => false);
}

/** Only faults that the change brings count, so a network that has one can still be updated. */
export function admitChange(network: Network, rows: Rows, change: V2Change): void {
  const block = blockAfter(rows.block, change);
  if (block.timestamp !== rows.block.timestamp) checkTime(block.timestamp);
  const isEarlierDay = dayOf(block.timestamp) < dayOf(rows.block.timestamp);
  if (!isEarlierDay && !change.wrappers?.length) return;
  const columns = readRows(change, block);
  const named = new ChangeAddresses(network, columns.addresses);
  checkWrappers(network, rows, columns, named);
  if (isEarlierDay) checkDays(network, rows, columns, named);
}

function checkTime(timestamp: number): void {
  checkInteger(timestamp, 'timestamp', V2_HEADER.timestamp);
}

/** `staysWrapper` says of an address of the table whether it is a wrapper already, and remains one. */
function checkAvatars(
  table: V2Table | ChangeColumns,
  staysWrapper: (index: number) => boolean,
): void {
  const { address, avatar } = table.wrappers;
  const wrappers = new Set(address);
  const row = avatar.findIndex((index) => wrappers.has(index) || staysWrapper(index));
  if (row < 0) return;
  const name = formatAddress(table.addresses, avatar[row]);
  throw invalidArgument(
    `wrappers[${row}].avatar cannot be the avatar of a wrapper: ${name} is a wrapper`,
  );
}

function checkWrappers(
  network: Network,
  rows: Rows,
  columns: ChangeColumns,
  named: ChangeAddresses,
): void {
  const replaced = new Set(columns.unregistered.map((index) => named.known(index)));
  forEachRegistration(columns, (index) => replaced.add(named.known(index)));
  const staysWrapper = (account: number): boolean =>
    account >= 0 && rows.typeOf(account) >= WRAPPER && !replaced.has(account);
  checkAvatars(columns, (index) => staysWrapper(named.known(index)));

  // Only an account that the network has can be the avatar of one of its wrappers.
  const rowOf = new Map(Array.from(columns.wrappers.address, (at, row) => [named.known(at), row]));
  rowOf.delete(-1);
  if (rowOf.size === 0) return;
  for (let account = 0; account < network.accounts.count; account++) {
    const row = staysWrapper(account) ? rowOf.get(rows.avatarOf(account)) : undefined;
    if (row === undefined) continue;
    const name = network.accounts.format(account);
    throw invalidArgument(
      `wrappers[${row}].address cannot be a wrapper: it is the avatar of ${name}`,
    );
  }
}

function checkDays(
  { accounts }: Network,
  rows: Rows,
  columns: ChangeColumns,
  named: ChangeAddresses,
): void {
  const today = dayOf(columns.block.timestamp);
  const restated = new Set<number>();
  columns.balances.holder.forEach((index, row) => {
    const [holder, token] = [named.known(index), named.known(columns.balances.token[row])];
    if (holder >= 0 && token >= 0) restated.add(pairKey(holder, token));
  });
  rows.balances.forEach((holder, token, { day }) => {
    if (day <= today || restated.has(pairKey(holder, token))) return;
    throw invalidArgument(
      `timestamp goes back to day ${today}, but what ${accounts.format(holder)} holds of ` +
        `${accounts.format(token)} is of day ${day}: set every later balance in the same update`,
    );
  });
}
