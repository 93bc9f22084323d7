// A v2 network file as a ledger.
import type { ChainSource, SavedLedger, SyncRecord } from '../../models/ledger/saved-ledger.js';
import { BALANCES } from '../../models/ledger/tables.js';
import { dayOf } from '../../models/v2/demurrage.js';
import { fillV2Tables } from '../../models/v2/ledger-tables.js';
import type { V2Table } from '../../models/v2/table.js';
import { addressNames } from '../ledger/address-index.js';
import { DOUBT, doubtsOf } from '../ledger/doubts.js';
import { MutableTables } from '../ledger/mutable-tables.js';

/** Without a `record`, the file was not made by following the chain. */
export function importV2(network: V2Table, source: ChainSource, record?: SyncRecord): SavedLedger {
  const { block, balances } = network;
  const names = addressNames(network.addresses);
  const tables = new MutableTables();
  const fill = tables.filler(names);
  fillV2Tables(network, fill, (account) => names[account] === source.routerAddress);
  if (record) return { ...record, ...tables.save() };

  // If no amount is older than the file, they were probably discounted for it, and are not what the
  // Hub has stored and will burn from.
  const today = dayOf(block.timestamp);
  if (balances.day.every((day) => day === today)) {
    fill(doubtsOf(BALANCES), [balances.holder, balances.token], () => DOUBT.mild);
  }
  return { source, block, isImported: true, undo: [], ...tables.save() };
}
