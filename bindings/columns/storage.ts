// The array work that every kind of column shares.
import { checkAllocation } from '../base/limits.js';
import { allocate, type ArrayKind, kindOf, tooLarge, type TypedArray } from '../base/typed-arrays.js';

export const MAX_OFFSET = 2 ** 32 - 1;

export function gather<A extends TypedArray>(source: A, rows: Uint32Array): A {
  const taken = allocate(kindOf(source), rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = source[rows[i]];
  return taken;
}

export function takeValidity(validity: Uint8Array | undefined, rows: Uint32Array): Uint8Array | undefined {
  return validity && gather(validity, rows);
}

/** 0, 1, 2 and so on. */
export function allRows(count: number): Uint32Array {
  const rows = allocate(Uint32Array, count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

/** The rows whose byte is set or, if `wanted` is 0, those whose byte is not. */
export function rowsWhere(mask: Uint8Array, wanted: 0 | 1 = 1): Uint32Array {
  const rows = new Uint32Array(mask.length);
  let count = 0;
  for (let row = 0; row < mask.length; row++) if (Number(mask[row] !== 0) === wanted) rows[count++] = row;
  return rows.subarray(0, count);
}

/** The arrays end to end: in their own kind if they share one, and otherwise in `Widest`. */
export function join<A extends TypedArray>(parts: readonly A[], Widest: ArrayKind<A> = kindOf(parts[0])): A {
  const Kind = parts.every((part) => kindOf(part) === kindOf(parts[0])) ? kindOf(parts[0]) : Widest;
  const joined = allocate(Kind, totalLength(parts));
  let start = 0;
  for (const part of parts) {
    joined.set(part as never, start);
    start += part.length;
  }
  return joined;
}

export function totalLength(parts: readonly { length: number }[]): number {
  return parts.reduce((total, part) => total + part.length, 0);
}

export function joinValidity(
  parts: readonly { length: number; validity?: Uint8Array }[],
): Uint8Array | undefined {
  if (parts.every((part) => !part.validity)) return undefined;
  return join(parts.map((part) => part.validity ?? new Uint8Array(part.length).fill(1)));
}

/** Offsets for `rows` rows of the given lengths. */
export function offsetsFor(rows: number, lengthOf: (row: number) => number): Uint32Array {
  const offsets = new Uint32Array(rows + 1);
  let total = 0;
  for (let row = 0; row < rows; row++) offsets[row + 1] = total += lengthOf(row);
  if (total > MAX_OFFSET) throw tooLarge(total);
  return offsets;
}

/** Deals out `rows`, in order: the row at each position goes to the part that `parts` has at that position. */
export function partition(rows: Uint32Array, parts: Uint32Array, partCount: number): Uint32Array[] {
  const sizes = new Uint32Array(partCount);
  for (let i = 0; i < rows.length; i++) sizes[parts[i]]++;
  const offsets = offsetsFor(partCount, (part) => sizes[part]);
  const next = offsets.slice();
  const dealt = allocate(Uint32Array, rows.length);
  for (let i = 0; i < rows.length; i++) dealt[next[parts[i]]++] = rows[i];
  return Array.from(sizes, (_, part) => dealt.subarray(offsets[part], offsets[part + 1]));
}

/** The offsets of consecutive rows, made to start at 0. */
export function sliceOffsets(offsets: Uint32Array, start: number, end: number): Uint32Array {
  const sliced = offsets.slice(start, end + 1);
  const first = offsets[start];
  for (let row = 0; row < sliced.length; row++) sliced[row] -= first;
  return sliced;
}

export function joinOffsets(parts: readonly Uint32Array[]): Uint32Array {
  const joined = new Uint32Array(totalLength(parts) - parts.length + 1);
  let row = 0;
  let base = 0;
  for (const part of parts) {
    for (let i = 1; i < part.length; i++) joined[++row] = base + part[i];
    base += part[part.length - 1];
  }
  if (base > MAX_OFFSET) throw tooLarge(base);
  return joined;
}

/** For rows of varying length: the offsets of the taken rows, and the position of each of their items. */
export function takeRanges(
  source: Uint32Array,
  rows: Uint32Array,
): { offsets: Uint32Array; items: Uint32Array } {
  const offsets = offsetsFor(rows.length, (i) => source[rows[i] + 1] - source[rows[i]]);
  checkAllocation('The repeated rows', 8 * offsets[rows.length], 8 * source[source.length - 1]);
  const items = allocate(Uint32Array, offsets[rows.length]);
  for (let i = 0, next = 0; i < rows.length; i++) {
    for (let item = source[rows[i]]; item < source[rows[i] + 1]; item++) items[next++] = item;
  }
  return { offsets, items };
}
