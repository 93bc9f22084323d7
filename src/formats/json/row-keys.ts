// The keys of rows, for `update_rows` and the library alike. A misspelt `expiry` must not mean for ever.
import { type Synonyms, nearMissCheck } from '../../core/near-miss.js';

export const ROW_SYNONYMS: Synonyms = {
  organizations: ['orgs'],
  block: ['blockNumber'],
  timestamp: ['time'],
  expiry: ['expiryTime', 'expires', 'expiresAt', 'expiration'],
  day: ['days', 'lastDay', 'lastUpdatedDay'],
};

/** By list. */
export const V2_ROW_KEYS = {
  groups: ['address', 'router'],
  wrappers: ['address', 'avatar', 'static'],
  trusts: ['truster', 'trustee', 'expiry'],
  balances: ['holder', 'token', 'amount', 'day'],
  approvals: ['router', 'operator', 'approved'],
};

/** Rows often carry the same keys of their own, and one search for typos serves them all. */
export function rowKeyCheck(
  list: string,
  keys: readonly string[],
): (row: object, index: number) => void {
  const check = nearMissCheck(keys, ROW_SYNONYMS);
  let passed: string[] = [];
  return (row, index) => {
    const given = Object.keys(row);
    if (given.every((key) => keys.includes(key))) return;
    if (given.length === passed.length && given.every((key, at) => key === passed[at])) return;
    check(row, `${list}[${index}].`);
    passed = given;
  };
}
