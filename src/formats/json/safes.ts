// The subgraph's export: each safe with its balances and its trust connections in both directions.
import { ADDRESS_BYTES } from '../../core/address.js';
import { AddressList } from '../../core/address-list.js';
import { PERCENT_RANGE } from '../../models/shared/schema.js';
import type { V1Table, TrustColumns } from '../../models/v1/table.js';
import { AmountColumn } from '../../network/amount-column.js';
import { flagColumn, indexColumn, valuesOf } from '../../network/number-column.js';
import { effectiveRows } from '../../network/row-index.js';
import { addressFormatter } from '../io/address-text.js';
import type { ByteSource } from '../io/byte-source.js';
import { encodeInChunks } from '../io/text.js';
import { listReader, objectReader, readListUnder } from './objects.js';
import { JsonReader } from './reader.js';
import { readAddress, readAmountInto, readBoolean, readNumberIn } from './values.js';

export function readSafesJson(source: ByteSource): V1Table {
  const json = new JsonReader(source);
  const addresses = new AddressList();
  const organizations = indexColumn();
  const trusts = { token: indexColumn(), truster: indexColumn(), percent: flagColumn() };
  const balances = { holder: indexColumn(), token: indexColumn() };
  const amount = AmountColumn.empty();
  const safe = { account: 0, isOrganization: false };

  const readConnection = objectReader(json, {
    userAddress: () => trusts.token.push(readAddress(json, addresses)),
    canSendToAddress: () => trusts.truster.push(readAddress(json, addresses)),
    limitPercentage: () => trusts.percent.push(readNumberIn(json, PERCENT_RANGE)),
  });
  const readOwner = objectReader(json, {
    id: () => balances.token.push(readAddress(json, addresses)),
  });
  const readBalance = objectReader(json, {
    amount: () => readAmountInto(json, amount),
    token: objectReader(json, { owner: readOwner }),
  });
  const readMembers = objectReader(
    json,
    { id: () => (safe.account = readAddress(json, addresses)) },
    {
      organization: () => (safe.isOrganization = readBoolean(json)),
      outgoing: listReader(json, readConnection),
      incoming: listReader(json, readConnection),
      balances: listReader(json, readBalance),
    },
  );
  const readSafe = (): void => {
    readMembers();
    if (safe.isOrganization) organizations.push(safe.account);
    safe.isOrganization = false;
    while (balances.holder.length < amount.length) balances.holder.push(safe.account);
  };

  readListUnder(json, 'safes', listReader(json, readSafe));
  json.expectEnd();
  return {
    kind: 'v1',
    addresses: addresses.bytes,
    organizations: organizations.values,
    trusts: withoutRepeats(valuesOf(trusts), addresses.bytes.length / ADDRESS_BYTES),
    balances: { ...valuesOf(balances), amount },
  };
}

/** Both ends list a connection, and it is one row. */
function withoutRepeats({ token, truster, percent }: TrustColumns, accounts: number): TrustColumns {
  const rows = effectiveRows([token, truster], accounts, () => true);
  return {
    token: rows.map((row) => token[row]),
    truster: rows.map((row) => truster[row]),
    percent: new Uint8Array(rows.length).map((_, at) => percent[rows[at]]),
  };
}

export function writeSafesJson(table: V1Table): Iterable<Uint8Array> {
  return encodeInChunks(jsonLines(table));
}

/**
 * A safe a line. A table knows neither the block number nor the tokens' contracts, which other
 * readers require, so 0 and the owners' addresses stand in for them.
 */
function* jsonLines({ addresses, organizations, trusts, balances }: V1Table): Iterable<string> {
  const count = addresses.length / ADDRESS_BYTES;
  const name = addressFormatter(addresses);
  const isOrganization = new Set(organizations);
  const outgoing = rowsByAccount(trusts.token, count);
  const incoming = rowsByAccount(trusts.truster, count);
  const held = rowsByAccount(balances.holder, count);
  const connection = (row: number): object => ({
    canSendToAddress: name(trusts.truster[row]),
    userAddress: name(trusts.token[row]),
    limitPercentage: String(trusts.percent[row]),
  });
  const balance = (row: number): object => ({
    amount: String(balances.amount.get(row)),
    token: { id: name(balances.token[row]), owner: { id: name(balances.token[row]) } },
  });
  yield '{"blockNumber":"0","safes":[';
  for (let account = 0; account < count; account++) {
    const safe = {
      id: name(account),
      organization: isOrganization.has(account),
      outgoing: outgoing[account].map(connection),
      incoming: incoming[account].map(connection),
      balances: held[account].map(balance),
    };
    yield `${account > 0 ? ',' : ''}\n${JSON.stringify(safe)}`;
  }
  yield '\n]}\n';
}

function rowsByAccount(accounts: Int32Array, accountCount: number): number[][] {
  const rows = Array.from({ length: accountCount }, (): number[] => []);
  accounts.forEach((account, row) => rows[account].push(row));
  return rows;
}
