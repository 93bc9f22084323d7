// Writes the Circles v2 network file: a row a line, only the rows that count, in order of address.
// So a network has one spelling, whatever its history, and two files can be compared with diff.
import { bytesToHex } from '@noble/hashes/utils.js';
import { ADDRESS_BYTES, compareAddresses } from '../../core/address.js';
import { dayOf } from '../../models/v2/demurrage.js';
import { NO_ROUTER, type V2Table } from '../../models/v2/table.js';
import { effectiveRows } from '../../network/row-index.js';
import { encodeInChunks } from '../io/text.js';
import { V2_FILE_VERSION } from './v2.js';

/** `sync` is the JSON with which `pathfinder sync` goes on from the file. */
export function writeV2Json(table: V2Table, sync?: string): Iterable<Uint8Array> {
  return encodeInChunks(jsonLines(table, sync));
}

function* jsonLines(table: V2Table, sync: string | undefined): Iterable<string> {
  const { addresses, block, hub, groups, wrappers, trusts, balances, approvals } = table;
  const rank = addressRanks(addresses);
  const rowsOf = (
    keys: Int32Array[],
    counts: (row: number) => boolean = () => true,
  ): Int32Array => {
    const ranks = keys.map((key) => key.map((account) => rank[account]));
    return effectiveRows(ranks, rank.length, counts);
  };
  const names = Array.from(rank, (_, index) => {
    const start = index * ADDRESS_BYTES;
    return `"0x${bytesToHex(addresses.subarray(start, start + ADDRESS_BYTES))}"`;
  });

  yield `{\n"circles":2,\n"version":${V2_FILE_VERSION},\n`;
  if (hub) yield `"hub":"${hub.toLowerCase()}",\n`;
  yield `"block":${block.number},\n"timestamp":${block.timestamp}`;
  for (const key of ['humans', 'organizations', 'consenting'] as const) {
    yield* list(key, rowsOf([table[key]]), (row) => names[table[key][row]]);
  }
  yield* list('groups', rowsOf([groups.address]), (row) => {
    const router = groups.router[row] === NO_ROUTER ? '' : `,"router":${names[groups.router[row]]}`;
    return `{"address":${names[groups.address[row]]}${router}}`;
  });
  yield* list('wrappers', rowsOf([wrappers.address]), (row) => {
    const [address, avatar] = [names[wrappers.address[row]], names[wrappers.avatar[row]]];
    return `{"address":${address},"avatar":${avatar},"static":${wrappers.isStatic[row] !== 0}}`;
  });
  const trustRows = rowsOf([trusts.truster, trusts.trustee], (row) => trusts.expiry[row] > 0);
  yield* list('trusts', trustRows, (row) => {
    const expiry = trusts.expiry[row] === Infinity ? '' : `,"expiry":${trusts.expiry[row]}`;
    return `{"truster":${names[trusts.truster[row]]},"trustee":${names[trusts.trustee[row]]}${expiry}}`;
  });
  const { holder, token, amount, day } = balances;
  const today = dayOf(block.timestamp);
  const balanceRows = rowsOf([holder, token], (row) => amount.approximate(row) > 0);
  yield* list('balances', balanceRows, (row) => {
    const since = day[row] === today ? '' : `,"day":${day[row]}`;
    return `{"holder":${names[holder[row]]},"token":${names[token[row]]},"amount":"${amount.get(row)}"${since}}`;
  });
  yield* list('approvals', rowsOf([approvals.router, approvals.operator]), (row) => {
    return `{"router":${names[approvals.router[row]]},"operator":${names[approvals.operator[row]]}}`;
  });
  if (sync) yield `,\n"sync":${sync}`;
  yield '\n}\n';
}

function* list(key: string, rows: Int32Array, text: (row: number) => string): Iterable<string> {
  yield `,\n"${key}":[`;
  for (let at = 0; at < rows.length; at++) yield `${at > 0 ? ',' : ''}\n${text(rows[at])}`;
  yield rows.length > 0 ? '\n]' : ']';
}

function addressRanks(addresses: Uint8Array): Int32Array {
  const order = new Int32Array(addresses.length / ADDRESS_BYTES).map((_, index) => index);
  order.sort((a, b) => compareAddresses(addresses, a, addresses, b));
  const rank = new Int32Array(order.length);
  order.forEach((account, place) => (rank[account] = place));
  return rank;
}
