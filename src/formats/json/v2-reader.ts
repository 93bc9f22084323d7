// Reads the Circles v2 network file. docs/formats.md describes it.
import { formatAddress } from '../../core/address.js';
import { AddressList } from '../../core/address-list.js';
import { type NamedField, TODAY, faultOfInteger, fieldsOf } from '../../models/shared/schema.js';
import { type Columns, columnOf, storedLists, tableOf } from '../../models/shared/table.js';
import { DAY_ZERO, MAX_TIMESTAMP, dayOf } from '../../models/v2/demurrage.js';
import { V2_HEADER, V2_SCHEMA } from '../../models/v2/schema.js';
import type { V2Table } from '../../models/v2/table.js';
import type { ByteSource } from '../io/byte-source.js';
import { lineError } from '../io/text.js';
import { JsonList } from './lists.js';
import { type ValueReaders, objectReader } from './objects.js';
import { JsonReader } from './reader.js';
import { Roles } from './v2-roles.js';
import { readAddress, readNumberIn, readWholeNumber } from './values.js';

export const V2_FILE_VERSION = 1;

export function readV2Json(source: ByteSource): V2Table {
  return new V2FileReader(source).read();
}

class V2FileReader {
  readonly #json: JsonReader;
  readonly #addresses = new AddressList();
  readonly #roles: Roles;
  readonly #block = { number: 0, timestamp: 0 };
  #hub: string | undefined;
  /** The timestamp may come after the rows, so days are held against it at the end. */
  #latestDay = { day: 0, path: '', line: 0 };

  constructor(source: ByteSource) {
    this.#json = new JsonReader(source);
    this.#roles = new Roles(this.#json);
  }

  read(): V2Table {
    const json = this.#json;
    const lists = storedLists(V2_SCHEMA).map(([name, list]) => {
      const reader = new JsonList(list, {
        json,
        addresses: this.#addresses,
        lastDay: dayOf(MAX_TIMESTAMP),
        watcherOf: (field) => this.#watcherOf(field),
      });
      return { name, reader };
    });
    const required = {
      circles: () => this.#checkHubVersion(),
      version: () => this.#checkFileVersion(),
      timestamp: () => this.#readTimestamp(),
    };
    const optional: ValueReaders = {
      block: () => (this.#block.number = readNumberIn(json, V2_HEADER.block)),
      hub: () => this.#readHub(),
    };
    for (const { name, reader } of lists) optional[name] = reader.read;
    objectReader(json, required, optional)();
    json.expectEnd();

    const columns = {
      addresses: this.#addresses.bytes,
      ...Object.fromEntries(lists.map(({ name, reader }) => [name, reader.columns])),
    } as Columns<typeof V2_SCHEMA>;
    this.#settleDays(columns);
    return {
      kind: 'v2',
      block: this.#block,
      ...(this.#hub && { hub: this.#hub }),
      ...tableOf(V2_SCHEMA, columns),
    };
  }

  #checkHubVersion(): void {
    if (readWholeNumber(this.#json) !== 2) throw this.#json.error("must be 2, the Hub's version");
  }

  #checkFileVersion(): void {
    const version = readWholeNumber(this.#json);
    if (version === V2_FILE_VERSION) return;
    throw this.#json.error(
      version > V2_FILE_VERSION
        ? `is above ${V2_FILE_VERSION}, so the file needs a newer Pathfinder`
        : `must be ${V2_FILE_VERSION}`,
    );
  }

  #readTimestamp(): void {
    this.#block.timestamp = readWholeNumber(this.#json);
    if (!faultOfInteger(this.#block.timestamp, V2_HEADER.timestamp)) return;
    throw this.#json.error(`must be whole seconds since 1970, from ${DAY_ZERO} (day 0) on`);
  }

  #readHub(): void {
    const alone = new AddressList(1);
    readAddress(this.#json, alone);
    this.#hub = formatAddress(alone.bytes);
  }

  #watcherOf({ type, role }: NamedField): ((value: number) => void) | undefined {
    if (role) return (account) => this.#roles.give(account, role);
    return type === 'day' ? (day) => this.#noteDay(day) : undefined;
  }

  #noteDay(day: number): void {
    if (day <= this.#latestDay.day) return;
    this.#latestDay = { day, path: this.#json.path, line: this.#json.line };
  }

  /** Refuses a day after the file's, and gives the file's day to the rows that name none. */
  #settleDays(columns: object): void {
    const today = dayOf(this.#block.timestamp);
    const { day, path, line } = this.#latestDay;
    if (day > today) throw lineError(line, `${path} is after the day of the file's timestamp`);
    for (const [name, list] of storedLists(V2_SCHEMA)) {
      for (const field of fieldsOf(list).filter(({ type }) => type === 'day')) {
        const days = columnOf(columns, name, field) as Int32Array;
        for (let row = 0; row < days.length; row++) if (days[row] === TODAY) days[row] = today;
      }
    }
  }
}
