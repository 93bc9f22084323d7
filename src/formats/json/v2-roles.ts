import type { JsonReader } from './reader.js';
import { flagColumn, indexColumn } from '../../network/number-column.js';

const ROLES = [
  undefined,
  'a human',
  'an organization',
  'a group',
  'a wrapper',
  'the avatar of a wrapper',
] as const;

export type Role = NonNullable<(typeof ROLES)[number]>;

/** What each address of a v2 file has been listed as. The Hub lets it be only one thing. */
export class Roles {
  readonly #json: JsonReader;
  readonly #roles = flagColumn();
  readonly #lines = indexColumn();

  constructor(json: JsonReader) {
    this.#json = json;
  }

  /** Notes the role of the address that was just read, or refuses it. */
  give(account: number, role: Role): void {
    const earlier = ROLES[this.#roles.get(account)];
    if (earlier && contradicts(earlier, role)) {
      const place = `on line ${this.#lines.get(account)}`;
      throw this.#json.error(`cannot be ${role}: it is ${earlier} ${place}`);
    }
    if (earlier && role === 'the avatar of a wrapper') return;
    this.#roles.set(account, ROLES.indexOf(role));
    this.#lines.set(account, this.#json.line);
  }
}

function contradicts(earlier: Role, role: Role): boolean {
  if (earlier === role) return false;
  const both = [earlier, role];
  return both.includes('a wrapper') || !both.includes('the avatar of a wrapper');
}
