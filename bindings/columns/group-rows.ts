import { avalanche, secretSeed } from '../base/hashes.js';
import { allocate, GrowingArray } from '../base/typed-arrays.js';
import type { Column } from './column.js';
import { byCell } from './compare.js';
import { hashRows } from './hash-rows.js';

/** Sets of equal rows, numbered in the order in which they first appear. */
export interface Groups {
  /** Each row's group. */
  readonly ofRow: Uint32Array;
  /** Each group's first row. */
  readonly firstRows: Uint32Array;
  /** Each group's number of rows. */
  readonly sizes: Uint32Array;
}

/** Groups the rows that are equal in all of these columns. Null equals null, NaN equals NaN, and -0 equals 0. */
export function groupRows(columns: readonly Column[], rowCount = columns[0].length): Groups {
  const hashes = hashRows(columns, rowCount, secretSeed());
  const comparisons = columns.map(byCell);
  const areEqual = (a: number, b: number): boolean => {
    if (hashes[a] !== hashes[b]) return false;
    for (let i = 0; i < comparisons.length; i++) if (comparisons[i](a, b) !== 0) return false;
    return true;
  };
  // An open-addressed table of each group's first row plus 1, never more than half full.
  const slots = allocate(Uint32Array, 2 ** Math.ceil(Math.log2(2 * rowCount + 1)));
  const mask = slots.length - 1;
  const ofRow = allocate(Uint32Array, rowCount);
  const found = new GrowingArray(Uint32Array);
  for (let row = 0; row < rowCount; row++) {
    let slot = avalanche(hashes[row], 0) & mask;
    while (slots[slot] !== 0 && !areEqual(slots[slot] - 1, row)) slot = (slot + 1) & mask;
    if (slots[slot] === 0) {
      slots[slot] = row + 1;
      ofRow[row] = found.length;
      found.push(row);
    } else ofRow[row] = ofRow[slots[slot] - 1];
  }
  const sizes = new Uint32Array(found.length);
  for (let row = 0; row < rowCount; row++) sizes[ofRow[row]]++;
  return { ofRow, firstRows: found.finish(), sizes };
}
