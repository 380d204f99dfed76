// Spark's order of values. Null is first, NaN is last and equals itself, and -0 equals 0.
import { compareText } from '../base/text.js';
import type { Utf8Strings } from '../base/typed-arrays.js';
import { ArrayColumn } from './array-column.js';
import type { Column } from './column.js';
import type { BigintColumn, NumberColumn } from './number-column.js';
import { StringColumn } from './string-column.js';
import { VectorColumn } from './vector-column.js';

/** Negative if the first position comes first, and 0 if the two hold equal values. */
export type Comparison = (first: number, second: number) => number;

/** NaN equals itself, and is above every number. */
export function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (a < b) return -1;
  return a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function byNumber(values: ArrayLike<number | bigint>): Comparison {
  return (a, b) => compareNumbers(values[a], values[b]);
}

/** Compares runs of items as words are compared. A run ends where the next one starts. */
function byRun(startOf: (run: number) => number, items: Comparison): Comparison {
  return (a, b) => {
    const [endOfA, endOfB] = [startOf(a + 1), startOf(b + 1)];
    let i = startOf(a);
    let j = startOf(b);
    for (; i < endOfA && j < endOfB; i++, j++) {
      const order = items(i, j);
      if (order !== 0) return order;
    }
    return endOfA - i - (endOfB - j);
  };
}

/** Spark compares vectors as it stores them: sparse before dense, and a sparse one by size, indices and values. */
function byVector(column: VectorColumn): Comparison {
  const { matrix, denseRows } = column;
  if (!matrix.indices) return byRun((row) => row * matrix.size, byNumber(matrix.values));
  const [indices, values] = [matrix.indices, matrix.values].map((entries) =>
    byRun((row) => matrix.offsets[row], byNumber(entries)),
  );
  return (a, b) => {
    if (denseRows?.[a] !== denseRows?.[b]) return denseRows![a] - denseRows![b];
    if (denseRows?.[a]) return values(a, b);
    return column.sizeAt(a) - column.sizeAt(b) || indices(a, b) || values(a, b);
  };
}

function byBytes({ bytes, offsets }: Utf8Strings): Comparison {
  return (a, b) => {
    const lengthOfA = offsets[a + 1] - offsets[a];
    const lengthOfB = offsets[b + 1] - offsets[b];
    const end = offsets[a] + Math.min(lengthOfA, lengthOfB) - 1;
    for (let i = offsets[a], j = offsets[b]; i < end; i++, j++) {
      if (bytes[i] !== bytes[j]) return bytes[i] - bytes[j];
    }
    return lengthOfA - lengthOfB;
  };
}

function byValue(column: Column): Comparison {
  if (column instanceof VectorColumn) return byVector(column);
  if (column instanceof ArrayColumn) return byRun((row) => column.offsets[row], byCell(column.items));
  if (!(column instanceof StringColumn)) return byNumber((column as NumberColumn | BigintColumn).values);
  if (column.encoded) return byBytes(column.encoded);
  const strings = column.strings();
  return (a, b) => (strings[a] === strings[b] ? 0 : compareText(strings[a]!, strings[b]!));
}

/** Compares two rows of a column. */
export function byCell(column: Column): Comparison {
  const { validity } = column;
  const compare = byValue(column);
  if (!validity) return compare;
  return (a, b) => (validity[a] && validity[b] ? compare(a, b) : validity[a] - validity[b]);
}
