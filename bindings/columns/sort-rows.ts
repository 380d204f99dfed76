// A stable sort that looks at a column only where the columns before it tie.
import type { Column } from './column.js';
import { byCell, type Comparison } from './compare.js';
import { groupRows } from './group-rows.js';
import { NumberColumn } from './number-column.js';
import { isCostlyToSort, type Keys, keysOf } from './sort-keys.js';
import { allRows, gather } from './storage.js';

const MAX_INSERTION_SORT = 16;
const MIN_RADIX_SORT = 256;
/** Ranking reads every row, so it pays only if more than this share of them is still to be sorted. */
const MIN_RANKED_SHARE = 1 / 8;
const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;

/** Sorts the rows by their words, and gives those in the new order. */
function radixSort(rows: Uint32Array, words: Uint32Array, ascending: boolean): Uint32Array {
  const keys = new Uint32Array(rows.length);
  let differing = 0;
  for (let i = 0; i < rows.length; i++) {
    keys[i] = ascending ? words[rows[i]] : ~words[rows[i]];
    differing |= keys[i] ^ keys[0];
  }
  let from: Uint32Array[] = [rows, keys];
  let to: Uint32Array[] = from.map(({ length }) => new Uint32Array(length));
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    if (((differing >>> shift) & DIGIT_MASK) === 0) continue;
    const [fromRows, fromKeys, toRows, toKeys] = [...from, ...to];
    const next = new Uint32Array(DIGIT_MASK + 2);
    for (let i = 0; i < rows.length; i++) next[((fromKeys[i] >>> shift) & DIGIT_MASK) + 1]++;
    for (let digit = 1; digit <= DIGIT_MASK; digit++) next[digit] += next[digit - 1];
    for (let i = 0; i < rows.length; i++) {
      const place = next[(fromKeys[i] >>> shift) & DIGIT_MASK]++;
      toRows[place] = fromRows[i];
      toKeys[place] = fromKeys[i];
    }
    [from, to] = [to, from];
  }
  if (from[0] !== rows) rows.set(from[0]);
  return from[1];
}

function comparisonSort(order: Uint32Array, start: number, end: number, compare: Comparison): void {
  let sorted = start + 1;
  while (sorted < end && compare(order[sorted - 1], order[sorted]) <= 0) sorted++;
  if (sorted < end && end - start > MAX_INSERTION_SORT) return void order.subarray(start, end).sort(compare);
  for (; sorted < end; sorted++) {
    const row = order[sorted];
    let at = sorted;
    for (; at > start && compare(order[at - 1], row) > 0; at--) order[at] = order[at - 1];
    order[at] = row;
  }
}

type Visit = (start: number, end: number) => void;

/** Visits each run of two or more positions that are equal. */
function forEachTie(
  start: number,
  end: number,
  areEqual: (a: number, b: number) => boolean,
  visit: Visit,
): void {
  for (let first = start, next = start + 1; next <= end; next++) {
    if (next < end && areEqual(first, next)) continue;
    if (next - first > 1) visit(first, next);
    first = next;
  }
}

/** Sorts each of the runs, given as starts and ends in turn, by one column. Gives the runs that still tie. */
function breakTies(order: Uint32Array, runs: number[], column: Column, ascending: boolean): number[] {
  const ascend = byCell(column);
  const compare: Comparison = ascending ? ascend : (a, b) => ascend(b, a);
  const remaining: number[] = [];
  const keep: Visit = (start, end) => remaining.push(start, end);
  const areEqual = (a: number, b: number): boolean => ascend(order[a], order[b]) === 0;
  let keys: Keys | undefined;
  const sortRun = (start: number, end: number, level: number): void => {
    if (end - start >= MIN_RADIX_SORT) {
      const words = (keys ??= keysOf(column))(level);
      if (words) {
        const sorted = radixSort(order.subarray(start, end), words, ascending);
        const shareWord = (a: number, b: number): boolean => sorted[a - start] === sorted[b - start];
        return forEachTie(start, end, shareWord, (first, next) => sortRun(first, next, level + 1));
      }
      if (column instanceof NumberColumn) return keep(start, end);
    }
    comparisonSort(order, start, end, compare);
    forEachTie(start, end, areEqual, keep);
  };
  for (let i = 0; i < runs.length; i += 2) sortRun(runs[i], runs[i + 1], 0);
  return remaining;
}

/** Each cell's place among the distinct ones, which sorts as the cell does. */
function ranksOf(column: Column): Column {
  const { ofRow, firstRows } = groupRows([column]);
  const order = allRows(firstRows.length);
  breakTies(order, [0, order.length], order.length < column.length ? column.take(firstRows) : column, true);
  const ranks = new Int32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
  return new NumberColumn('int', gather(ranks, ofRow));
}

/** The rows in Spark's order of these columns, each ascending unless `ascending` says otherwise. */
export function sortRows(
  columns: readonly Column[],
  rowCount: number,
  ascending: readonly boolean[] = [],
): Uint32Array {
  const order = allRows(rowCount);
  let ties = [0, rowCount];
  for (let i = 0; i < columns.length && ties.length > 0; i++) {
    const tied = ties.reduce((total, bound, at) => (at % 2 ? total + bound : total - bound), 0);
    const ranks = isCostlyToSort(columns[i]) && tied > MIN_RANKED_SHARE * rowCount;
    ties = breakTies(order, ties, ranks ? ranksOf(columns[i]) : columns[i], ascending[i] ?? true);
  }
  return order;
}
