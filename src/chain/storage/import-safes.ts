// A safes JSON file as a ledger. Beside the network it must name its block and each token's contract.
import { AddressList } from '../../core/address-list.js';
import { PathfinderError } from '../../core/errors.js';
import type { ByteSource } from '../../formats/io/byte-source.js';
import { listReader, objectReader } from '../../formats/json/objects.js';
import { JsonReader } from '../../formats/json/reader.js';
import { readAddress, readWholeNumber } from '../../formats/json/values.js';
import { readGraph } from '../../formats/read-graph.js';
import type { ChainSource, SavedLedger } from '../../models/ledger/saved-ledger.js';
import { fillV1Tables, V1_TABLES } from '../../models/v1/ledger-tables.js';
import type { V1Table } from '../../models/v1/table.js';
import { createdAddress } from '../decoders/abi.js';
import { addressNames } from '../ledger/address-index.js';
import { MutableTables } from '../ledger/mutable-tables.js';

export function importSafes(file: ByteSource, source: ChainSource): SavedLedger {
  const network = readGraph(file, 'safes-json') as V1Table;
  const { number, ownerByToken } = readBlockAndTokens(file);
  if (!Number.isSafeInteger(number) || number === 0) throw unfit('it has no blockNumber');
  const tables = new MutableTables();
  // Had the file left out a person, we would never know the owner of that token's transfers.
  for (let count = 1; count <= ownerByToken.size; count++) {
    const token = createdAddress(source.hubAddress, count);
    const owner = ownerByToken.get(token);
    if (!owner) throw unfit(`no balance in it names the Hub's token ${token}, of sign-up ${count}`);
    tables.set(V1_TABLES.people, owner, token, 1n);
  }
  fillV1Tables(network, tables.filler(addressNames(network.addresses)));
  const block = { number, timestamp: 0 };
  return { source, block, isImported: true, undo: [], ...tables.save() };
}

function readBlockAndTokens(file: ByteSource): {
  number: number;
  ownerByToken: Map<string, string>;
} {
  const json = new JsonReader(file);
  const addresses = new AddressList();
  const owners = new Map<number, number>();
  let [number, token, owner] = [0, 0, 0];
  const readToken = objectReader(json, {
    id: () => (token = readAddress(json, addresses)),
    owner: objectReader(json, { id: () => (owner = readAddress(json, addresses)) }),
  });
  const readBalance = objectReader(json, {
    token: () => {
      readToken();
      owners.set(token, owner);
    },
  });
  const readSafe = objectReader(json, {}, { balances: listReader(json, readBalance) });
  const readBlock = (): number => (number = readWholeNumber(json));
  objectReader(json, {}, { blockNumber: readBlock, safes: listReader(json, readSafe) })();
  const names = addressNames(addresses.bytes);
  return { number, ownerByToken: new Map([...owners].map(([one, of]) => [names[one], names[of]])) };
}

function unfit(reason: string): PathfinderError {
  return new PathfinderError('INVALID_FILE', `the chain cannot be followed from it: ${reason}`);
}
