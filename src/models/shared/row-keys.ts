// Finds misspelt keys among rows that are given as objects, to `update_rows` or to the library.
import { type NearMissCheck, nearMissCheck } from '../../core/near-miss.js';
import type { Described } from './schema.js';

/** Lists or fields, by the keys that a caller must write. */
export type DescribedKeys = Readonly<Record<string, Partial<Described>>>;

export function keyCheck(described: DescribedKeys): NearMissCheck {
  const synonyms = Object.entries(described).map(
    ([key, { synonyms = [] }]) => [key, synonyms] as const,
  );
  return nearMissCheck(Object.keys(described), Object.fromEntries(synonyms));
}

/** Stops at a row that is no object, which reading the rows refuses. */
export function checkRowKeys(list: string, fields: DescribedKeys, rows: readonly unknown[]): void {
  const keys = Object.keys(fields);
  let check: NearMissCheck | undefined;
  // Rows often carry the same keys of their own, and one search for typos serves them all.
  let passed: string[] = [];
  for (const [index, row] of rows.entries()) {
    if (typeof row !== 'object' || row === null) return;
    const given = Object.keys(row);
    if (given.every((key) => keys.includes(key))) continue;
    if (given.length === passed.length && given.every((key, at) => key === passed[at])) continue;
    check ??= keyCheck(fields);
    check(row, `${list}[${index}].`);
    passed = given;
  }
}
