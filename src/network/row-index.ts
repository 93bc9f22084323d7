// Groups and indexes a table's rows, in nearly linear time and with no object per row.
import { accumulate } from '../flow/build-adjacency.js';
import { sharedColumn } from './columns.js';

const LONGEST_INSERTION_SORT = 40;

/** Entries grouped by owner: owner `i` has `first[i]` up to `first[i + 1]`, in order of `key`. */
export interface RowIndex {
  readonly first: Int32Array;
  readonly key: Int32Array;
}

/** Owner `i` has the rows from `rows[first[i]]` up to `rows[first[i + 1]]`, in their old order. */
export interface RowGroups {
  readonly first: Int32Array;
  readonly rows: Int32Array;
}

export const NO_ROWS: RowIndex = { first: new Int32Array(1), key: new Int32Array(0) };

/** The entry of `owner` with this key, or -1. */
export function findRow({ first, key }: RowIndex, owner: number, wanted: number): number {
  if (owner >= first.length - 1) return -1;
  let low = first[owner];
  let high = first[owner + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (key[middle] === wanted) return middle;
    if (key[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** The owner of each entry of an index. */
export function ownersOf(
  { first, key }: RowIndex,
  owners: Int32Array = new Int32Array(key.length),
): Int32Array {
  for (let owner = 0; owner < first.length - 1; owner++) {
    for (let row = first[owner]; row < first[owner + 1]; row++) owners[row] = owner;
  }
  return owners;
}

export function groupRows(owner: Int32Array, ownerCount: number): RowGroups {
  const first = endsOfGroups(owner, new Int32Array(ownerCount + 1));
  const rows = new Int32Array(owner.length);
  for (let row = owner.length - 1; row >= 0; row--) rows[--first[owner[row]]] = row;
  return { first, rows };
}

export interface Pairs {
  readonly owner: Int32Array;
  readonly ownerCount: number;
  readonly key: Int32Array;
  readonly keyCount: number;
  /** By row. A pair whose last row has 0 here gets no entry. */
  readonly counts?: Uint8Array;
  /** To be filled with each row's entry. Not together with `counts`. */
  readonly entryOfRow?: Int32Array;
}

/** An entry for each different pair of owner and key. `rows` has, by entry, the pair's last row. */
export function indexPairs(pairs: Pairs): { index: RowIndex; rows: Int32Array } {
  const { owner, key, ownerCount } = pairs;
  const first = endsOfGroups(owner, sharedColumn(Int32Array, ownerCount + 1));
  // Both are filled from the front, and the pages that are never reached cost nothing.
  const index = { first, key: sharedColumn(Int32Array, owner.length) };
  const rows = sharedColumn(Int32Array, owner.length);
  const length = keepLastRows(pairs, scatterRows(owner, key, first), index, rows);
  first[ownerCount] = length;
  return { index: { first, key: index.key.subarray(0, length) }, rows: rows.subarray(0, length) };
}

/** The last row of each pair of accounts, if it `counts`, in order of the pairs. */
export function effectiveRows(
  [owner, key = owner]: readonly Int32Array[],
  accountCount: number,
  counts: (row: number) => boolean,
): Int32Array {
  const { rows } = indexPairs({ owner, ownerCount: accountCount, key, keyCount: accountCount });
  return rows.filter(counts);
}

function endsOfGroups(owner: Int32Array, ends: Int32Array): Int32Array {
  for (let row = 0; row < owner.length; row++) ends[owner[row]]++;
  accumulate(ends);
  return ends;
}

/** Each row's key and number side by side, grouped by owner: one cache miss a row and not two. */
function scatterRows(owner: Int32Array, key: Int32Array, ends: Int32Array): Int32Array {
  const keysAndRows = scratchOf(2 * owner.length);
  for (let row = owner.length - 1; row >= 0; row--) {
    const at = 2 * --ends[owner[row]];
    keysAndRows[at] = key[row];
    keysAndRows[at + 1] = row;
  }
  return keysAndRows;
}

/**
 * One build's tables share this, and it goes when the build is over. That takes the peak for 3.7
 * million edges from 500 MB to 440.
 */
let lastScratch: WeakRef<Int32Array> | undefined;

function scratchOf(length: number): Int32Array {
  let scratch = lastScratch?.deref();
  if (!scratch || scratch.length < length)
    lastScratch = new WeakRef((scratch = new Int32Array(length)));
  return scratch;
}

/** Moves `first` from the rows to the entries, and returns the number of entries. */
function keepLastRows(
  { keyCount, counts, entryOfRow }: Pairs,
  keysAndRows: Int32Array,
  { first, key: keys }: RowIndex,
  rows: Int32Array,
): number {
  /** By key, for the owner at hand: first the last row, and then the entry. */
  const ofKey = new Int32Array(keyCount);
  let length = 0;
  for (let owner = 0; owner < first.length - 1; owner++) {
    const begin = 2 * first[owner];
    const end = 2 * first[owner + 1];
    const firstEntry = (first[owner] = length);
    if (!entryOfRow && areAscending(keysAndRows, begin, end)) {
      for (let at = begin; at < end; at += 2) {
        keys[length] = keysAndRows[at];
        rows[length] = keysAndRows[at + 1];
        if (!counts || counts[rows[length]] !== 0) length++;
      }
      continue;
    }
    for (let at = begin; at < end; at += 2) ofKey[keysAndRows[at]] = keysAndRows[at + 1];
    for (let at = begin; at < end; at += 2) {
      const row = keysAndRows[at + 1];
      const isLast = ofKey[keysAndRows[at]] === row;
      if (isLast && (!counts || counts[row] !== 0)) keys[length++] = keysAndRows[at];
    }
    sortRange(keys, firstEntry, length);
    for (let entry = firstEntry; entry < length; entry++) {
      rows[entry] = ofKey[keys[entry]];
      ofKey[keys[entry]] = entry;
    }
    if (!entryOfRow) continue;
    for (let at = begin; at < end; at += 2)
      entryOfRow[keysAndRows[at + 1]] = ofKey[keysAndRows[at]];
  }
  return length;
}

/** So they are in a table that is sorted by either column, and in every fold. */
function areAscending(keysAndRows: Int32Array, begin: number, end: number): boolean {
  for (let at = begin + 2; at < end; at += 2)
    if (keysAndRows[at] <= keysAndRows[at - 2]) return false;
  return true;
}

function sortRange(values: Int32Array, begin: number, end: number): void {
  if (end - begin > LONGEST_INSERTION_SORT) return void values.subarray(begin, end).sort();
  for (let next = begin + 1; next < end; next++) {
    const value = values[next];
    let at = next;
    for (; at > begin && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}
