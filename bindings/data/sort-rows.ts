// A stable sort that looks at a column only where the columns before it tie.
import { asNumbers } from './bigint-column.js';
import type { Column } from './column.js';
import { byCell, type Comparison } from './compare.js';
import { groupRows } from './group-rows.js';
import { allRows } from './storage.js';
import { StringColumn } from './string-column.js';
import { isArrayType } from './types.js';
import { VectorColumn } from './vector-column.js';

const LONGEST_INSERTED = 16;
const SHORTEST_RADIX = 256;
const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;

/** A word for each row, most significant first. Rows whose words differ sort as the words do; the rest are compared. */
type Keys = Uint32Array[];

function numberKeys({ length, validity }: Column, values: ArrayLike<number>, stride = 1): Keys {
  const [highs, lows] = [new Uint32Array(length), new Uint32Array(length)];
  const double = new Float64Array(1);
  const halves = new Int32Array(double.buffer);
  for (let row = 0; row < length; row++) {
    if (validity?.[row] === 0) continue;
    double[0] = values[row * stride] + 0;
    // A double's bits ascend with its value once a negative one's are flipped, and any other's sign is.
    const flip = halves[1] >> 31;
    const isNumber = !Number.isNaN(double[0]);
    highs[row] = isNumber ? halves[1] ^ (flip | 0x80000000) : -1;
    lows[row] = isNumber ? halves[0] ^ flip : 0;
  }
  return [highs, lows];
}

function rankKeys(column: Column): Keys {
  const { ofRow, firstRows } = groupRows([column]);
  const ranks = new Uint32Array(firstRows.length);
  // A plain array's sort gains from runs that are in order already.
  Array.from(firstRows)
    .sort(byCell(column))
    .forEach((row, rank) => (ranks[ofRow[row]] = rank));
  return [ofRow.map((group) => ranks[group])];
}

function keysOf(column: Column): Keys {
  if (column instanceof VectorColumn) {
    const { indices, values, size } = column.matrix;
    return indices || size === 0 ? rankKeys(column) : numberKeys(column, values, size);
  }
  if (column instanceof StringColumn || isArrayType(column.type)) return rankKeys(column);
  return numberKeys(column, asNumbers(column).values);
}

function radixSort(rows: Uint32Array, words: Uint32Array): void {
  const keys = rows.map((row) => words[row]);
  const differing = keys.reduce((bits, key) => bits | (key ^ keys[0]), 0);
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
}

function comparisonSort(order: Uint32Array, start: number, end: number, compare: Comparison): void {
  let sorted = start + 1;
  while (sorted < end && compare(order[sorted - 1], order[sorted]) <= 0) sorted++;
  if (sorted < end && end - start > LONGEST_INSERTED) return void order.subarray(start, end).sort(compare);
  for (; sorted < end; sorted++) {
    const row = order[sorted];
    let at = sorted;
    for (; at > start && compare(order[at - 1], row) > 0; at--) order[at] = order[at - 1];
    order[at] = row;
  }
}

type Visit = (start: number, end: number) => void;

/** Visits each run of two or more neighbours that compare as equal. */
function forEachTie(order: Uint32Array, start: number, end: number, compare: Comparison, visit: Visit): void {
  for (let first = start, next = start + 1; next <= end; next++) {
    if (next < end && compare(order[first], order[next]) === 0) continue;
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
  let keys: Keys | undefined;
  const sortRun = (start: number, end: number, level: number): void => {
    if (end - start >= SHORTEST_RADIX) {
      keys ??= keysOf(column).map((words) => (ascending ? words : words.map((word) => ~word)));
      const words = keys.at(level);
      if (words) {
        radixSort(order.subarray(start, end), words);
        const byWord: Comparison = (a, b) => words[a] - words[b];
        return forEachTie(order, start, end, byWord, (first, next) => sortRun(first, next, level + 1));
      }
    }
    comparisonSort(order, start, end, compare);
    forEachTie(order, start, end, compare, keep);
  };
  for (let i = 0; i < runs.length; i += 2) sortRun(runs[i], runs[i + 1], 0);
  return remaining;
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
    ties = breakTies(order, ties, columns[i], ascending[i] ?? true);
  }
  return order;
}
