// Edges as circles-api exports them: a list of {from, to, token, capacity}, bare or under `edges`.
import { AddressList } from '../../core/address-list.js';
import type { EdgeTable } from '../../models/edges/table.js';
import { AmountColumn } from '../../network/amount-column.js';
import { indexColumn, valuesOf } from '../../network/number-column.js';
import { addressFormatter } from '../io/address-text.js';
import type { ByteSource } from '../io/byte-source.js';
import { encodeInChunks } from '../io/text.js';
import { listReader, objectReader, readListUnder } from './objects.js';
import { JsonReader, OPEN_LIST } from './reader.js';
import { readAddress, readAmountInto } from './values.js';

const NONE = -1;

export function readEdgesJson(source: ByteSource): EdgeTable {
  const json = new JsonReader(source);
  const addresses = new AddressList();
  const accounts = { from: indexColumn(), to: indexColumn(), token: indexColumn() };
  const capacity = AmountColumn.empty();
  // Beside an owner, `token` is the token's contract, which must not become an account.
  const tokenAlone = new AddressList();
  let [token, owner] = [NONE, NONE];
  const readOwner = (): void => {
    const index = readAddress(json, addresses);
    if (owner !== NONE && owner !== index) throw json.error('names a second owner');
    owner = index;
  };
  const readMembers = objectReader(
    json,
    {
      from: () => accounts.from.push(readAddress(json, addresses)),
      to: () => accounts.to.push(readAddress(json, addresses)),
      capacity: () => readAmountInto(json, capacity),
    },
    {
      token: () => (token = readAddress(json, tokenAlone)),
      token_owner: readOwner,
      tokenOwner: readOwner,
    },
  );
  const readEdges = listReader(json, () => {
    token = owner = NONE;
    readMembers();
    if (owner === NONE && token === NONE) throw json.keyError('token', 'is missing');
    accounts.token.push(owner === NONE ? addresses.intern(tokenAlone.at(token)) : owner);
  });
  if (json.peek() === OPEN_LIST) readEdges();
  else readListUnder(json, 'edges', readEdges);
  json.expectEnd();
  return { kind: 'edges', addresses: addresses.bytes, edges: { ...valuesOf(accounts), capacity } };
}

export function writeEdgesJson(table: EdgeTable): Iterable<Uint8Array> {
  return encodeInChunks(jsonLines(table));
}

function* jsonLines({ addresses, edges }: EdgeTable): Iterable<string> {
  const { from, to, token, capacity } = edges;
  const name = addressFormatter(addresses);
  yield '[';
  for (let row = 0; row < from.length; row++) {
    const accounts = `"from":"${name(from[row])}","to":"${name(to[row])}","token":"${name(token[row])}"`;
    yield `${row > 0 ? ',' : ''}\n{${accounts},"capacity":"${capacity.get(row)}"}`;
  }
  yield '\n]\n';
}
