import { areContradictory } from '../../models/v2/schema.js';
import { type NumberColumn, indexColumn } from '../../network/number-column.js';
import type { JsonReader } from './reader.js';

/** What each address of a v2 file has been listed as, and on which line. */
export class Roles {
  readonly #json: JsonReader;
  /** By role, and then by account: the line that gave it that role, or zero. */
  readonly #lines = new Map<string, NumberColumn>();

  constructor(json: JsonReader) {
    this.#json = json;
  }

  /** Notes the role of the address that was just read, or refuses it. */
  give(account: number, role: string): void {
    for (const [earlier, lines] of this.#lines) {
      const line = lines.get(account);
      if (line === 0 || !areContradictory(earlier, role)) continue;
      throw this.#json.error(`cannot be ${role}: it is ${earlier} on line ${line}`);
    }
    const lines = this.#lines.get(role) ?? indexColumn();
    this.#lines.set(role, lines);
    lines.set(account, this.#json.line);
  }
}
