// A follower's place on the chain, as JSON. It heads a sync file, and is the key `sync` of a v2 file.
import { PathfinderError } from '../../core/errors.js';
import { TABLE_NAMES } from '../../models/ledger/conversions.js';
import type { BlockRef, ChainSource, Edit, HubVersion } from '../../models/ledger/saved-ledger.js';
import type { SyncRecord, UndoStep } from '../../models/ledger/saved-ledger.js';
import { DOUBTS_PREFIX } from '../../models/ledger/tables.js';
import type { ByteSource } from '../io/byte-source.js';
import { listReader, objectReader } from '../json/objects.js';
import { JsonReader } from '../json/reader.js';
import { readBoolean, readNumberIn, readText } from '../json/values.js';

const VERSION = 1;
/** Under any other name a reorg would restore nothing. */
const TABLE_NAME = new RegExp(`^(${DOUBTS_PREFIX})?(${TABLE_NAMES.join('|')})$`);

/** Unlike other faults of a file, this one must not lead to its being replaced. */
export class NewerSyncFile extends PathfinderError {}

export function syncRecordText({ source, block, isImported, undo }: SyncRecord): string {
  const steps = undo.map(({ parent, edits }) => ({ parent, edits: edits.map(storedEdit) }));
  return JSON.stringify({
    version: VERSION,
    source: storedSource(source),
    block,
    isImported,
    undo: steps,
  });
}

/** The format's word for the Hub's version is `hub`. */
function storedSource({ hubVersion, ...rest }: ChainSource): object {
  return { hub: hubVersion, ...rest };
}

/** The format's word for a table is `sheet`. */
function storedEdit({ table, first, second, old }: Edit): object {
  return { sheet: table, first, second, old: String(old) };
}

export function readSyncRecord(source: ByteSource): SyncRecord {
  return new RecordReader(new JsonReader(source)).record();
}

/** Undefined for a v2 network file that `pathfinder sync` did not write. */
export function readSyncKey(source: ByteSource): SyncRecord | undefined {
  const json = new JsonReader(source);
  let record: SyncRecord | undefined;
  objectReader(json, {}, { sync: () => (record = new RecordReader(json).record()) })();
  return record;
}

type Fields<T> = { [Key in keyof T]: () => T[Key] };

class RecordReader {
  readonly #json: JsonReader;

  constructor(json: JsonReader) {
    this.#json = json;
  }

  record(): SyncRecord {
    const { source, block, isImported, undo } = this.#object({
      version: () => this.#checkVersion(),
      source: () => this.#source(),
      block: () => this.#block(),
      isImported: () => readBoolean(this.#json),
      undo: () => this.#list(() => this.#undoStep()),
    });
    return { source, block, isImported, undo };
  }

  #checkVersion(): void {
    if (this.#number() === VERSION) return;
    const { message } = this.#json.error(`is not ${VERSION}, so the file needs a newer Pathfinder`);
    throw new NewerSyncFile('INVALID_FILE', message);
  }

  #source(): ChainSource {
    const address = (): string => this.#address();
    const { hub, ...rest } = this.#object(
      {
        hub: () => this.#text(/^v[12]$/, 'v1 or v2') as HubVersion,
        chainId: () => this.#number(),
        hubAddress: address,
      },
      { liftAddress: address, policyAddress: address, routerAddress: address },
    );
    return { hubVersion: hub, ...rest };
  }

  #block(): BlockRef {
    return this.#object(
      { number: () => this.#number(), timestamp: () => this.#number() },
      { hash: () => this.#text(/^0x[0-9a-f]{64}$/, 'a hash in lower case') },
    );
  }

  #undoStep(): UndoStep {
    const edits = (): Edit[] => this.#list(() => this.#edit());
    return this.#object({ parent: () => this.#block(), edits });
  }

  #edit(): Edit {
    const { sheet, first, second, old } = this.#object({
      sheet: () => this.#text(TABLE_NAME, 'the name of a sheet, such as balances'),
      first: () => this.#address(),
      second: () => this.#address(),
      // Within a block a balance may dip below zero, if its logs came out of order.
      old: () => BigInt(this.#text(/^-?\d{1,99}$/, 'a whole number')),
    });
    return { table: sheet, first, second, old };
  }

  #object<R extends object, O extends object>(required: Fields<R>, optional?: Fields<O>): R & O {
    const object: Record<string, unknown> = {};
    const storing = (fields: Record<string, () => unknown> = {}): Record<string, () => void> =>
      Object.fromEntries(
        Object.entries(fields).map(([key, read]) => [key, () => (object[key] = read())]),
      );
    objectReader(this.#json, storing(required), storing(optional))();
    return object as R & O;
  }

  #list<T>(readItem: () => T): T[] {
    const items: T[] = [];
    listReader(this.#json, () => items.push(readItem()))();
    return items;
  }

  #number(): number {
    return readNumberIn(this.#json, { least: 0, most: Number.MAX_SAFE_INTEGER });
  }

  #address(): string {
    return this.#text(/^0x[0-9a-f]{40}$/, 'an address in lower case');
  }

  #text(pattern: RegExp, expected: string): string {
    const text = readText(this.#json);
    if (!pattern.test(text)) throw this.#json.error(`must be ${expected}`);
    return text;
  }
}
